/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The light's colour is what the walls and the face have in common: a painted
 * wall leaves the face as it is, and skin leaves the wall. Where the picture is
 * brightened, that is taken out of both.
 *
 * A screen may light the face alone. But skin of every tone lies in one wedge
 * of hues, between pink and yellow. A face that still lies outside is moved
 * towards the middle of the wedge: more of the way, the further out it is. */
#include "light/cast.h"

#include <math.h>

/* Ordinary skin, as in Bo1Cast. */
#define SKIN_RED 0.3f
#define SKIN_BLUE (-0.1f)

/* Skin differs from person to person, so a face need show only part of the
 * walls' colour: from this share, all of it is taken for the light's. */
#define SHARED 0.45f
/* But walls that have this much more colour than the face shows are painted. */
#define PAINTED 0.26f

/* A room that is under this share of the face's level is not in its light. */
#define UNLIT 0.15f

/* A gain this large makes the light poor enough to take all of its colour out.
 */
#define POOR 1.35f

/* Under this variety, over the highlights, a picture is black and white. */
#define MONOCHROME 0.015f

/* The wedge, in CIELAB's hue (radians) and chroma. It is wide, as cameras
 * render skin in good light from magenta to nearly yellow.  */
#define LEAST_HUE 0.0f
#define MOST_HUE 1.25f
#define LEAST_CHROMA 12.0f
#define MOST_CHROMA 44.0f
#define USUAL_HUE 0.7f
#define USUAL_CHROMA 17.0f
/* No gain makes skin's colour stronger than the first; or than the second,
 * where walls that are not warm, and lit like the face, show that it is the
 * skin's own. */
#define STRONG_CHROMA 24.0f
#define OWN_CHROMA 38.0f
#define WARM_WALLS 0.2f

/* Below this level, skin's chroma falls with its brightness. */
#define FULL_COLOR 110.0f

/* This far outside the wedge, a cast is certain. */
#define CERTAIN 5.5f
/* Some of it stays, or the person would not belong to the room. */
#define MOST_SHARE 0.85f
/* A stronger correction would show the person's outline. */
#define MOST_SHIFT 34.0f

/* The room's colours grow by this power of its gain, which spares their noise.
 */
#define ROOM_COLOR 0.75f

/* CIELAB's a* and b*, taken as linear in sRGB's levels, as they are near grey.
 */
typedef struct {
  float a, b;
} Chroma;

#define A_RED 0.675f
#define A_BLUE 0.279f
#define B_RED (-0.069f)
#define B_BLUE (-0.63f)

static Chroma
chroma_of (Bo1Tint tint, float level)
{
  return (Chroma){ level * (A_RED * tint.red + A_BLUE * tint.blue),
    level * (B_RED * tint.red + B_BLUE * tint.blue) };
}

static Bo1Tint
tint_with (Chroma chroma, float level)
{
  const float scale = 1 / (level * (A_RED * B_BLUE - A_BLUE * B_RED));

  return (Bo1Tint){ scale * (B_BLUE * chroma.a - A_BLUE * chroma.b),
    scale * (A_RED * chroma.b - B_RED * chroma.a) };
}

static float
colorfulness (const Bo1FaceLevels *face)
{
  return bo1_ramp (face->variety / face->highlight, MONOCHROME, 2 * MONOCHROME);
}

Bo1Cast
bo1_estimate_cast (const Bo1Statistics *statistics)
{
  const Bo1Color walls = statistics->room.walls, skin = statistics->face.skin;
  const float red = logf (walls.red / walls.green),
              blue = logf (walls.blue / walls.green),
              own_red = logf (skin.red / skin.green),
              own_blue = logf (skin.blue / skin.green);
  const float size = hypotf (red, blue) + 0.01f,
              shown =
                  ((own_red - SKIN_RED) * red + (own_blue - SKIN_BLUE) * blue) /
      size;
  const float share = colorfulness (&statistics->face) *
      bo1_ramp (
          bo1_color_level (walls) / statistics->face.middle, UNLIT, 2 * UNLIT) *
      bo1_ramp (size - shown, 1.6f * PAINTED, PAINTED) *
      bo1_ramp (shown / size, 0, SHARED);

  return (Bo1Cast){ share * red, share * blue,
    .yellowness = share * blue - own_blue };
}

