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

/* `at` is from 0 to 1, or is brought there. */
BO1_INLINE float
look_up (const float *table, float at)
{
  at = at > 0 ? at : 0;
  at = (at < 1 ? at : 1) * BO1_HDR_STEPS;

  const int step = (int) at;
  return table[step] + (at - (float) step) * (table[step + 1] - table[step]);
}

static void
hdr_to_srgb (float *const rgb[3], const Bo1HdrCurves *curves, int n)
{
  const float *light = curves->light, *srgb = curves->srgb;
  float *red = rgb[0], *green = rgb[1], *blue = rgb[2];

#define ENCODED(value) look_up (srgb, sqrtf ((value) > 0 ? (value) : 0))
#pragma omp simd
  for (int i = 0; i < n; i++) {
    const float r = look_up (light, red[i] * (1.0f / 255));
    const float g = look_up (light, green[i] * (1.0f / 255));
    const float b = look_up (light, blue[i] * (1.0f / 255));
    /* From the primaries of BT.2020 to those of BT.709. */
    red[i] = ENCODED (1.6605f * r - 0.5876f * g - 0.0729f * b);
    green[i] = ENCODED (-0.1246f * r + 1.1329f * g - 0.0083f * b);
    blue[i] = ENCODED (-0.0182f * r - 0.1006f * g + 1.1188f * b);
  }
#undef ENCODED
}

/* Skin of every tone has nearly the same hue, between red and yellow, and
 * differs mostly in brightness. Daylight and screens add blue and turn it pink,
 * but red stays above green. So most limits are ratios, with a few levels of
 * allowance for noise. */
static void
score_skin (float *score, const float *const rgb[3], int n)
{
  const float *red = rgb[0], *green = rgb[1], *blue = rgb[2];

#pragma omp simd
  for (int i = 0; i < n; i++) {
    const float r = red[i], g = green[i], b = blue[i];
    const float chroma = r - (g < b ? g : b), scale = 1 / (fabsf (r) + 8);
    const float saturation = chroma * scale;
    /* Magenta is -1, red 0 and yellow 1; drawn to orange where it is unsure. */
    const float hue = (g - b + 1) / (fabsf (chroma) + 2);

    /* The lightest skin is barely off white, but then it is not pink, as many
     * walls are. */
    const float not_gray = bo1_smooth_ramp (chroma, 2.5f, 6) *
        bo1_smooth_ramp (saturation - 0.04f * bo1_smooth_ramp (hue, 0.4f, 0),
            0.018f, 0.042f);
    /* Dark skin may have no blue at all, so saturation alone sets no limit.
     * What is too strong is bright orange, or a deep red or magenta. */
    const float not_vivid = bo1_smooth_ramp (chroma, 170, 140) *
        bo1_smooth_ramp ((r - g - 0.5f * (g - b)) * scale, 0.64f, 0.52f);
    /* Only pale skin comes close to yellow. */
    const float in_hue = bo1_smooth_ramp (hue, -1, -0.7f) *
        bo1_smooth_ramp (hue + 0.2f * bo1_smooth_ramp (saturation, 0.4f, 0.7f),
            0.96f, 0.80f);
    score[i] = not_gray * not_vivid * in_hue * bo1_smooth_ramp (r, 10, 20);
  }
}

BO1_DEFINE_INIT (skin, Bo1SkinDsp)
{
  dsp->average_blocks = average_blocks;
  dsp->follow_colors = follow_colors;
  dsp->hdr_to_srgb = hdr_to_srgb;
  dsp->score_skin = score_skin;
}
