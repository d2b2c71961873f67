/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The joint acceleration of Dai, Yuan and Zhang (2016).
 *
 * The spatial kernel becomes its largest Haar terms, which are boxes. The range
 * kernel is cut where it is negligible and becomes the largest terms of its
 * cosine series there; each splits into cos cos + sin sin, and the cut is a box
 * along the guide. The filter is then a set of box sums over (x, y, guide).
 *
 * The third axis is taken a slab at a time, so that no volume is held: pixels
 * in one slab share one box along the guide, wide enough for all of them, and
 * so one summed-area table. */
#include "spatial/haar.h"
#include "algorithms/common/input.h"
#include "algorithms/common/range.h"
#include "algorithms/common/strip.h"
#include "dsp/boxes/boxes.h"

#include <math.h>
#include <string.h>

#define HAAR_TERMS 16
#define FREQUENCIES 64
#define NEGLIGIBLE 0.02

typedef struct {
  Bo1HaarKernel kernel;
  int shift; /* tables have an entry for each sample >> shift */
  int entries;
  int cut;    /* in entries; also the thickness of a slab */
  int groups; /* of BO1_LANES terms */
  double *inner, *outer;
} Tables;

typedef struct {
  const Bo1Pass *pass;
  Bo1Input input;
  Bo1Rows *index, *value;
  int capacity;
  double *areas;   /* a ring of rows of the summed-area table */
  double *sums[2]; /* of weights and of values, for the strip */
  float *result;
  Bo1Strip strip;
} Band;

/* Keeps the largest coefficients of the kernel's cosine series on [-half,
 * half], zeroes the rest, and returns how many functions that leaves. */
static int
fit_series (const Bo1Problem *problem, double half, double series[FREQUENCIES])
{
  enum {
    STEPS = 256
  };
  double all[FREQUENCIES] = { 0 };
  int functions = 0;

  for (int i = 0; i < STEPS; i++) {
    const double at = (i + 0.5) / STEPS,
                 weight = bo1_range_weight (&problem->range, at * half);
    for (int k = 0; k < FREQUENCIES; k++)
      all[k] += (k ? 2.0 : 1.0) / STEPS * weight * cos (BO1_PI * k * at);
  }
  memset (series, 0, FREQUENCIES * sizeof *series);
  for (int kept = 0;
       kept < (problem->order ? BO1_MIN (problem->order, FREQUENCIES) : 24);
       kept++) {
    int best = 0;
    for (int k = 1; k < FREQUENCIES; k++)
      best = fabs (all[k]) > fabs (all[best]) ? k : best;
    if (all[best] == 0 ||
        (!problem->order && kept && fabs (all[best]) < NEGLIGIBLE / 2))
      break;
    series[best] = all[best];
    all[best] = 0;
    functions += best ? 2 : 1;
  }
  return functions;
}

static void
tabulate (Tables *t, const double series[FREQUENCIES], double half)
{
  for (int k = 0, n = 0; k < FREQUENCIES; k++) {
    for (int sine = 0; series[k] != 0 && sine <= (k > 0); sine++, n++) {
      for (int entry = 0; entry < t->entries; entry++) {
        const size_t at =
            ((size_t) (n / BO1_LANES) * t->entries + entry) * BO1_LANES +
            n % BO1_LANES;
        const double angle = BO1_PI * k * entry / half;
        t->inner[at] = sine ? sin (angle) : cos (angle);
        t->outer[at] = series[k] * t->inner[at];
      }
    }
  }
}

