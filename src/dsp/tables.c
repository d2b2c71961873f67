/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fills the tables of all families, for the instruction set being compiled. */
#include "dsp/tables.h"

#include "dsp/blend/blend.h"
#include "dsp/boxes/boxes.h"
#include "dsp/cells/cells.h"
#include "dsp/clusters/clusters.h"
#include "dsp/convert/convert.h"
#include "dsp/curve/curve.h"
#include "dsp/denoise/denoise.h"
#include "dsp/face/face.h"
#include "dsp/fir/fir.h"
#include "dsp/isa.h"
#include "dsp/layers/layers.h"
#include "dsp/levels/levels.h"
#include "dsp/light/light.h"
#include "dsp/median/median.h"
#include "dsp/moments/moments.h"
#include "dsp/motion/motion.h"
#include "dsp/near/near.h"
#include "dsp/offsets/offsets.h"
#include "dsp/pack/pack.h"
#include "dsp/scale/scale.h"
#include "dsp/series/series.h"
#include "dsp/skin/skin.h"
#include "dsp/slice/slice.h"
#include "dsp/sliding/sliding.h"
#include "dsp/slopes/slopes.h"
#include "dsp/sparse/sparse.h"
#include "dsp/stencil/stencil.h"
#include "dsp/taps/taps.h"
#include "dsp/texture/texture.h"
#include "dsp/ycbcr/ycbcr.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): these declare names */
#define DECLARE(family, Table) void BO1_PER_ISA (bo1_##family##_init) (Table *);
#define HOLD(family, Table) Table family;
#define FILL(family, Table)                                                    \
  BO1_PER_ISA (bo1_##family##_init) (&tables->family);                         \
  dsp->family = &tables->family;
/* NOLINTEND(bugprone-macro-parentheses) */

BO1_FAMILIES (DECLARE)

typedef struct {
  BO1_FAMILIES (HOLD)
} Tables;

bool
BO1_PER_ISA (bo1_fill_tables) (Bo1Dsp *dsp, bool with_orc, Bo1Pool *pool)
{
  Tables *tables = bo1_pool_alloc (pool, 1, sizeof *tables);

  if (!tables)
    return false;
  BO1_FAMILIES (FILL)
#if BO1_HAVE_ORC
  if (with_orc) {
    bo1_blend_init_orc (&tables->blend);
    bo1_pack_init_orc (&tables->pack, !BO1_WIDE);
  }
#endif
  return true;
}
