/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of pack.h as plain loops. */
#include "dsp/pack/pack.h"

#include "dsp/isa.h"
#include "dsp/pack/pack_loops.h"

BO1_DEFINE_INIT (pack, Bo1PackDsp)
{
  dsp->extract = bo1_extract_c;
  dsp->insert = bo1_insert_c;
  dsp->extract_three = bo1_extract_three_c;
  dsp->insert_three = bo1_insert_three_c;
  dsp->extract_deep = bo1_extract_deep_c;
  dsp->insert_deep = bo1_insert_deep_c;
  BO1_INIT_VECTORS (pack, dsp);
}
