/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeping the time of a frame within a budget, by shedding work. It reads no
 * clock, so it can be tested with any times. */
#pragma once

#include "plan/plan.h"

#define BO1_BUDGET_STEPS 6

/* Zeroed, it has seen no frame. Costs are in milliseconds. */
typedef struct {
  float recent; /* the mean cost of about the last second */
  int frames;   /* since the start, up to many */
  int step;     /* up to BO1_BUDGET_STEPS */
  float shed;   /* follows the step slowly */
  /* The costs since `shed` last came to rest or was judged. */
  float sum, seconds;
  int count;
  float room; /* seconds for which the step before would have fitted */
  float
      patience; /* seconds more of that to wait, as it has been wrong before */
  float
      trial; /* seconds for which the step that was last taken up is on trial */
  /* The cost just before each step was taken, until it is known by what factor
   * the step lowered that. */
  float before, gains[BO1_BUDGET_STEPS + 1];
} Bo1Budget;

/* Counts a frame that came `elapsed` seconds after the last. A `limit` of 0 is
 * none. */
void bo1_budget_spend (
    Bo1Budget *budget, float cost, float elapsed, float limit);

Bo1Shedding bo1_budget_shedding (const Bo1Budget *budget);
