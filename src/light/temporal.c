/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame's statistics change whenever the person turns or lifts a hand, and
 * following that would make the picture pump. So they are only crept towards.
 * But a change of the light itself shows in most zones at once. The steady
 * levels are scaled by that with no delay, and as much of the past is forgotten
 * as the change will hide. */
#include "light/temporal.h"

#include "light/correction.h"

#include <math.h>

/* Time constants, in seconds: as a rule; while the face differs; and in which
 * that is forgotten. */
#define CREEP 20.0f
#define SETTLING 0.1f
#define CALMING 0.3f

/* Seconds for which a face that has gone is waited for, and in which it then
 * fades; and in which one fades in. */
#define WAITING 4.0f
#define LEAVING 1.0f
#define ARRIVING 0.5f

/* As logarithms: a change of the room's light that leaves nothing of the past,
 * and a change of the face's that is more than a turn of the head. */
#define WHOLE_CHANGE 0.3f
#define FACE_CHANGE 0.15f

/* The shares of the room's zones that a person may move through, and of the
 * face's that a hand may leave free. */
#define ROOM_DISSENT 0.35f
#define FACE_DISSENT 0.25f

/* A change of the face's tint that is more than a turn of the head. */
#define TINT_CHANGE 0.16f

/* A gain that takes the face's highlights to these levels begins to wash them
 * out, and is given up at once. */
#define BRIGHT 215.0f
#define WASHED_OUT 250.0f

/* The structs of statistics.h are nothing but floats. */
#define EACH_FLOAT(steady, now, statement)                                     \
  for (size_t i = 0; i < sizeof (steady) / sizeof (float); i++) {              \
    float *value = (float *) &(steady) + i;                                    \
    const float wanted = ((const float *) &(now))[i];                          \
    statement;                                                                 \
  }

static void
sort (float *values, int n)
{
  for (int i = 1; i < n; i++) {
    const float value = values[i];
    int place = i;
    for (; place > 0 && values[place - 1] > value; place--)
      values[place] = values[place - 1];
    values[place] = value;
  }
}

/* The change that all but `dissent` of the ratios have at least. */
static float
agreed (float *ratios, int n, float dissent)
{
  const int few = (int) (dissent * (float) n);

  sort (ratios, n);
  return n ? bo1_within (1, ratios[few], ratios[n - 1 - few]) : 1;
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
  return (Bo1Color){ agreed (red, BO1_ZONES, ROOM_DISSENT),
    agreed (green, BO1_ZONES, ROOM_DISSENT),
    agreed (blue, BO1_ZONES, ROOM_DISSENT) };
}

/* The factor by which the light on the face has changed. */
static float
change_on_face (const Bo1FaceLevels *before, const Bo1FaceLevels *after)
{
  float ratios[BO1_ZONES];
  int n = 0;

  for (int i = 0; i < BO1_ZONES; i++)
    if (before->zones[i] >= 1 && after->zones[i] >= 1)
      ratios[n++] = after->zones[i] / before->zones[i];
  return agreed (ratios, n, FACE_DISSENT);
}

static float
unrest_of (const Bo1FaceLevels *before, const Bo1FaceLevels *after)
{
  const Bo1Tint was = bo1_tint_of (before->skin),
                is = bo1_tint_of (after->skin);

  return bo1_ramp (
      fmaxf (fabsf (logf (change_on_face (before, after))) / FACE_CHANGE,
          hypotf (is.red - was.red, is.blue - was.blue) / TINT_CHANGE),
      1, 1.5f);
}

void
bo1_temporal_drift (Bo1Statistics *measured, float drift)
{
  EACH_FLOAT (measured->room, measured->room, *value = drift * wanted);
  EACH_FLOAT (measured->face, measured->face, *value = drift * wanted);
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
              hidden = fmaxf (fabsf (logf (change.green)),
                           fmaxf (fabsf (logf (change.red)),
                               fabsf (logf (change.blue)))) /
      WHOLE_CHANGE;
  const bool has_face = now->presence > 0,
             is_new = has_face && steady->presence == 0;
  float pace = elapsed / CREEP + hidden * hidden;

  filter->absent = has_face ? 0 : filter->absent + elapsed;
  filter->unrest *= expf (-elapsed / CALMING);
  EACH_FLOAT (
      steady->face, now->face, *value = is_new ? wanted : scale * *value);
  if (has_face) {
    const float rise = change_on_face (&steady->face, &now->face);
    filter->unrest = fmaxf (filter->unrest,
        steady->presence < 1 ? 1 : unrest_of (&steady->face, &now->face));
    if (logf (rise) > FACE_CHANGE)
      pace +=
          bo1_ramp (gain * rise * steady->face.highlight, BRIGHT, WASHED_OUT);
  }
  pace = fminf (pace - expm1f (-filter->unrest * elapsed / SETTLING), 1);

  EACH_FLOAT (steady->room, now->room,
      *value = bo1_towards (scale * *value, wanted, pace));
  if (has_face)
    EACH_FLOAT (
        steady->face, now->face, *value = bo1_towards (*value, wanted, pace));
  if (has_face || steady->presence == 0)
    EACH_FLOAT (steady->shares, now->shares,
        *value = bo1_towards (*value, wanted, is_new ? 1 : pace));
  if (has_face || filter->absent > WAITING)
    steady->presence = bo1_within (
        steady->presence + elapsed / (has_face ? ARRIVING : -LEAVING), 0, 1);
}
