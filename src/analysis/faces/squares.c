/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tiling a scene with squares, of up to two sizes. */
#include "analysis/faces/squares.h"

#include <math.h>

/* The detector finds faces down to about a seventh of its square. So with this
 * share of the upright scene's width, it finds those of a twelfth of that. */
#define FINEST 0.57f

/* A size is left out unless it is this much smaller than the one before. */
#define WORTH_IT 0.8f

/* Neighbours overlap by at least a fifth, which holds a face that is too small
 * for the size before. */
#define STRIDE 0.8f

/* However narrow the scene, no square is below this share of its length. */
#define SMALLEST 0.25f

typedef struct {
  float side;
  int columns, rows;
} Tiling;

static int
tiles_along (float length, float side)
{
  return 1 + (int) ceilf (fmaxf (length - side, 0) / (STRIDE * side) - 0.01f);
}

static int
list_tilings (Tiling tilings[3], const Bo1Scene *scene, int turns)
{
  const float longer = fmaxf (scene->width, scene->height);
  const float finest = fmaxf (
      FINEST * (turns % 2 ? scene->height : scene->width), SMALLEST * longer);
  const float sides[] = { longer,
    fmaxf (fminf (scene->width, scene->height), 0.56f * longer), finest };
  int count = 0;

  for (int i = 0; i < 3; i++)
    if (!count || sides[i] < WORTH_IT * tilings[count - 1].side)
      tilings[count++] =
          (Tiling){ sides[i], tiles_along (scene->width, sides[i]),
            tiles_along (scene->height, sides[i]) };
  return count;
}

int
bo1_squares (const Bo1Scene *scene, int turns)
{
  Tiling tilings[3];
  int total = 0;

  for (int i = list_tilings (tilings, scene, turns) - 1; i >= 0; i--)
    total += tilings[i].columns * tilings[i].rows;
  return total;
}

static float
centre_of (int index, int count, float length, float side)
{
  return count > 1
      ? side / 2 + (length - side) * (float) index / (float) (count - 1)
      : length / 2;
}

Bo1Pose
bo1_square (const Bo1Scene *scene, int turns, int index)
{
  /* Where an upright face's own x axis points, before the frame is turned. */
  static const Bo1Point axes[] = { { 1, 0 }, { 0, -1 }, { -1, 0 }, { 0, 1 } };
  Tiling tilings[3];
  const int count = list_tilings (tilings, scene, turns);
  int i = 0;

  for (; index >= tilings[i].columns * tilings[i].rows; i = (i + 1) % count)
    index -= tilings[i].columns * tilings[i].rows;

  const Tiling tiling = tilings[i];
  return (Bo1Pose){ .centre = { centre_of (index % tiling.columns,
                                    tiling.columns, scene->width, tiling.side),
                        centre_of (index / tiling.columns, tiling.rows,
                            scene->height, tiling.side) },
    .axis = { tiling.side * axes[turns].x, tiling.side * axes[turns].y } };
}
