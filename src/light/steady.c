/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a frame's survey asks for changes whenever the person turns or lifts a
 * hand, and following that would make the picture pump. So the correction only
 * creeps, until the light itself is seen to change: all over the room, or
 * lastingly on the face. Then it settles quickly. It always moves by a share of
 * the way that is left, so it cannot overshoot. */
#include "light/steady.h"

#include <math.h>
#include <stdlib.h>

/* Time constants, in seconds. Too much gain is worse than too little, so it is
 * given up faster. */
#define CREEP 20.0f
#define RISE 0.18f
#define FALL 0.1f

/* In seconds: how long it settles for, how long a face must differ before that
 * counts, and how long a face that has gone is waited for. */
#define SETTLING 1.0f
#define LASTING 0.35f
#define WAITING 4.0f

/* The least changes that count, as shares of the level: of most of the room, of
 * the face, and of the face's colour. */
#define ROOM_CHANGE 0.06f
#define FACE_CHANGE 0.15f
#define COLOR_CHANGE 0.1f

/* Keeps noise in the dark from counting as a large share. */
#define DARK 12

static Bo1Correction
correction_for (const Bo1LightSurvey *survey)
{
  const Bo1Exposure exposure = bo1_exposure_for (survey);

  return (Bo1Correction){ exposure, bo1_tint_for (survey, exposure.gain) };
}

/* The share of zones that have changed by more than `least` in one direction,
 * less those that went the other way. A person who moves makes some zones
 * brighter and others darker, and a hand covers only some; light moves most of
 * them one way. */
static float
share_changed (const float *before, const float *after, float least)
{
  int balance = 0, count = 0;

  for (int i = 0; i < BO1_ZONES; i++) {
    const float ratio = (after[i] + DARK) / (before[i] + DARK);
    if (before[i] == 0 || after[i] == 0)
      continue;
    balance += (ratio > 1 + least) - (ratio < 1 / (1 + least));
    count++;
  }
  return (float) abs (balance) / (float) BO1_MAX (count, 1);
}

static bool
color_differs (Bo1Color before, Bo1Color after)
{
  const Bo1Tint was = bo1_tint_of (before), is = bo1_tint_of (after);

  return hypotf (is.red - was.red, is.blue - was.blue) > COLOR_CHANGE;
}

static bool
face_differs (const Bo1FaceLight *before, const Bo1FaceLight *after)
{
  return share_changed (before->zones, after->zones, FACE_CHANGE) > 0.6f ||
      (color_differs (before->cheeks, after->cheeks) &&
          color_differs (before->forehead, after->forehead));
}

void
bo1_steady_start (Bo1Steady *steady, const Bo1LightSurvey *survey)
{
  *steady = (Bo1Steady){ .now = correction_for (survey), .settled = *survey };
}

static void
move_towards (Bo1Correction *now, Bo1Correction to, float share)
{
  now->exposure.gain =
      bo1_towards (now->exposure.gain, to.exposure.gain, share);
  now->exposure.haze =
      bo1_towards (now->exposure.haze, to.exposure.haze, share);
  now->tint.red = bo1_towards (now->tint.red, to.tint.red, share);
  now->tint.blue = bo1_towards (now->tint.blue, to.tint.blue, share);
  now->tint.room = bo1_towards (now->tint.room, to.tint.room, share);
}

void
bo1_steady_advance (
    Bo1Steady *steady, const Bo1LightSurvey *survey, float elapsed)
{
  const Bo1FaceLight *before = &steady->settled.faces, *faces = &survey->faces;
  const bool is_gone = before->count && !faces->count;
  const bool new_room = share_changed (steady->settled.room.zones,
                            survey->room.zones, ROOM_CHANGE) > 0.5f;

  steady->absent = is_gone ? steady->absent + elapsed : 0;
  if (is_gone && !new_room && steady->absent < WAITING)
    return;
  steady->differing = faces->count && face_differs (before, faces)
      ? steady->differing + elapsed
      : 0;
  if (new_room || !before->count != !faces->count ||
      steady->differing > LASTING)
    steady->settling = SETTLING;

  const Bo1Correction wanted = correction_for (survey);
  const float time = steady->settling <= 0               ? CREEP
      : wanted.exposure.gain < steady->now.exposure.gain ? FALL
                                                         : RISE;

  move_towards (&steady->now, wanted, -expm1f (-elapsed / time));
  /* What is seen late in the settling may not have been followed, so it must
   * still count as a change. */
  if (steady->settling > SETTLING / 2)
    steady->settled = *survey;
  steady->settling = fmaxf (steady->settling - elapsed, 0);
}
