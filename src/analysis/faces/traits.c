/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Robust means of the traits of some cells. */
#include "analysis/faces/traits.h"

#include <math.h>

#define COLUMNS BO1_FACE_COLUMNS

/* Of the square of bo1_traits_around (), in cells. */
#define SIDE 6

/* Each round gives less weight to what lies far from the estimate, such as
 * glasses and highlights. */
Bo1Traits
bo1_traits_of (const int *cells, int count, float *const traits[BO1_TRAITS])
{
  Bo1Traits part = { .spread = 1 };
  float *usual = part.usual;

  for (int round = 0; round < 6; round++) {
    float sums[BO1_TRAITS] = { 0 }, apart = 0, sides[2] = { 0 },
          weights[2] = { 1e-6f, 1e-6f };
    for (const int *cell = cells; cell < cells + count; cell++) {
      const int i = *cell;
      const float red = traits[BO1_REDNESS][i] - usual[BO1_REDNESS],
                  blue = traits[BO1_BLUENESS][i] - usual[BO1_BLUENESS];
      const float away = sqrtf (red * red + blue * blue),
                  ratio = away / (2 * part.spread + 0.004f);
      const float weight = 1 / (1 + ratio * ratio * ratio);
      const int side = i % COLUMNS >= COLUMNS / 2;
      for (int t = 0; t < BO1_TRAITS; t++)
        sums[t] += weight *
            (t == BO1_ROUGHNESS ? 1 / (traits[t][i] + 0.002f) : traits[t][i]);
      apart += weight * away;
      sides[side] += weight * traits[BO1_BRIGHTNESS][i];
      weights[side] += weight;
    }
    for (int t = 0; t < BO1_TRAITS; t++)
      usual[t] = sums[t] / (weights[0] + weights[1]);
    /* A harmonic mean, which the edges of the nose hardly raise. */
    usual[BO1_ROUGHNESS] = 1 / (usual[BO1_ROUGHNESS] + 1);
    part.spread = apart / (weights[0] + weights[1]);
    for (int side = 0; side < 2; side++)
      /* One side may be covered altogether. */
      part.shading[side] =
          (sides[side] + usual[BO1_BRIGHTNESS]) / (weights[side] + 1) + 1;
  }
  return part;
}

Bo1Traits
bo1_traits_around (Bo1Point point, float *const traits[BO1_TRAITS])
{
  const Bo1Grid grid = bo1_face_grid ();
  const int left = (int) BO1_CLAMP (
                (point.x - grid.corner.x) / grid.cell - SIDE / 2.0f, 0,
                COLUMNS - SIDE),
            top = (int) BO1_CLAMP (
                (point.y - grid.corner.y) / grid.cell - SIDE * 2 / 3.0f, 0,
                grid.height - SIDE);
  int cells[SIDE * SIDE];

  for (int i = 0; i < BO1_COUNT (cells); i++)
    cells[i] = (top + i / SIDE) * COLUMNS + left + i % SIDE;
  return bo1_traits_of (cells, BO1_COUNT (cells), traits);
}
