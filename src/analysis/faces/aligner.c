/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Aligning a picture of a face with a frame, by the inverse compositional
 * method of Baker and Matthews (2004). */
#include "analysis/faces/aligner.h"

#include <math.h>

#define SIDE BO1_TEMPLATE_SIDE
#define CELLS BO1_TEMPLATE_CELLS
/* In face sizes; any more would take in the background, which does not move. */
#define EXTENT 0.7f
#define MOST_STEPS 8

static float
dot (const float *a, const float *b)
{
  float sum = 0;

#pragma omp simd reduction(+ : sum)
  for (int i = 0; i < CELLS; i++)
    sum += a[i] * b[i];
  return sum;
}

static void
view_brightness (
    const Bo1Scene *scene, Bo1Pose pose, Bo1Grid grid, float *values)
{
  bo1_view_component (
      scene, scene->frame->format.model == BO1_MODEL_RGB, pose, grid, values);
}

/* To mean 0 and variance 1, so that a change of exposure does not matter. */
static void
normalise (float *values)
{
  float mean = 0;

#pragma omp simd reduction(+ : mean)
  for (int i = 0; i < CELLS; i++)
    mean += values[i] / CELLS;
  for (int i = 0; i < CELLS; i++)
    values[i] -= mean;

  const float scale = 1 / sqrtf (dot (values, values) / CELLS + 0.01f);
  for (int i = 0; i < CELLS; i++)
    values[i] *= scale;
}

/* Turns the picture's four derivatives into the rows of their pseudo-inverse.
 */
static void
invert (float rows[4][CELLS])
{
  float matrix[4][4];

  /* Adding 1 to the diagonal keeps a flat picture from making it singular. */
  for (int i = 0; i < 16; i++)
    matrix[i / 4][i % 4] = dot (rows[i / 4], rows[i % 4]) + (i % 5 ? 0.0f : 1);
  for (int pivot = 0; pivot < 4; pivot++) {
    for (int r = 0; r < 4; r++) {
      const float factor =
          r == pivot ? 0 : matrix[r][pivot] / matrix[pivot][pivot];
      for (int c = 0; c < 4; c++)
        matrix[r][c] -= factor * matrix[pivot][c];
      for (int i = 0; i < CELLS; i++)
        rows[r][i] -= factor * rows[pivot][i];
    }
  }
  for (int r = 0; r < 4; r++)
    for (int i = 0; i < CELLS; i++)
      rows[r][i] /= matrix[r][r];
}

void
bo1_template_learn (
    Bo1Template *appearance, const Bo1Scene *scene, Bo1Pose pose)
{
  const Bo1Grid grid = bo1_square_grid (SIDE, EXTENT);
  const float *picture = appearance->picture;

  view_brightness (scene, pose, grid, appearance->picture);
  normalise (appearance->picture);
  for (int i = 0; i < CELLS; i++) {
    const int column = i % SIDE, row = i / SIDE;
    const bool inner =
        column > 0 && column < SIDE - 1 && row > 0 && row < SIDE - 1;
    const float dx =
        inner ? (picture[i + 1] - picture[i - 1]) / (2 * grid.cell) : 0;
    const float dy =
        inner ? (picture[i + SIDE] - picture[i - SIDE]) / (2 * grid.cell) : 0;
    const float x = grid.corner.x + grid.cell * ((float) column + 0.5f);
    const float y = grid.corner.y + grid.cell * ((float) row + 0.5f);
    appearance->solvers[0][i] = dx;
    appearance->solvers[1][i] = dy;
    appearance->solvers[2][i] = dx * x + dy * y;
    appearance->solvers[3][i] = dy * x - dx * y;
  }
  invert (appearance->solvers);
}

float
bo1_template_align (
    const Bo1Template *appearance, const Bo1Scene *scene, Bo1Pose *pose)
{
  float difference[CELLS] = { 0 }, length = 1;

  for (int step = 0; step < MOST_STEPS && length > 5e-4f; step++) {
    float move[4];
    view_brightness (scene, *pose, bo1_square_grid (SIDE, EXTENT), difference);
    normalise (difference);
    for (int i = 0; i < CELLS; i++)
      difference[i] = appearance->picture[i] - difference[i];
    length = 0;
    for (int k = 0; k < 4; k++) {
      /* Slopes between cells understate the true ones, so a full step
       * overshoots. */
      const float wanted = 0.8f * dot (appearance->solvers[k], difference);
      move[k] = BO1_CLAMP (wanted, -0.04f, 0.04f);
      length += fabsf (move[k]);
    }
    *pose = bo1_pose_within (
        *pose, (Bo1Pose){ { move[0], move[1] }, { 1 + move[2], move[3] } });
  }
  return dot (difference, difference) / CELLS;
}
