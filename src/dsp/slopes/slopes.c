/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of slopes.h as plain loops. */
#include "dsp/slopes/slopes.h"

#include "dsp/isa.h"

BO1_INLINE void
sum_cells (const Bo1CellSum *job, int16_t *cells, int points)
{
  for (int c = 0; c < job->cells; c++, cells += points) {
    const int start = c * job->cell - job->cell / 2,
              end = BO1_MIN (start + job->cell, job->width);
    int16_t sums[BO1_MOST_POINTS];

    memset (sums, 0, points * sizeof *sums);
    for (int r = 0; r < job->rows; r++) {
      for (int x = BO1_MAX (start, 0); x < end; x++) {
        const int16_t *entry = (const int16_t *) job->table +
            bo1_sample (job->guide[r], x, false) * bo1_table_points (points);
#pragma omp simd
        for (int i = 0; i < points; i++)
          sums[i] = (int16_t) (sums[i] + entry[i]);
      }
    }
    memcpy (cells, sums, points * sizeof *sums);
  }
}

static void
sum (const Bo1CellSum *job, int16_t *cells)
{
  /* A known number of sums stays in registers. */
  if (job->levels == BO1_USUAL_LEVELS)
    sum_cells (job, cells, BO1_USUAL_LEVELS);
  else
    sum_cells (job, cells, job->levels);
}

static void
add_to_floats (float *sums, const int16_t *cells, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    sums[i] += (float) cells[i];
}

/* A float's exponent and first bits are a rough logarithm. */
BO1_INLINE int16_t
log_of (float value)
{
  const union {
    float value;
    int32_t bits;
  } number = { value };
  const int16_t rough = (int16_t) ((number.bits >> 12) - 127 * BO1_OCTAVE);
  const int16_t m = (int16_t) ((rough & (BO1_OCTAVE - 1)) << 4);

  return (int16_t) (rough +
      bo1_mul15 ((int16_t) (m - bo1_mul15 (m, m)),
          (int16_t) (BO1_LOG_ARCH - bo1_mul15 (m, BO1_LOG_SKEW))));
}

static void
logs (int16_t *dst, const int16_t *sums, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = log_of ((float) BO1_MAX (sums[i], 1));
}

static void
logs_of_floats (int16_t *dst, const float *sums, float scale, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = log_of (bo1_smaller (sums[i] * scale + 0x1p-16f, 65000));
}

BO1_INLINE int16_t
slope_at (const Bo1Slopes *job, int i)
{
  const int16_t before = job->logs[i - 1], after = job->logs[i + 2];
  const int16_t slope = (int16_t) (job->logs[i + 1] - job->logs[i]),
                bend = (int16_t) (after - before - 3 * slope);
  const int16_t sharpness = job->sharpness[i];

  return (int16_t) (slope -
      bo1_mul15 (bend,
          (int16_t) (BO1_MIN (before, after) > job->least ? sharpness : 0)));
}

static void
to_offsets (int8_t *dst, const Bo1Slopes *shared, int n)
{
  const Bo1Slopes job = *shared;

#pragma omp simd
  for (int i = 0; i < n; i++) {
    const int16_t offset = bo1_mul15 (slope_at (&job, i), job.gain);
    dst[i] = (int8_t) BO1_CLAMP (offset, INT8_MIN, INT8_MAX);
  }
}

static void
to_results (int16_t *dst, const Bo1Slopes *shared, const int16_t *levels, int n)
{
  const Bo1Slopes job = *shared;

#pragma omp simd
  for (int i = 0; i < n; i++) {
    const int16_t found = slope_at (&job, i),
                  slope = (int16_t) BO1_CLAMP (found, -job.most, job.most);
    const int16_t move = (int16_t) (slope * job.whole +
                      bo1_mul15 (slope, job.gain)),
                  least = (int16_t) -levels[i],
                  most = (int16_t) (INT16_MAX - levels[i]);
    dst[i] = (int16_t) (levels[i] + BO1_CLAMP (move, least, most));
  }
}

BO1_DEFINE_INIT (slopes, Bo1SlopesDsp)
{
  dsp->sum = sum;
  dsp->add_to_floats = add_to_floats;
  dsp->logs = logs;
  dsp->logs_of_floats = logs_of_floats;
  dsp->to_offsets = to_offsets;
  dsp->to_results = to_results;
  BO1_INIT_VECTORS (slopes, dsp);
}
