/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Interpolation between cells and levels, 16 pixels at a time. */
#include "dsp/slice/slice_x86.h"

BO1_DEFINE_INIT_VECTORS (slice, Bo1SliceDsp)
{
  dsp->slice_fixed = slice_fixed;
}
