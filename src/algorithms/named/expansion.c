/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The engine for expansions of the range kernel. A tile is swept once for each
 * BO1_LANES terms, so memory does not grow with their number. */
#include "algorithms/named/expansion.h"

#include "algorithms/common/input.h"
#include "algorithms/common/range.h"
#include "algorithms/common/strip.h"
#include "dsp/convert/convert.h"
#include "dsp/sliding/sliding.h"
#include "spatial/sliding.h"

#include <math.h>
#include <string.h>

/* Terms times samples: 100 MiB of tables. */
#define MOST_ENTRIES (64.0 * 65536)

/* A tile's width: so that its sums stay in the cache, and in radii, so that
 * its margins add little. */
#define TILE 160
#define TILE_RADII 10

typedef struct {
  Bo1Sliding sliding;
  int terms, tile;
  const int *terms_within;
  size_t group_size; /* doubles per table for each BO1_LANES terms */
  double *inner, *outer, *moment;
} Tables;

typedef struct {
  const Bo1Pass *pass;
  Bo1Input input;
  Bo1Rows *index;
  Bo1Slider *plain, *weighted;
  double *weights, *values; /* sums for a tile */
  float *result;            /* for the strip */
  Bo1Strip strip;
  int left, width; /* of the tile */
  int first, end;  /* the columns that it reads */
  int centre;
} Band;

double
bo1_expansion_centre_weight (const Bo1Problem *problem)
{
  return bo1_sliding_centre (problem->x) * bo1_sliding_centre (problem->y);
}

const char *
bo1_expansion_conflict (const Bo1Problem *problem, double terms)
{
  if (problem->range.shape != BO1_SHAPE_GAUSSIAN)
    return bo1_range_unless_gaussian (&problem->range);
  if (terms <= BO1_MOST_TERMS + 1 &&
      ldexp (terms, problem->depth) <= MOST_ENTRIES)
    return NULL;
  return problem->order ? "so high an order at this bit depth"
                        : "so small a sigma-r at this bit depth";
}

static void
tabulate (Tables *t, const Bo1Problem *problem, const Bo1Expansion *expansion,
    double *spare)
{
  const int entries = 1 << problem->depth, terms = t->terms;
  const Bo1Terms of = {
    .inner = spare, .outer = spare + terms, .moment = spare + 2 * terms
  };

  for (int entry = 0; entry < entries; entry++) {
    const int offset = entry - entries / 2;
    memset (spare, 0, 3 * sizeof *spare * terms);
    expansion->fill (
        expansion->context, terms, offset * (double) problem->range.scale, of);
    for (int n = 0; n < terms; n++) {
      size_t at =
          n / BO1_LANES * t->group_size + entry * BO1_LANES + n % BO1_LANES;
      t->inner[at] = of.inner[n];
      t->outer[at] = of.outer[n];
      if (t->moment)
        t->moment[at] = of.moment[n] / problem->range.scale;
    }
  }
}

/* A tile that is centred on bright samples indexes a table from before its
 * start, by up to half a group; so there is room there. */
static double *
new_table (const Tables *t, Bo1Pool *pool)
{
  double *table = bo1_pool_alloc (pool,
      bo1_divide_up (t->terms, BO1_LANES) * t->group_size + t->group_size / 2,
      sizeof *table);
  return table ? table + t->group_size / 2 : NULL;
}

bool
bo1_expansion_plan (Bo1Pass *pass, const Bo1Expansion *expansion, Bo1Pool *pool)
{
  const Bo1Problem *problem = &pass->problem;
  const bool moments = expansion->moments && !problem->joint;
  double *spare =
      bo1_pool_alloc (pool, 3 * (size_t) expansion->terms, sizeof *spare);
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);

  if (!t || !spare ||
      !bo1_sliding_plan (&t->sliding, problem->dsp, problem->width,
          problem->height, problem->x, problem->y, pool))
    return false;
  t->terms = expansion->terms;
  t->tile = bo1_divide_up (problem->width,
      BO1_MAX (problem->width /
              BO1_MAX (TILE, TILE_RADII * t->sliding.across.radius),
          1));
  t->terms_within = expansion->terms_within;
  t->group_size = (size_t) BO1_LANES << problem->depth;
  t->inner = new_table (t, pool);
  t->outer = new_table (t, pool);
  t->moment = moments ? new_table (t, pool) : NULL;
  if (!t->inner || !t->outer || (moments && !t->moment))
    return false;
  tabulate (t, problem, expansion, spare);

  pass->tables = t;
  pass->window = t->sliding.rows_read;
  pass->strip = t->sliding.strip;
  return true;
}

