/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of denoise.h as plain loops. */
#include "dsp/denoise/denoise.h"

#include "dsp/isa.h"
#include "dsp/samples.h"

#include <math.h>

/* The weight of the middle one of three blocks, where the others have 1. */
#define MIDDLE 1.6f

/* A block with less than this share of the energy of noise has none, and what
 * is thought to be left of it falls by this factor with each fresh frame. */
#define SILENCE 0.02f
#define FORGETTING 0.25f

typedef uint32_t __attribute__ ((may_alias)) TwoWords;

static void
widen (int16_t *dst, const void *samples, int depth, int n)
{
  const uint16_t *words = samples;
  const uint16_t unit = (uint16_t) (32768 >> depth);

  if (depth == 16) {
#pragma omp simd
    for (int i = 0; i < n; i++)
      dst[i] = (int16_t) (words[i] >> 1);
    return;
  }
  EACH_SAMPLE (depth > 8,
      dst[i] = (int16_t) (bo1_sample (samples, i, deep) * (deep ? unit : 128)));
}

static float
offset (const int16_t *now, const int16_t *past, int16_t limit, int n)
{
  int sum = 0, count = 0;

#pragma omp simd reduction(+ : sum, count)
  for (int i = 0; i < n; i++) {
    const int16_t change = (int16_t) (now[i] - past[i]);
    const int counts = (change < limit) & (change > -limit);
    sum += counts ? change : 0;
    count += counts;
  }
  return (float) sum / (float) BO1_MAX (count, 1);
}

static void
add (int16_t *row, int16_t change, int n)
{
  const int16_t least = (int16_t) BO1_MAX (-change, 0),
                most = (int16_t) (INT16_MAX - BO1_MAX (change, 0));

#pragma omp simd
  for (int i = 0; i < n; i++)
    row[i] = (int16_t) (BO1_CLAMP (row[i], least, most) + change);
}

BO1_INLINE int
bounded (int difference)
{
  return BO1_CLAMP (difference, -BO1_LARGEST_CHANGE, BO1_LARGEST_CHANGE);
}

/* A level is summed in quarters, which is what fits the words of a vector. */
static void
compare (const Bo1Changes *dst, const Bo1Comparison *strip, int n)
{
  const int16_t *const *now = strip->now, *const *past = strip->past;
  const float per_pixel = 1.0f / (BO1_BLOCK * BO1_BLOCK);

  for (int i = 0; i < n; i++) {
    int squares = 0, changes = 0, levels = 0, steps = 0;
    for (int x = BO1_BLOCK * i; x < BO1_BLOCK * (i + 1); x++) {
      const int down = bounded (now[0][x] - now[1][x + 1]),
                up = bounded (now[2][x + 1] - now[3][x]);
      steps += down * down + up * up;
      for (int r = 0; r < BO1_BLOCK; r++) {
        const int change = bounded (now[r][x] - past[r][x]);
        squares += change * change;
        changes += change;
        levels += now[r][x] >> 2;
      }
    }

    const float drift = (float) changes * per_pixel,
                level = (float) levels * 4 * per_pixel;
    dst->energy[i] = (float) squares * per_pixel;
    dst->drift[i] = drift * drift;
    dst->novelty[i] =
        (level - strip->last_level[i]) * (level - strip->last_level[i]);
    dst->texture[i] = (float) steps * per_pixel;
    dst->level[i] = level;
  }
}

static void
blur (float *dst, float *src, int n)
{
  src[-1] = src[0];
  src[n] = src[n - 1];
#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++)
    dst[i] = src[i - 1] + MIDDLE * src[i] + src[i + 1];
}

BO1_INLINE void
fill_block (int16_t *pixels, ptrdiff_t block, float value)
{
  const uint32_t word = (uint32_t) BO1_MIN ((int) value, INT16_MAX);

  ((TwoWords *) pixels)[2 * block] = word | word << 16;
  ((TwoWords *) pixels)[2 * block + 1] = word | word << 16;
}

/* A Kalman filter's step, with the change as the variance that it adds. A block
 * that repeats the last frame has no new noise to average, so the past takes in
 * only what has changed. It is two loops because one would wait on its division
 * and root in turn. */
static void
trust (const Bo1Trust *dst, const Bo1Evidence *evidence, int n)
{
  const Bo1Trust to = *dst;
  const Bo1Evidence from = *evidence;
  const Bo1Rules rules = from.rules;
  const int smoothed = rules.limit > 0 ? n : 0;
  const float three = 2 + MIDDLE; /* the weight of a row of three blocks */
  const float most_kept = 1 - (rules.fresh > 0 ? rules.least_gain : 1e-4f);

#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++) {
    const float left = from.left[i];
    const float energy = from.above.energy[i] + MIDDLE * from.own.energy[i] +
        from.below.energy[i];
    const float drift =
        from.above.drift[i] + MIDDLE * from.own.drift[i] + from.below.drift[i];
    const float novelty = from.above.novelty[i] + MIDDLE * from.own.novelty[i] +
        from.below.novelty[i];
    const float variance =
        three * three * (from.noise[i] * from.noise[i] + 0.01f);
    const float expected = variance * (1 + left);
    const float change = rules.energy_weight *
            bo1_larger (energy - rules.energy_threshold * expected, 0) +
        rules.drift_weight *
            bo1_larger (drift - rules.drift_threshold * expected, 0);
    const bool is_fresh =
        rules.fresh * novelty > rules.novelty_threshold * variance;
    const float keep = bo1_smaller (
        (is_fresh ? variance : expected) / (expected + change), most_kept);
    const float held = rules.fresh * SILENCE * variance > energy
        ? FORGETTING * bo1_larger (left, 1e-6f)
        : bo1_larger (1 - keep, left);

    to.left[i] = is_fresh ? 1 - keep : bo1_smaller (held, 1);
    fill_block (to.keep, i, 32768 * keep);
  }
