/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The numbers that a user can set. */
#include "amounts.h"

#include "stage/ranges.h"

const Amount amounts[] = {
  { "light", "L_ight", "How far poor light is corrected", BO1_LIGHT_RANGE,
      BO1_DEFAULT_LIGHT },
  { "exposure", "E_xposure", "Darker or brighter, in stops", BO1_EXPOSURE_RANGE,
      0 },
  { "warmth", "_Warmth", "Bluer or warmer colours", BO1_WARMTH_RANGE, 0 },
  { "smoothing", "_Smoothing", "How much skin is smoothed", BO1_SMOOTHING_RANGE,
      BO1_DEFAULT_SMOOTHING, TRUE },
  { "denoising", "_Denoising", "How much noise is removed", BO1_DENOISING_RANGE,
      BO1_DEFAULT_DENOISING, TRUE },
};

gboolean
amount_allows (const Amount *amount, double value)
{
  return value >= amount->least && value <= amount->most;
}
