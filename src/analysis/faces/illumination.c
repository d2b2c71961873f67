/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Following the light on a face: its jumps, and its colour on each side. */
#include "analysis/faces/illumination.h"

#include <math.h>

#define COLUMNS BO1_FACE_COLUMNS
#define CELLS BO1_FACE_CELLS

/* Changes of colour: noise and movement stay below the first, and the mask
 * would begin to fail beyond the second. */
#define SMALL_JUMP 0.012f
#define LARGE_JUMP 0.03f
/* The mask bears a change of brightness this much better. */
#define BRIGHTNESS_WEIGHT 0.1f

/* In one light, cheeks differ in colour by up to about this much. */
#define USUAL_TILT 0.03f
/* The share of the cheeks' difference that must show higher up. */
#define LEAST_ECHO 0.1f
/* Where each side of the forehead is sampled, from the bridge. */
#define FOREHEAD_ASIDE 0.17f
#define FOREHEAD_ABOVE 0.14f
/* Hair over one side of the face is this many times as rough as the other. */
#define HAIR_ROUGHNESS 2.2f

/* As shares of the grid's width from its middle: two lights may meet anywhere
 * within the first, and beyond the second only the nearer one counts. */
#define MIXED 0.08f
#define UNMIXED 0.3f

static Bo1Point
color_from (const Bo1Traits *from, const Bo1Traits *to)
{
  return (Bo1Point){ to->usual[BO1_REDNESS] - from->usual[BO1_REDNESS],
    to->usual[BO1_BLUENESS] - from->usual[BO1_BLUENESS] };
}

/* How much of `whole` there is in `part`. */
static float
share_of (Bo1Point whole, Bo1Point part)
{
  return (part.x * whole.x + part.y * whole.y) /
      (whole.x * whole.x + whole.y * whole.y + 1e-8f);
}

static float
change_between (const Bo1Traits *a, const Bo1Traits *b)
{
  const Bo1Point color = color_from (a, b);
  const float first = a->usual[BO1_BRIGHTNESS],
              second = b->usual[BO1_BRIGHTNESS];

  return hypotf (color.x, color.y) +
      BRIGHTNESS_WEIGHT * 2 * fabsf (first - second) / (first + second + 1);
}

static Bo1Traits
traits_of_cheek (
    const Bo1FaceShape *shape, float *const traits[BO1_TRAITS], int side)
{
  /* The nose is left out, as both lights fall on it. */
  const float nose = 0.08f;
  const Bo1Grid grid = bo1_face_grid ();
  int cells[CELLS / BO1_SPARSE + 1], count = 0;

  for (int i = 0; i < CELLS; i += BO1_SPARSE) {
    const float x =
        grid.corner.x + grid.cell * (float) (i % COLUMNS) - shape->bridge.x;
    if (shape->sure[i] >= 0.5f && (side ? x : -x) > nose)
      cells[count++] = i;
  }
  return count ? bo1_traits_of (cells, count, traits)
               : bo1_traits_around (shape->bridge, traits);
}

/* 0 to 1: whether it is light that makes the cheeks differ. */
static float
is_lit_twice (const Bo1Traits cheeks[2], const Bo1Traits *bridge, Bo1Point at,
    float *const traits[BO1_TRAITS])
{
  const Bo1Point tilt = color_from (&cheeks[0], &cheeks[1]);
  const float size =
      bo1_ramp (hypotf (tilt.x, tilt.y), USUAL_TILT, 2 * USUAL_TILT);

  if (size == 0)
    return 0;

  const float y = at.y - FOREHEAD_ABOVE;
  const Bo1Traits left = bo1_traits_around (
                      (Bo1Point){ at.x - FOREHEAD_ASIDE, y }, traits),
                  right = bo1_traits_around (
                      (Bo1Point){ at.x + FOREHEAD_ASIDE, y }, traits);
  const float between = share_of (tilt, color_from (&cheeks[0], bridge));
  const float echo = fmaxf (fminf (between, 1 - between),
      share_of (tilt, color_from (&left, &right)) / 2);
  /* The constant is the roughness of smooth skin. */
  const float rougher = (cheeks[0].usual[BO1_ROUGHNESS] + 0.01f) /
      (cheeks[1].usual[BO1_ROUGHNESS] + 0.01f);

  return size * bo1_ramp (echo, LEAST_ECHO, 2 * LEAST_ECHO) *
      bo1_ramp (
          fmaxf (rougher, 1 / rougher), HAIR_ROUGHNESS, 0.8f * HAIR_ROUGHNESS);
}

