/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A step is shed when the mean cost is over the limit. It is taken up again
 * only when what it was seen to cost would fit with room to spare, and after
 * each mistake that must have been so for longer. */
#include "stage/budget.h"

#include <math.h>

/* The first frames allocate and search, and say nothing of the rest. */
#define WARM_UP 2

/* In seconds: the memory of `recent`, the fade of a step, and the time over
 * which a cost is judged. That is long enough for each model to run. */
#define RECENT 1.0f
#define FADE 0.25f
#define WINDOW 0.4f
#define LEAST_FRAMES 4

/* A frame counts as at most this many usual ones, so one stall sheds nothing.
 */
#define STALL 3

/* A step is taken up if the cost would then be under this share of the limit.
 */
#define ROOM 0.85f
/* Other load may change while a step is measured, so its gain is held to these.
 */
#define LEAST_GAIN 1.1f
#define MOST_GAIN 1.6f

/* Seconds of room before a step is taken up; to which a mistake adds at most;
 * and within which shedding it again shows a mistake. */
#define WAIT 2.0f
#define MOST_PATIENCE 60.0f
#define MISTAKE 10.0f

static void
judge (Bo1Budget *self, float cost, float limit)
{
  if (self->before > 0)
    self->gains[self->step] =
        bo1_within (self->before / cost, LEAST_GAIN, MOST_GAIN);
  self->before = 0;
  self->room = self->step && cost * self->gains[self->step] < ROOM * limit
      ? self->room + self->seconds
      : 0;
  if (cost > limit && self->step < BO1_BUDGET_STEPS) {
    self->step++;
    self->before = cost;
    if (self->trial > 0)
      self->patience = fminf (3 * self->patience + 2 * WAIT, MOST_PATIENCE);
    self->trial = 0;
  } else if (self->room > WAIT + self->patience) {
    self->step--;
    self->room = 0;
    self->patience *= self->trial > 0 ? 0.5f : 1;
    self->trial = MISTAKE;
  }
}

void
bo1_budget_spend (Bo1Budget *self, float cost, float elapsed, float limit)
{
  const bool is_warm = self->frames >= WARM_UP;

  self->frames += self->frames < 1000;
  /* The clock of a browser may be too coarse to show a small frame's cost. */
  cost = self->frames > WARM_UP + 1 ? fminf (cost, STALL * self->recent + 1)
                                    : cost;
  self->recent = bo1_towards (self->recent, cost,
      is_warm ? fmaxf (-expm1f (-elapsed / RECENT),
                    1 / (float) (self->frames - WARM_UP))
              : 1);
  self->trial -= elapsed;
  if (limit <= 0)
    self->step = 0;

  const float step = (float) self->step;
  const bool counts = is_warm && limit > 0 && self->shed == step;
  self->shed = bo1_within (
      step, self->shed - elapsed / FADE, self->shed + elapsed / FADE);
  self->sum += cost;
  self->seconds += elapsed;
  self->count++;
  if (counts && (self->seconds < WINDOW || self->count < LEAST_FRAMES))
    return;
  if (counts)
    judge (self, fmaxf (self->sum / (float) self->count, 1e-6f), limit);
  self->sum = self->seconds = 0;
  self->count = 0;
}

/* The least visible work goes first. */
Bo1Shedding
bo1_budget_shedding (const Bo1Budget *self)
{
  const float shed = self->shed;

  return (Bo1Shedding){ .fine_motion = shed > 0,
    .slowing = bo1_ramp (shed, 0, 1) + 2 * bo1_ramp (shed, 4, 6),
    .motion = shed > 1,
    .wide_smoothing = bo1_ramp (shed, 2, 3),
    .skin_color = bo1_ramp (shed, 2, 3),
    .outline = shed > 3,
    .debanding = shed > 3,
    .shape = bo1_ramp (shed, 3, 4),
    .smoothing = bo1_ramp (shed, 4, 5),
    .color_noise = bo1_ramp (shed, 5, 6) };
}
