/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Skin of every tone lies in one wedge of hues, between pink and yellow. A face
 * inside it is left alone. A face outside has coloured light on it, and is
 * moved towards the middle of the wedge: more of the way, the further out it
 * is. */
#include "light/cast.h"

#include <math.h>

/* The wedge, in CIELAB's hue (radians) and chroma. It is wide, as cameras
 * render skin in good light from magenta to nearly yellow. */
#define LEAST_HUE 0.17f
#define MOST_HUE 1.25f
#define LEAST_CHROMA 12.0f
#define MOST_CHROMA 44.0f
#define USUAL_HUE 0.7f
#define USUAL_CHROMA 17.0f

/* Below this level, skin's chroma falls with its brightness. */
#define FULL_COLOR 110.0f

/* This far outside the wedge, a cast is certain. */
#define CERTAIN 5.5f
/* Some of it stays, or the person would not belong to the room; but no more
 * than this distance from the wedge's middle. */
#define MOST_SHARE 0.8f
#define MOST_LEFT 4.0f
/* A stronger correction would show the edges of its mask. */
#define MOST_SHIFT 34.0f

/* CIELAB's a* and b*, taken as linear in sRGB's levels, as they are near grey.
 */
typedef struct {
  float a, b;
} Chroma;

#define A_RED 0.39f
#define A_BLUE 0.17f
#define B_RED 0.14f
#define B_BLUE (-0.55f)

static Chroma
chroma_of (Bo1Color color, float gain)
{
  const float red = gain * (color.red - color.green),
              blue = gain * (color.blue - color.green);

  return (Chroma){ A_RED * red + A_BLUE * blue, B_RED * red + B_BLUE * blue };
}

float
bo1_brownness (Bo1Color color)
{
  return bo1_ramp (
      chroma_of (color, 1 / (bo1_color_level (color) + 10)).b, 0.08f, 0.115f);
}

/* The way from a colour to the wedge's middle, and its distance from the wedge.
 * `level` is the colour's own, after the gain. */
static float
find_way (Chroma own, float level, Chroma *way)
{
  const float scale = fminf (level / FULL_COLOR, 1);
  const float chroma = hypotf (own.a, own.b),
              turn = remainderf (
                  atan2f (own.b, own.a) - USUAL_HUE, 2 * (float) BO1_PI);
  const float hue = BO1_CLAMP (USUAL_HUE + turn, LEAST_HUE, MOST_HUE);
  const float along = own.a * cosf (hue) + own.b * sinf (hue),
              edge = BO1_CLAMP (along, scale * LEAST_CHROMA, MOST_CHROMA);
  /* Strongly coloured skin keeps most of its colour. */
  const float usual =
      fmaxf (scale * USUAL_CHROMA, 0.75f * fminf (chroma, edge));

  *way = (Chroma){ usual * cosf (USUAL_HUE) - own.a,
    usual * sinf (USUAL_HUE) - own.b };
  return hypotf (own.a - edge * cosf (hue), own.b - edge * sinf (hue));
}

Bo1Tint
bo1_tint_of (Bo1Color color)
{
  /* The constant keeps noise in the dark from counting as colour. */
  const float scale = 1 / (bo1_color_level (color) + 12);

  return (Bo1Tint){ .red = scale * (color.red - color.green),
    .blue = scale * (color.blue - color.green) };
}

/* The face is often lit by a screen and the room by a lamp. So the room gets
 * the tint only as far as that takes it towards grey. */
static float
share_for_room (Bo1Tint tint, Bo1Color room)
{
  const Bo1Tint own = bo1_tint_of (room);

  return MOST_SHARE *
      bo1_ramp (-(own.red * tint.red + own.blue * tint.blue), 0,
          tint.red * tint.red + tint.blue * tint.blue + 1e-6f);
}

Bo1Tint
bo1_tint_for (const Bo1LightSurvey *survey, float gain)
{
  const Bo1FaceLight *faces = &survey->faces;
  const float level = gain * bo1_color_level (faces->cheeks);
  Chroma way, unused;

  if (!faces->count || level < 1)
    return (Bo1Tint){ 0 };

  const float outside = find_way (chroma_of (faces->cheeks, gain), level, &way);
  const float forehead = find_way (chroma_of (faces->forehead, gain),
      gain * bo1_color_level (faces->forehead), &unused);
  /* Cheeks that are far off under a forehead that is right are a cloth mask. */
  const float covered = bo1_ramp (outside - 2 * forehead, 10, 16);
  const float length = hypotf (way.a, way.b) + 1e-3f;
  /* A picture in black and white has no cast. */
  const float share = fmaxf (MOST_SHARE, 1 - MOST_LEFT / length) *
      bo1_smooth_ramp (outside, 0, CERTAIN) * (1 - covered) *
      bo1_ramp (survey->room.color, 1, 3);
  const float scale = fminf (share, MOST_SHIFT / length) /
      (level * (A_RED * B_BLUE - A_BLUE * B_RED));

  Bo1Tint tint = { .red = scale * (B_BLUE * way.a - A_BLUE * way.b),
    .blue = scale * (A_RED * way.b - B_RED * way.a) };

  tint.room = share_for_room (tint, survey->room.mean);
  return tint;
}