static void
follow (Bo1Traits *part, const Bo1Traits *now, float pace)
{
  for (int t = 0; t < BO1_TRAITS; t++)
    part->usual[t] = bo1_towards (part->usual[t], now->usual[t], pace);
}

float
bo1_illumination_update (Bo1Illumination *illumination,
    const Bo1FaceShape *shape, float *const traits[BO1_TRAITS], float pace)
{
  if (pace == 0)
    return 0;

  const Bo1Traits bridge = bo1_traits_around (shape->bridge, traits),
                  cheeks[] = { traits_of_cheek (shape, traits, 0),
                    traits_of_cheek (shape, traits, 1) };
  const float jump = fminf (change_between (&bridge, &illumination->bridge),
      fmaxf (change_between (&cheeks[0], &illumination->cheeks[0]),
          change_between (&cheeks[1], &illumination->cheeks[1])));
  const float twice = is_lit_twice (cheeks, &bridge, shape->bridge, traits);
  const Bo1Point tilt = color_from (&cheeks[0], &cheeks[1]);

  pace = fmaxf (pace, bo1_ramp (jump, SMALL_JUMP, LARGE_JUMP));
  follow (&illumination->bridge, &bridge, pace);
  for (int side = 0; side < 2; side++)
    follow (&illumination->cheeks[side], &cheeks[side], pace);
  illumination->tilt.x =
      bo1_towards (illumination->tilt.x, twice * tilt.x, pace);
  illumination->tilt.y =
      bo1_towards (illumination->tilt.y, twice * tilt.y, pace);
  return pace;
}

/* Each cell is taken to have the mix of the two lights that explains its colour
 * best, among those that its column may have. */
void
bo1_illumination_even_out (
    const Bo1Illumination *illumination, float *const traits[BO1_TRAITS])
{
  const Bo1Point tilt = illumination->tilt;
  const float *left = illumination->cheeks[0].usual,
              *right = illumination->cheeks[1].usual;
  const Bo1Point middle = { (left[BO1_REDNESS] + right[BO1_REDNESS]) / 2,
    (left[BO1_BLUENESS] + right[BO1_BLUENESS]) / 2 };
  /* A cheek's mean has some of the other light, so its far side has more than
   * half of the tilt. */
  const float furthest = 0.7f;
  float least[COLUMNS], most[COLUMNS];

  if (hypotf (tilt.x, tilt.y) < USUAL_TILT / 10)
    return;
  for (int i = 0; i < COLUMNS; i++) {
    const float x = ((float) i + 0.5f) / COLUMNS - 0.5f;
    least[i] = bo1_towards (-furthest, 0.25f, bo1_ramp (x, MIXED, UNMIXED));
    most[i] = bo1_towards (furthest, -0.25f, bo1_ramp (-x, MIXED, UNMIXED));
  }
  for (int at = 0; at < CELLS; at += COLUMNS) {
    float *red = traits[BO1_REDNESS] + at, *blue = traits[BO1_BLUENESS] + at;
#pragma omp simd
    for (int i = 0; i < COLUMNS; i++) {
      const float found =
          share_of (tilt, (Bo1Point){ red[i] - middle.x, blue[i] - middle.y });
      const float mix = bo1_smaller (bo1_larger (found, least[i]), most[i]);
      red[i] -= mix * tilt.x;
      blue[i] -= mix * tilt.y;
    }
  }
}