#pragma omp simd
  for (ptrdiff_t i = 0; i < smoothed; i++) {
    const float noise = from.noise[i], variance = three * three * noise * noise;
    const float texture =
        bo1_larger (from.above.texture[i] + MIDDLE * from.own.texture[i] +
                from.below.texture[i] - rules.noise_texture * variance,
            0);
    const float textured =
        texture / (texture + rules.much_texture * to.left[i] * variance + 1);

    fill_block (to.limit, i,
        rules.limit * noise *
            sqrtf (to.left[i] * (1 - rules.texture_cut * textured)));
  }
}

static void
join (int16_t *dst, const int16_t *now, const int16_t *past,
    const int16_t *keep, int16_t limit, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = (int16_t) (now[i] +
        bo1_mul15 (keep[i], bo1_pull ((int16_t) (past[i] - now[i]), limit)));
}

static void
smooth (int16_t *dst, const Bo1Smoothing *job, int n)
{
  const Bo1Smoothing from = *job;

#pragma omp simd
  for (int i = 0; i < n; i++) {
    const int16_t own = from.own[i],
                  limit = bo1_mul15 (from.limit[i], from.reach);
    dst[i] = (int16_t) (own +
        bo1_mul15 (from.weight,
            (int16_t) (bo1_pull (
                           (int16_t) (from.neighbours[0][i] - own), limit) +
                bo1_pull ((int16_t) (from.neighbours[1][i] - own), limit))));
  }
}

enum {
  SIDE = BO1_PATCH,
  AREA = BO1_PATCH_AREA
};

/* Gives the mean, and leaves the rest as floats. */
BO1_INLINE float
centre (float *dst, const int16_t *patch)
{
  int sum = 0;

  for (int i = 0; i < AREA; i++)
    sum += patch[i];

  const float mean = (float) sum / AREA;
  for (int i = 0; i < AREA; i++)
    dst[i] = (float) patch[i] - mean;
  return mean;
}

BO1_INLINE float
dot (const float *a, const float *b, int n)
{
  float sum = 0;

#pragma omp simd reduction(+ : sum)
  for (int i = 0; i < n; i++)
    sum += a[i] * b[i];
  return sum;
}

/* The finest detail is the second difference down, of the first across. */
static void
spread (Bo1Spread *dst, const int16_t *patch)
{
  float values[AREA], steps[AREA - 2 * SIDE], twists[AREA - SIDE];

  dst->mean = centre (values, patch);
  dst->whole = dot (values, values, AREA) / (AREA - 1);
  for (int i = 0; i < AREA - 2 * SIDE; i++)
    steps[i] = values[i] - 2 * values[i + SIDE] + values[i + 2 * SIDE];
  for (int i = 0; i < (AREA - 2 * SIDE) / 2; i++)
    twists[i] = steps[2 * i] - steps[2 * i + 1];
  dst->fine =
      dot (twists, twists, (AREA - 2 * SIDE) / 2) / (6 * (AREA - 2 * SIDE));
}

BO1_INLINE void
sum_quarters (float dst[4], const float *values)
{
  for (int half = 0; half < 2; half++) {
    const float *top = values + half * AREA / 2;
    float columns[SIDE];
    for (int x = 0; x < SIDE; x++)
      columns[x] =
          top[x] + top[x + SIDE] + top[x + 2 * SIDE] + top[x + 3 * SIDE];
    dst[2 * half] = columns[0] + columns[1] + columns[2] + columns[3];
    dst[2 * half + 1] = columns[4] + columns[5] + columns[6] + columns[7];
  }
}

static void
liken (Bo1Likeness *dst, const int16_t *a, const int16_t *b)
{
  float first[AREA], second[AREA], quarters[2][4];

  centre (first, a);
  centre (second, b);
  sum_quarters (quarters[0], first);
  sum_quarters (quarters[1], second);
  dst->pixels = dot (first, second, AREA) / (AREA - 1);
  dst->own_quarters = dot (quarters[0], quarters[0], 4) / (3 * 16 * 16);
  dst->quarters = dot (quarters[0], quarters[1], 4) / (3 * 16 * 16);
}

static void
match (int32_t costs[BO1_SHIFTS], const int16_t *patch, const int16_t *rows,
    ptrdiff_t stride)
{
  uint16_t sums[BO1_SHIFTS] = { 0 };

  for (int y = 0; y < SIDE; y += 2)
    for (int x = 0; x < SIDE; x++) {
      const int16_t *row = rows + y * stride + x, own = patch[SIDE * y + x];
#pragma omp simd
      for (int i = 0; i < BO1_SHIFTS; i++)
        sums[i] +=
            (uint16_t) (BO1_MAX (row[i], own) - BO1_MIN (row[i], own)) >> 4;
    }
  for (int i = 0; i < BO1_SHIFTS; i++)
    costs[i] += sums[i];
}

BO1_DEFINE_INIT (denoise, Bo1DenoiseDsp)
{
  dsp->widen = widen;
  dsp->offset = offset;
  dsp->add = add;
  dsp->compare = compare;
  dsp->blur = blur;
  dsp->trust = trust;
  dsp->join = join;
  dsp->smooth = smooth;
  dsp->spread = spread;
  dsp->liken = liken;
  dsp->match = match;
  BO1_INIT_VECTORS (denoise, dsp);
}
