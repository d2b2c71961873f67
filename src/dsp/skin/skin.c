/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of skin.h as plain loops. */
#include "dsp/skin/skin.h"

#include "dsp/isa.h"

#include <math.h>

BO1_INLINE void
add_columns (
    float *columns, const void *const *rows, int count, bool deep, int width)
{
  /* Rows that are missing repeat the last, with no weight. */
  const void *a = rows[0], *b = rows[BO1_MIN (1, count - 1)];
  const void *c = rows[BO1_MIN (2, count - 1)], *d = rows[count - 1];
  const int spare = 4 - count;

#pragma omp simd
  for (int x = 0; x < width; x++)
    columns[x] = (float) (bo1_sample (a, x, deep) + bo1_sample (b, x, deep) +
        bo1_sample (c, x, deep) + (1 - spare) * bo1_sample (d, x, deep));
}

static void
average_blocks (float *means, float *columns, const void *const *rows,
    int count, bool deep, int block, int width)
{
  const int n = bo1_divide_up (width, block);
  const float scale = 1 / (float) (count * block);

  if (deep)
    add_columns (columns, rows, count, true, width);
  else
    add_columns (columns, rows, count, false, width);
  for (int x = width; x < n * block; x++)
    columns[x] = columns[width - 1];

  /* Halving first leaves little for the loop that cannot be vectorised. */
  for (; block % 2 == 0; block /= 2) {
#pragma omp simd
    for (int x = 0; x < n * block / 2; x++)
      columns[x] = columns[2 * x] + columns[2 * x + 1];
  }
  for (int i = 0; i < n; i++)
    means[i] = scale * columns[i * block];
  for (int x = 1; x < block; x++)
    for (int i = 0; i < n; i++)
      means[i] += scale * columns[i * block + x];
}

static void
follow_colors (float *const rgb[3], const float *const components[3],
    const Bo1Mixing *mixing, bool fresh, int n)
{
  const Bo1Mixing m = *mixing;
  const float *first = components[0], *second = components[1],
              *third = components[2];
  float *red = rgb[0], *green = rgb[1], *blue = rgb[2];
  const float slowest = fresh ? 1 : 0.2f;

#define CHANGE(row, old)                                                       \
  (m.matrix[row][0] * first[i] + m.matrix[row][1] * second[i] +                \
      m.matrix[row][2] * third[i] + m.matrix[row][3] - (old)[i])
#pragma omp simd
  for (int i = 0; i < n; i++) {
    const float r = CHANGE (0, red), g = CHANGE (1, green),
                b = CHANGE (2, blue);
    /* A change no larger than noise is followed slowly, and a real one at
     * once, so that the mask neither flickers nor trails. */
    const float speed = slowest +
        (1 - slowest) * bo1_smooth_ramp (r * r + g * g + b * b, 9, 40);
    red[i] += speed * r;
    green[i] += speed * g;
    blue[i] += speed * b;
  }
#undef CHANGE
}

/* Skin of every tone has nearly the same hue, between red and yellow, and
 * differs mostly in brightness. So every limit is a ratio, with a few levels
 * of allowance for noise. */
static void
score_skin (float *score, const float *const rgb[3], int n)
{
  const float *red = rgb[0], *green = rgb[1], *blue = rgb[2];

#pragma omp simd
  for (int i = 0; i < n; i++) {
    const float warmth = red[i] - blue[i];
    const float saturation = warmth / (fabsf (red[i]) + 8);
    /* From red at 0 to yellow at 1; drawn to the middle where it is unsure. */
    const float hue = (green[i] - blue[i] + 1) / (fabsf (warmth) + 2);
    score[i] = bo1_smooth_ramp (warmth, 2.5f, 6) *
        bo1_smooth_ramp (saturation, 0.018f, 0.042f) *
        bo1_smooth_ramp (saturation, 0.70f, 0.60f) *
        bo1_smooth_ramp (hue, -0.02f, 0.14f) *
        bo1_smooth_ramp (hue, 0.96f, 0.80f) * bo1_smooth_ramp (red[i], 10, 20);
  }
}

BO1_DEFINE_INIT (skin, Bo1SkinDsp)
{
  dsp->average_blocks = average_blocks;
  dsp->follow_colors = follow_colors;
  dsp->score_skin = score_skin;
}
