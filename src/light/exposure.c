/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How much brighter a surveyed frame should be.
 *
 * A dark face is either dark skin or too little light, and the face alone
 * cannot tell which. Two things can. If nothing in the room is white, the whole
 * frame is underexposed, and a gain that restores white is safe for everyone.
 * And skin of any tone has highlights in good light, so a face without them
 * gets a further lift, which is kept small unless the room explains it.
 *
 * Gains apply to sRGB levels; 1.37 is one stop. */
#include "light/exposure.h"

#include "light/cast.h"

#include <math.h>

/* The level that white is restored to. Well exposed webcams put it at 220 to
 * 255; the low end never overshoots. */
#define WHITE 228.0f
/* The level that a face's highlights are raised to: L* 58, just under the least
 * that they have in good light. */
#define HIGHLIGHT 141.0f

/* The brightest thing in a room need not be white, and skin never is. So that
 * gain raises highlights no further than these: on any face, on a brown one,
 * and where nothing in the room is as bright as the face. */
#define CEILING 212.0f
#define CEILING_OF_BROWN 188.0f
#define CEILING_WITHOUT_WHITE 155.0f

/* Three stops. Beyond that, noise is all that there is to see. */
#define MOST_GAIN 2.6f
#define MOST_GAIN_WITHOUT_FACE 1.45f

/* In levels: how far the lift for highlights may raise the middle of a face.
 * The first two are for any face and for a brown one. The others are added
 * where the camera exposes for a window, or looks through its glare. */
#define RISE 20.0f
#define RISE_OF_BROWN 9.0f
#define RISE_BEFORE_WINDOW 22.0f
#define RISE_IN_HAZE 10.0f

/* No lift raises black above this level, or the picture would turn grey. */
#define MOST_BLACK 26.0f
/* As a share of the face's highlights. More would make the room garish. */
#define MOST_HAZE 0.3f

/* Dark skin in good light can be matte but for a small gleam, which then shows
 * that there is light enough. */
static float
highlight_of (const Bo1FaceLight *faces)
{
  return fmaxf (fmaxf (faces->highlight, 1),
      0.85f * faces->glint * bo1_brownness (faces->cheeks));
}

static float
gain_for_white (const Bo1LightSurvey *survey)
{
  const Bo1RoomLight *room = &survey->room;
  const float highlight = highlight_of (&survey->faces);
  /* When much of the frame is bright, that is a white wall and no lamp. */
  const float trust = bo1_ramp (room->white, 200, 150) *
      bo1_ramp (room->lamps, 0.36f, 0.22f) *
      /* A well lit face may sit in a dark room. */
      bo1_ramp (highlight, 165, 118);

  const float ceiling = bo1_towards (CEILING_WITHOUT_WHITE,
      bo1_towards (
          CEILING, CEILING_OF_BROWN, bo1_brownness (survey->faces.cheeks)),
      bo1_ramp (room->white / highlight, 0.85f, 1.05f));

  return powf (
      fmaxf (fminf (WHITE / fmaxf (room->white, 1), ceiling / highlight), 1),
      trust);
}

static float
gain_for_highlights (const Bo1LightSurvey *survey, float before)
{
  const Bo1FaceLight *faces = &survey->faces;
  const float rise =
      bo1_towards (RISE, RISE_OF_BROWN, bo1_brownness (faces->cheeks)) +
      fmaxf (RISE_BEFORE_WINDOW * bo1_ramp (survey->room.blown, 0.02f, 0.08f),
          RISE_IN_HAZE * bo1_ramp (survey->room.black, 42, 58));

  return fmaxf (fminf (HIGHLIGHT / (before * highlight_of (faces)),
                    1 + rise / fmaxf (before * faces->middle, 1)),
      1);
}

/* Half way to white, unless the picture is a slide or shows nothing. */
static float
gain_without_face (const Bo1RoomLight *room)
{
  const float trust = bo1_ramp (room->peak, 200, 150) *
      bo1_ramp (room->flat, 0.6f, 0.35f) *
      bo1_ramp (room->peak - room->black, 18, 36);

  return powf (
      fminf (sqrtf (WHITE / fmaxf (room->peak, 1)), MOST_GAIN_WITHOUT_FACE),
      trust);
}

Bo1Exposure
bo1_exposure_for (const Bo1LightSurvey *survey)
{
  const Bo1FaceLight *faces = &survey->faces;

  if (!faces->count)
    return (Bo1Exposure){ .gain = gain_without_face (&survey->room) };

  const float first = gain_for_white (survey);
  const float lift =
      fminf (first * gain_for_highlights (survey, first), MOST_GAIN);
  /* Where the face is the darkest thing in view, its shadows are not haze. */
  const float black = fminf (survey->room.black, 0.65f * faces->middle);
  const float top = fmaxf (lift * faces->highlight, 2 * MOST_BLACK);
  /* The line through (black, MOST_BLACK) and (highlight, top) starts here. */
  const float start =
      black - MOST_BLACK * (faces->highlight - black) / (top - MOST_BLACK);
  const float haze = BO1_CLAMP (start, 0, MOST_HAZE * faces->highlight) *
      bo1_ramp (lift, 1, 1.3f);

  return (Bo1Exposure){ .haze = haze,
    .gain = lift * (faces->highlight + 1) / (faces->highlight + 1 - haze) };
}
