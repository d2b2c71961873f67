/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Drawing the parts of a face from its landmarks. Lengths are in face sizes. */
#include "analysis/faces/shape.h"

#include <math.h>
#include <string.h>

#define COLUMNS BO1_FACE_COLUMNS

/* The mesh ends halfway up the forehead. */
#define FOREHEAD 0.2f
/* The neck's half width, and its length below the chin. */
#define NECK_WIDTH 0.3f
#define NECK_LENGTH 0.36f

/* The width of the band inside the outline where hair and hats often are. */
#define RIM 0.07f

/* How much less is forgiven where a beard may grow. */
#define BEARD 0.3f

/* Numbers of landmarks in MediaPipe's face mesh, as are the outlines below. */
#define CHIN 152
#define BETWEEN_BROWS 9
#define BRIDGE 8
#define TOP 10
#define NOSE_BASE 2
#define MOUTH 13

#define MOST_CORNERS 36

/* The landmarks around a part, and the distances outside it at which it has
 * faded away and at which it is whole. */
typedef struct {
  float none, whole;
  int corners[MOST_CORNERS + 1]; /* ends with -1 */
} Outline;

static const Outline oval = { 0.015f, -0.025f,
  { 10, 338, 297, 332, 284, 251, 389, 356, 454, 323, 361, 288, 397, 365, 379,
      378, 400, 377, 152, 148, 176, 149, 150, 136, 172, 58, 132, 93, 234, 127,
      162, 21, 54, 103, 67, 109, -1 } };

static const Outline features[] = {
  { 0.042f, 0.008f, { 33, 163, 145, 154, 133, 157, 159, 161, -1 } }, /* eyes */
  { 0.042f, 0.008f, { 263, 390, 374, 381, 362, 384, 386, 388, -1 } },
  { 0.032f, 0.0f,
      { 46, 53, 52, 65, 55, 107, 66, 105, 63, 70, -1 } }, /* brows */
  { 0.032f, 0.0f, { 276, 283, 282, 295, 285, 336, 296, 334, 293, 300, -1 } },
  { 0.032f, 0.0f,
      { 61, 91, 84, 314, 321, 291, 270, 267, 37, 40, -1 } }, /* lips */
};

static const Outline under_eyes[] = {
  { 0.04f, -0.01f, { 31, 229, 231, 233, 128, 120, 118, 111, -1 } },
  { 0.04f, -0.01f, { 261, 449, 451, 453, 357, 349, 347, 340, -1 } },
};

static const Outline hollows[] = {
  { 0.08f, 0.035f, { 129, 4, 358, 327, 0, 98, -1 } }, /* under the nose */
  { 0.11f, 0.06f, { 133, 243, -1 } },                 /* corners of the eyes */
  { 0.11f, 0.06f, { 362, 463, -1 } },
  { 0.09f, 0.045f, { 61, 18, 291, -1 } }, /* and of the lips, and under them */
};

/* Lowers `nearest` to the squared distance from an edge, and flips `side` where
 * the edge crosses the row to the right of a cell. */
static void
measure_edge (float *nearest, float *side, const float *xs, float y, Bo1Point a,
    Bo1Point b, float reach)
{
  const float dx = b.x - a.x, dy = b.y - a.y;
  const float scale = 1 / (dx * dx + dy * dy + 1e-9f);

  if (y < bo1_smaller (a.y, b.y) - reach || y > bo1_larger (a.y, b.y) + reach)
    return;

  const float crossing =
      (a.y > y) != (b.y > y) ? a.x + dx * (y - a.y) / dy : -INFINITY;
#pragma omp simd
  for (int i = 0; i < COLUMNS; i++) {
    const float along = bo1_smaller (
        bo1_larger (((xs[i] - a.x) * dx + (y - a.y) * dy) * scale, 0), 1);
    const float off_x = xs[i] - a.x - along * dx, off_y = y - a.y - along * dy;
    nearest[i] = bo1_smaller (nearest[i], off_x * off_x + off_y * off_y);
    side[i] *= xs[i] < crossing ? -1.0f : 1.0f;
  }
}

/* One row of a part: 1 inside, 0 outside. False if the row misses it. */
static bool
draw_row (float *row, const Outline *outline, const Bo1Point *landmarks,
    const float *xs, float y)
{
  const float reach = bo1_larger (outline->none, -outline->whole);
  float side[COLUMNS], top = INFINITY, bottom = -INFINITY;

  for (const int *corner = outline->corners; *corner >= 0; corner++) {
    top = bo1_smaller (top, landmarks[*corner].y);
    bottom = bo1_larger (bottom, landmarks[*corner].y);
  }
  if (y < top - reach || y > bottom + reach)
    return false;
  for (int i = 0; i < COLUMNS; i++)
    row[i] = side[i] = 1;
  for (const int *corner = outline->corners; *corner >= 0; corner++)
    measure_edge (row, side, xs, y, landmarks[*corner],
        landmarks[corner[1] < 0 ? outline->corners[0] : corner[1]], reach);
#pragma omp simd
  for (int i = 0; i < COLUMNS; i++)
    row[i] = bo1_smooth_ramp (
        side[i] * sqrtf (row[i]), outline->none, outline->whole);
  return true;
}

