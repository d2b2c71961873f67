/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The numbers that a user can set. */
#include "amounts.h"

const Amount amounts[] = {
  { "light", "L_ight", "How far poor light is corrected", 0, 1, 1 },
  { "exposure", "E_xposure", "Darker or brighter, in stops", -2, 2, 0 },
  { "warmth", "_Warmth", "Bluer or warmer colours", -1, 1, 0 },
  { "smoothing", "_Smoothing", "How much skin is smoothed", 0, 1, 0.7, TRUE },
  { "denoising", "_Denoising", "How much noise is removed", 0, 2, 1, TRUE },
};

gboolean
amount_allows (const Amount *amount, double value)
{
  return value >= amount->least && value <= amount->most;
}
