/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For methods that filter `pass->strip` rows at once. Strips start at multiples
 * of that, so that no result depends on where a band starts. */
#pragma once

#include "algorithms/method.h"

/* The rows [first, end) that a band holds; none while it is zeroed. */
typedef struct {
  int first, end;
} Bo1Strip;

/* Moves to the strip of row y. False if it was there already. */
static inline bool
bo1_strip_advance (Bo1Strip *strip, const Bo1Pass *pass, int y)
{
  if (y < strip->end)
    return false;
  strip->first = y - y % pass->strip;
  strip->end = BO1_MIN (strip->first + pass->strip, pass->problem.height);
  return true;
}