/* One row of several parts together. */
static void
draw_parts (float *row, const Outline *outlines, int count,
    const Bo1Point *landmarks, const float *xs, float y)
{
  float part[COLUMNS];

  memset (row, 0, sizeof part);
  for (const Outline *outline = outlines; outline < outlines + count; outline++)
    if (draw_row (part, outline, landmarks, xs, y))
      for (int i = 0; i < COLUMNS; i++)
        row[i] += part[i] * (1 - row[i]);
}

void
bo1_face_shape (Bo1FaceShape *shape, const Bo1Point landmarks[BO1_LANDMARKS])
{
  const Bo1Grid grid = bo1_face_grid ();
  const Bo1Point chin = landmarks[CHIN];
  const float brows = landmarks[BETWEEN_BROWS].y, nose = landmarks[NOSE_BASE].y,
              mouth = landmarks[MOUTH].y;
  Outline within_rim = oval;
  Bo1Point head[BO1_LANDMARKS], core[BO1_LANDMARKS];
  float xs[COLUMNS];

  for (const int *corner = oval.corners; *corner >= 0; corner++) {
    const Bo1Point point = landmarks[*corner];
    head[*corner] = (Bo1Point){ point.x,
      point.y - FOREHEAD * bo1_ramp (point.y, brows + 0.1f, landmarks[TOP].y) };
    core[*corner] = (Bo1Point){ point.x * 0.97f, point.y };
  }
  within_rim.none = -RIM;
  within_rim.whole = -1.5f * RIM;
  shape->bridge = landmarks[BRIDGE];
  for (int i = 0; i < COLUMNS; i++)
    xs[i] = grid.corner.x + grid.cell * ((float) i + 0.5f);

  for (int r = 0; r < grid.height; r++) {
    const float y = grid.corner.y + grid.cell * ((float) r + 0.5f);
    const float on_neck = bo1_smooth_ramp (y, nose, nose + 0.1f) *
        bo1_smooth_ramp (y, chin.y + NECK_LENGTH, chin.y);
    const float on_cheeks = bo1_smooth_ramp (y, brows + 0.08f, brows + 0.18f) *
        bo1_smooth_ramp (y, nose + 0.07f, nose - 0.02f);
    const float on_jaw = bo1_smooth_ramp (y, nose, nose + 0.1f);
    const float above_chin = bo1_smooth_ramp (y, mouth + 0.1f, mouth);
    float *allowed = shape->allowed + r * COLUMNS,
          *sure = shape->sure + r * COLUMNS, *neck = shape->neck + r * COLUMNS,
          *rim = shape->rim + r * COLUMNS;
    float inside[COLUMNS] = { 0 }, inner[COLUMNS] = { 0 },
          middle[COLUMNS] = { 0 }, feature[COLUMNS];

    draw_row (inside, &oval, head, xs, y);
    draw_row (middle, &within_rim, head, xs, y);
    if (on_cheeks > 0)
      draw_row (inner, &oval, core, xs, y);
#pragma omp simd
    for (int i = 0; i < COLUMNS; i++) {
      /* A turned head has its neck behind it, away from the chin. */
      neck[i] = (1 - inside[i]) * on_neck *
          bo1_smooth_ramp (fabsf (xs[i] + chin.x / 2), NECK_WIDTH + 0.06f,
              NECK_WIDTH - 0.06f);
      rim[i] = (1 - middle[i]) * above_chin;
      allowed[i] = inside[i] + neck[i];
      sure[i] = inner[i] * on_cheeks - BEARD * inside[i] * on_jaw;
    }
    draw_parts (shape->under_eyes + r * COLUMNS, under_eyes,
        BO1_COUNT (under_eyes), landmarks, xs, y);
    draw_parts (shape->hollows + r * COLUMNS, hollows, BO1_COUNT (hollows),
        landmarks, xs, y);
    draw_parts (feature, features, BO1_COUNT (features), landmarks, xs, y);
    for (int i = 0; i < COLUMNS; i++) {
      allowed[i] *= 1 - feature[i];
      sure[i] *= 1 - feature[i];
    }
  }
}