void *
bo1_expansion_open (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Tables *t = pass->tables;
  const Bo1Problem *problem = &pass->problem;
  const size_t pixels = (size_t) pass->strip * t->tile;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->pass = pass;
  band->input = *input;
  band->index =
      bo1_input_indices (problem, input->guide, 0, pass->window, arena);
  band->plain = bo1_slider_open (&t->sliding, band->index, NULL, arena);
  if (!t->moment)
    band->weighted = bo1_slider_open (&t->sliding, band->index,
        bo1_input_floats (problem, input->value, 1, pass->window, arena),
        arena);
  band->weights = bo1_arena_buffer (arena, pixels, sizeof (double));
  band->values = bo1_arena_buffer (arena, pixels, sizeof (double));
  band->result = bo1_arena_buffer (
      arena, pass->strip * bo1_pitch (problem->width), sizeof (float));
  return band;
}

/* Centres the tile and returns the number of terms that it needs. */
static int
centre_tile (Band *band)
{
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int radius = t->sliding.down.radius, end = band->end;
  uint16_t low = UINT16_MAX, high = 0;

  band->centre = 1 << (problem->depth - 1);
  if (!t->terms_within)
    return t->terms;
  for (int y = BO1_MAX (band->strip.first - radius, 0);
       y < BO1_MIN (band->strip.end + radius, problem->height); y++) {
    const uint16_t *samples = bo1_rows_get (band->index, y);
    for (int x = band->first; x < end; x++) {
      low = BO1_MIN (low, samples[x]);
      high = BO1_MAX (high, samples[x]);
    }
  }
  band->centre = (low + high + 1) / 2;
  return t->terms_within[(int) ceil (
      (band->centre - low) / bo1_level (problem->depth))];
}

static void
add_group (Band *band, int group)
{
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int width = band->width, skip = (band->left - band->first) * BO1_LANES;
  const ptrdiff_t at = (ptrdiff_t) (group * t->group_size + t->group_size / 2) -
      band->centre * BO1_LANES;

  bo1_slider_start (band->plain, t->inner + at, band->strip.first, band->first,
      band->end - band->first);
  if (band->weighted)
    bo1_slider_start (band->weighted, t->inner + at, band->strip.first,
        band->first, band->end - band->first);
  for (int y = band->strip.first; y < band->strip.end; y++) {
    const size_t row = (size_t) (y - band->strip.first) * width;
    const double *plain = bo1_slider_next (band->plain) + skip;
    const double *weighted =
        band->weighted ? bo1_slider_next (band->weighted) + skip : plain;
    const uint16_t *index =
        (const uint16_t *) bo1_rows_get (band->index, y) + band->left;
    problem->dsp->sliding->add_products (
        band->weights + row, plain, t->outer + at, index, width);
    problem->dsp->sliding->add_products (band->values + row, weighted,
        (t->moment ? t->moment : t->outer) + at, index, width);
  }
}

static void
divide_row (const Band *band, int y)
{
  const Bo1Problem *problem = &band->pass->problem;
  const int width = band->width, row = y - band->strip.first;
  const double max = bo1_sample_max (problem->depth);
  const double *weights = band->weights + (size_t) row * width;
  const double *values = band->values + (size_t) row * width;
  const double origin = band->weighted ? 0 : band->centre;
  float *result = band->result + row * bo1_pitch (problem->width) + band->left;

  /* Too few terms can leave a pixel with no weight; it then stays as it is. */
  problem->dsp->convert->to_float (result,
      (const uint8_t *) bo1_rows_get (band->input.value[0], y) +
          band->left * bo1_sample_bytes (problem->depth),
      problem->depth > 8, width);
#pragma omp simd
  for (int x = 0; x < width; x++) {
    double value = origin + values[x] / weights[x];
    value = value > 0 ? value : 0;
    value = value < max ? value : max;
    result[x] =
        (float) (weights[x] > 1e-13 && weights[x] < 1e100 ? value : result[x]);
  }
}

static void
filter_tile (Band *band, int left)
{
  const Tables *t = band->pass->tables;
  const int whole = band->pass->problem.width,
            radius = t->sliding.across.radius;
  const size_t bytes = sizeof (double) * band->pass->strip * t->tile;

  band->left = left;
  band->width = BO1_MIN (t->tile, whole - left);
  band->first = BO1_MAX (left - radius, 0);
  band->end = BO1_MIN (left + t->tile + radius, whole);
  memset (band->weights, 0, bytes);
  memset (band->values, 0, bytes);

  const int groups = bo1_divide_up (centre_tile (band), BO1_LANES);
  for (int group = 0; group < groups && !bo1_stopped (&band->input); group++)
    add_group (band, group);
  for (int y = band->strip.first; y < band->strip.end; y++)
    divide_row (band, y);
}

const void *
bo1_expansion_row (void *opaque, int y)
{
  Band *band = opaque;
  const Tables *t = band->pass->tables;
  const int width = band->pass->problem.width;

  if (bo1_strip_advance (&band->strip, band->pass, y))
    for (int left = 0; left < width; left += t->tile)
      filter_tile (band, left);
  return band->result + (y - band->strip.first) * bo1_pitch (width);
}
