/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame's statistics change whenever the person turns or lifts a hand, and
 * following that would make the picture pump. So they are only crept towards.
 * But a change of the light itself shows in most zones at once. The steady
 * levels are scaled by that with no delay, and as much of the past is forgotten
 * as the change will hide. */
#include "light/temporal.h"

#include <math.h>

/* Time constants, in seconds: as a rule; while the face differs; and in which
 * that is forgotten. */
#define CREEP 20.0f
#define SETTLING 0.15f
#define CALMING 0.3f

/* Seconds for which a face that has gone is waited for, and in which it then
 * fades; and in which one fades in. */
#define WAITING 4.0f
#define LEAVING 1.0f
#define ARRIVING 0.5f

/* As logarithms: a change of the room's light that leaves nothing of the past,
 * and a change of the face's that is more than a turn of the head. */
#define WHOLE_CHANGE 0.3f
#define FACE_CHANGE 0.17f

/* A gain that takes the face's highlights to these levels begins to wash them
 * out, and is given up at once. */
#define BRIGHT 225.0f
#define WASHED_OUT 260.0f

/* The structs of statistics.h are nothing but floats. */
#define FOLLOW(steady, now, scale, pace)                                       \
  follow ((float *) &(steady), (const float *) &(now),                         \
      sizeof (steady) / sizeof (float), scale, pace)

static void
follow (float *steady, const float *now, size_t n, float scale, float pace)
{
  for (size_t i = 0; i < n; i++)
    steady[i] = bo1_towards (scale * steady[i], now[i], pace);
}

static float
median (float values[BO1_ZONES])
{
  for (int i = 1; i < BO1_ZONES; i++) {
    const float value = values[i];
    int place = i;
    for (; place > 0 && values[place - 1] > value; place--)
      values[place] = values[place - 1];
    values[place] = value;
  }
  return (values[BO1_ZONES / 2 - 1] + values[BO1_ZONES / 2]) / 2;
}

/* The factors by which the light on most of the room has changed. */
static Bo1Color
change_of_light (const Bo1Color *before, const Bo1Color *after)
{
  float red[BO1_ZONES], green[BO1_ZONES], blue[BO1_ZONES];

  for (int i = 0; i < BO1_ZONES; i++) {
    red[i] = after[i].red / before[i].red;
    green[i] = after[i].green / before[i].green;
    blue[i] = after[i].blue / before[i].blue;
  }
  return (Bo1Color){ median (red), median (green), median (blue) };
}

static float
largest_logarithm (float a, float b, float c)
{
  return fmaxf (fabsf (logf (a)), fmaxf (fabsf (logf (b)), fabsf (logf (c))));
}

static float
difference (Bo1Color before, Bo1Color after)
{
  return largest_logarithm (after.red / before.red, after.green / before.green,
      after.blue / before.blue);
}

void
bo1_temporal_start (Bo1TemporalFilter *filter, const Bo1Statistics *now)
{
  *filter = (Bo1TemporalFilter){ .steady = *now };
}

void
bo1_temporal_advance (Bo1TemporalFilter *filter, const Bo1Statistics *now,
    float elapsed, float gain)
{
  Bo1Statistics *steady = &filter->steady;
  const Bo1Color change = change_of_light (steady->room.zones, now->room.zones);
  const float scale = bo1_color_level (change),
              hidden =
                  largest_logarithm (change.red, change.green, change.blue) /
      WHOLE_CHANGE;
  const bool has_face = now->presence > 0,
             is_new = has_face && steady->presence == 0;
  float pace = elapsed / CREEP + hidden * hidden;

  filter->absent = has_face ? 0 : filter->absent + elapsed;
  filter->unrest *= expf (-elapsed / CALMING);
  if (is_new)
    steady->face = now->face;
  FOLLOW (steady->face, now->face, is_new ? 1 : scale, 0);
  if (has_face) {
    const float unrest =
        bo1_ramp (difference (steady->face.skin, now->face.skin), FACE_CHANGE,
            1.5f * FACE_CHANGE);
    filter->unrest = fmaxf (filter->unrest, steady->presence < 1 ? 1 : unrest);
    pace += bo1_ramp (gain * now->face.highlight / fmaxf (scale, 1), BRIGHT,
                WASHED_OUT) *
        (now->face.highlight > steady->face.highlight);
  }
  pace = fminf (pace - expm1f (-filter->unrest * elapsed / SETTLING), 1);

  FOLLOW (steady->room, now->room, scale, pace);
  if (has_face)
    FOLLOW (steady->face, now->face, 1, pace);
  if (has_face || steady->presence == 0)
    FOLLOW (steady->shares, now->shares, 1, is_new ? 1 : pace);
  if (has_face || filter->absent > WAITING)
    steady->presence = bo1_within (
        steady->presence + elapsed / (has_face ? ARRIVING : -LEAVING), 0, 1);
}
