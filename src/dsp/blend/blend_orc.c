/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Puts the programs of blend.orc in the table. */
#include "dsp/blend/blend.h"

#include "blend_programs.h"

static void
blend_fixed (uint8_t *dst, const uint8_t *in, const int16_t *out, float gain,
    const uint8_t *mask, int n)
{
  if (mask)
    bo1_orc_blend_fixed_masked (dst, in, out, mask, bo1_gain15 (gain), n);
  else
    bo1_orc_blend_fixed (dst, in, out, bo1_gain15 (gain), n);
}

void
bo1_blend_init_orc (Bo1BlendDsp *dsp)
{
  /* ORC compiles a program on its first call, which allocates. A mask may show
   * nothing until long after the first frame. */
  uint8_t bytes[2] = { 0 };
  blend_fixed (bytes, bytes + 1, &(int16_t){ 0 }, 0, bytes + 1, 1);

  dsp->blend_fixed = blend_fixed;
}