/* The tint of a colour, less the haze and a share of the cast. */
static Bo1Tint
tint_without (Bo1Color color, float haze, Bo1Cast cast, float share)
{
  const float level = bo1_color_level (color),
              scale = level / fmaxf (level - haze, level / 2);
  const Bo1Tint tint =
      bo1_tint_of ((Bo1Color){ color.red * expf (-share * cast.red),
          color.green, color.blue * expf (-share * cast.blue) });

  return (Bo1Tint){ scale * tint.red, scale * tint.blue };
}

/* Skin's chroma, moved into the wedge. */
static Chroma
within_wedge (Chroma own, float level, float amount)
{
  const float scale = fminf (level / FULL_COLOR, 1);
  const float turn = remainderf (
                  atan2f (own.b, own.a) - USUAL_HUE, 2 * (float) BO1_PI),
              hue = bo1_within (USUAL_HUE + turn, LEAST_HUE, MOST_HUE);
  const float edge = bo1_within (own.a * cosf (hue) + own.b * sinf (hue),
                  scale * LEAST_CHROMA, MOST_CHROMA),
              outside =
                  hypotf (own.a - edge * cosf (hue), own.b - edge * sinf (hue));
  /* Strongly coloured skin keeps most of its colour. */
  const float usual =
      fmaxf (scale * USUAL_CHROMA, 0.75f * fminf (hypotf (own.a, own.b), edge));
  const Chroma way = { usual * cosf (USUAL_HUE) - own.a,
    usual * sinf (USUAL_HUE) - own.b };
  const float share = amount *
      fminf (MOST_SHARE * bo1_smooth_ramp (outside, 0, CERTAIN),
          MOST_SHIFT / (hypotf (way.a, way.b) + 1e-3f));

  return (Chroma){ own.a + share * way.a, own.b + share * way.b };
}

/* The tint that takes `from` to `to`, after the saturation. */
static void
aim (Bo1Adjustment *adjustment, Bo1Tint from, Bo1Tint to)
{
  adjustment->tint = (Bo1Tint){ to.red - adjustment->saturation * from.red,
    to.blue - adjustment->saturation * from.blue };
}

static void
correct_person (Bo1Adjustment *person, const Bo1FaceLevels *face, float haze,
    Bo1Cast cast, float share, float doubt)
{
  const float before = bo1_color_level (face->skin),
              level = person->gain * fmaxf (before - haze, before / 2);
  const Chroma was = chroma_of (bo1_tint_of (face->skin), before);
  Chroma lit = chroma_of (tint_without (face->skin, haze, cast, share), level);
  const float strength = hypotf (lit.a, lit.b) + 1e-3f;

  person->saturation =
      bo1_within (fmaxf (bo1_towards (OWN_CHROMA, STRONG_CHROMA, doubt),
                      hypotf (was.a, was.b)) /
              strength,
          fminf (1 / person->gain, 1), 1);
  lit = (Chroma){ person->saturation * lit.a, person->saturation * lit.b };
  aim (person, tint_without (face->skin, haze, cast, 0),
      tint_with (within_wedge (lit, level, colorfulness (face)), level));
}

void
bo1_correct_cast (
    Bo1Correction *correction, const Bo1Statistics *statistics, Bo1Cast cast)
{
  Bo1Adjustment *room = &correction->room;
  const float share = bo1_ramp (correction->person.gain, 1, POOR);
  const Bo1Tint walls =
      tint_without (statistics->room.walls, correction->haze, cast, share);

  room->saturation = powf (room->gain, ROOM_COLOR - 1);
  aim (room, tint_without (statistics->room.walls, correction->haze, cast, 0),
      (Bo1Tint){ room->saturation * walls.red, room->saturation * walls.blue });
  correct_person (&correction->person, &statistics->face, correction->haze,
      cast, share,
      fmaxf (bo1_ramp (logf (statistics->room.walls.red /
                           statistics->room.walls.blue),
                 0, WARM_WALLS),
          bo1_ramp (correction->person.gain / room->gain, 1, 1.15f)));
}