static const char *
conflict (const Bo1Problem *problem)
{
  return problem->sigma_r < 1 ? "a sigma-r below 1" : NULL;
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);
  double series[FREQUENCIES];

  if (!t)
    return false;
  bo1_haar_kernel (&t->kernel, problem->x, problem->y, HAAR_TERMS);
  t->shift = BO1_MAX (problem->depth - 12, 0);
  t->entries = 1 << (problem->depth - t->shift);
  for (t->cut = t->entries; t->cut > 1; t->cut--)
    if (bo1_range_weight (&problem->range, (t->cut - 1) << t->shift) >
        NEGLIGIBLE)
      break;

  /* A slab meets distances of up to twice the cut. With this period, the
   * series' next peak starts only there. */
  const double half = t->cut < t->entries
      ? 1.5 * t->cut
      : fmax (1.5 * t->entries,
            3 / (double) problem->range.scale / (1 << t->shift));
  const int functions = fit_series (problem, half * (1 << t->shift), series);
  t->groups = bo1_divide_up (functions, BO1_LANES);
  t->inner = bo1_pool_alloc (
      pool, (size_t) t->groups * t->entries, BO1_LANES * sizeof (double));
  t->outer = bo1_pool_alloc (
      pool, (size_t) t->groups * t->entries, BO1_LANES * sizeof (double));
  if (!t->inner || !t->outer)
    return false;
  tabulate (t, series, half);

  pass->tables = t;
  pass->strip = bo1_strip_height (problem->height, t->kernel.radius_y);
  pass->window = pass->strip + 2 * t->kernel.radius_y;
  pass->order = (functions + 1) / 2;
  return true;
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Tables *t = pass->tables;
  const Bo1Problem *problem = &pass->problem;
  const size_t width = problem->width;
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .pass = pass, .input = *input };
  band->index =
      bo1_input_indices (problem, input->guide, t->shift, pass->window, arena);
  band->value =
      bo1_input_floats (problem, input->value, 1, pass->window, arena);
  band->capacity = BO1_MIN (2 * t->kernel.radius_y + 2, problem->height + 1);
  band->areas = bo1_arena_buffer (
      arena, band->capacity * (width + 1), BO1_LANES * sizeof (double));
  for (int i = 0; i < 2; i++)
    band->sums[i] =
        bo1_arena_buffer (arena, pass->strip * width, sizeof (double));
  band->result = bo1_arena_buffer (arena, width, sizeof (float));
  return band;
}

/* The table's sums over the rows above y. */
static double *
area_row (const Band *band, int y)
{
  return band->areas +
      (size_t) (y % band->capacity) * (band->pass->problem.width + 1) *
      BO1_LANES;
}

/* Adds one group of terms, for the strip's pixels in the slab from `low`. */
static void
sweep (Band *band, int low, int group, bool of_values)
{
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int width = problem->width, high = low + t->cut - 1;
  const int top = BO1_MAX (band->strip.first - t->kernel.radius_y, 0);
  const size_t table = (size_t) group * t->entries * BO1_LANES;
  Bo1Corner corners[BO1_MOST_CORNERS];

  memset (area_row (band, top), 0, sizeof (double) * (width + 1) * BO1_LANES);
  for (int y = band->strip.first, summed = top;
       y < band->strip.end && !bo1_stopped (&band->input); y++) {
    for (; summed <= BO1_MIN (y + t->kernel.radius_y, problem->height - 1);
         summed++)
      problem->dsp->boxes->integrate (area_row (band, summed + 1),
          area_row (band, summed),
          &(Bo1LaneRow){ .table = t->inner + table,
              .index = bo1_rows_get (band->index, summed),
              .scale = of_values ? bo1_rows_get (band->value, summed) : NULL },
          low - t->cut + 1, high + t->cut - 1, width);
    for (int i = 0; i < t->kernel.count; i++) {
      const Bo1HaarCorner *corner = &t->kernel.corners[i];
      corners[i] = (Bo1Corner){
        .row = area_row (band, BO1_CLAMP (y + corner->dy, 0, problem->height)),
        .dx = corner->dx,
        .weight = corner->weight
      };
    }
    problem->dsp->boxes->sum_corners (
        band->sums[of_values] + (size_t) (y - band->strip.first) * width,
        corners, t->kernel.count,
        &(Bo1LaneRow){ .table = t->outer + table,
            .index = bo1_rows_get (band->index, y),
            .scale = NULL },
        low, high, width);
  }
}

static void
filter_strip (Band *band)
{
  const Bo1Pass *pass = band->pass;
  const Tables *t = pass->tables;

  for (int i = 0; i < 2; i++)
    memset (
        band->sums[i], 0, sizeof (double) * pass->strip * pass->problem.width);
  for (int low = 0; low < t->entries; low += t->cut)
    for (int i = 0; i < 2 * t->groups; i++)
      sweep (band, low, i / 2, i % 2);
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const double max = bo1_sample_max (problem->depth);
  const double reach = problem->joint ? max : t->cut << t->shift;

  if (bo1_strip_advance (&band->strip, band->pass, y))
    filter_strip (band);

  const size_t at = (size_t) (y - band->strip.first) * problem->width;
  const float *own = bo1_rows_get (band->value, y);
  /* Both series ripple, and for a pixel unlike all its neighbours that error
   * can exceed the true weight. Such a pixel keeps its value. */
  for (int x = 0; x < problem->width; x++) {
    const double weight = band->sums[0][at + x];
    const double value = weight > 0.3 ? band->sums[1][at + x] / weight : own[x];
    band->result[x] = (float) BO1_CLAMP (
        value, BO1_MAX (own[x] - reach, 0), BO1_MIN (own[x] + reach, max));
  }
  return band->result;
}

const Bo1Method bo1_method_haar = { .name = "haar",
  .conflict = conflict,
  .plan = plan,
  .open = open_band,
  .row = row };
