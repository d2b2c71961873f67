/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gains brighten a dim picture and take away as much of a cast as is unusual.
 * Then a curve raises the shadows, where a person stands against the light. */
#include "analysis/lift.h"

#include "analysis/histogram.h"

#include <math.h>

#define MOST_GAIN 4.0f

/* The mean red and blue of a view, over its green, that white light gives:
 * from a room in daylight to a face that fills the view. */
static const struct {
  float least, most;
} usual_casts[3] = { { 0.88f, 1.6f }, { 1, 1 }, { 0.6f, 1.15f } };

/* The darkest share of the picture is raised to this, of 1, with at most a
 * square root. */
#define SHADOWS 0.2f
#define SHADOW_LEVEL 0.12f

/* Every so many pixels are counted. */
#define SPARSE 7

static void
find_gains (float gains[3], const float *rgb, int n, int shown)
{
  float sums[3], wanted[3], all = 0, all_wanted = 0;

  for (int c = 0; c < 3; c++) {
    /* The constant keeps noise in the dark from counting as a cast. */
    float sum = 2 * (float) shown + 1;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < n; i++)
      sum += bo1_larger (rgb[c * n + i], 0);
    sums[c] = sum;
  }
  for (int c = 0; c < 3; c++) {
    wanted[c] = BO1_CLAMP (
        sums[c] / sums[1], usual_casts[c].least, usual_casts[c].most);
    all += sums[c];
    all_wanted += wanted[c];
  }

  const float green = all / all_wanted,
              gain = BO1_CLAMP (102 * (float) shown / green, 1, MOST_GAIN);
  for (int c = 0; c < 3; c++)
    gains[c] = gain * bo1_smaller (green * wanted[c] / sums[c], MOST_GAIN);
}

/* The share of the square root in the curve. */
static float
find_bend (const float *green, int n, int shown, float gain)
{
  Bo1Histogram levels = { 0 };

  for (int i = 0; i < n; i += SPARSE)
    bo1_histogram_add (&levels, green[i]);

  const float shadows = bo1_within (gain / 255 *
          bo1_quantile (&levels, 1 - (1 - SHADOWS) * (float) shown / (float) n),
      0.01f, SHADOW_LEVEL);
  return bo1_ramp (SHADOW_LEVEL, shadows, sqrtf (shadows));
}

void
bo1_lift (float *rgb, int n, int shown, float black)
{
  float gains[3];

  find_gains (gains, rgb, n, shown);

  const float bend = find_bend (rgb + n, n, shown, gains[1]);
  for (int c = 0; c < 3; c++) {
    const float gain = gains[c] / 255;
    float *plane = rgb + c * n;
#pragma omp simd
    for (int i = 0; i < n; i++) {
      const float value = bo1_within (gain * plane[i], 0, 1);
      plane[i] =
          bo1_towards (black, 1, bo1_towards (value, sqrtf (value), bend));
    }
  }
}
