/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The median of a square. Large ones take constant time at 8 bits, after Yang,
 * Tan and Ahuja (2009): box-filter, for each level, whether a pixel is at or
 * below it; the median is the first level whose count reaches half. Deep
 * samples have too many levels for that, so their window keeps one histogram
 * and trades a column of pixels per step (Huang, 1979). */
#include "effects/effects.h"

#include "base/error.h"
#include "dsp/convert/convert.h"
#include "dsp/median/median.h"
#include "filter/frame.h"

#include <string.h>

/* So that a column's counts fit in a byte. */
#define MOST_RADIUS 127

/* Bytes before and after a row of keys. */
#define MARGIN 64

/* Deep samples are also counted in bins of 2^BIN_BITS. */
#define BIN_BITS 6

typedef struct {
  const Bo1Problem *problem;
  Bo1Rows *source, *keys;
  int radius_x, radius_y;
  int top, rows;   /* of the window */
  int ranked_rows; /* that `ranks` is for */
  void *ranks, *found;
  uint8_t *counts;
  size_t count_bytes;
  bool started;
  uint16_t *result;
  float *floats;
} Band;

static bool
is_small (const Band *band)
{
  return BO1_MAX (band->radius_x, band->radius_y) <= BO1_SMALL_RADIUS;
}

static bool
plan_pass (Bo1Pass *pass, Bo1Pool *pool)
{
  pass->fixed = pass->problem.depth == 8;
  pass->window = 2 * bo1_axis_radius (pass->problem.y) + 2;
  pass->order = 1 << pass->problem.depth;
  return true;
}

static void
put_key (void *keys, int x, bool deep, bool largest)
{
  if (deep)
    ((int16_t *) keys)[x] = largest ? INT16_MAX : INT16_MIN;
  else
    ((int8_t *) keys)[x] = largest ? INT8_MAX : INT8_MIN;
}

static void
make_keys (void *context, int y, void *row)
{
  const Band *band = context;
  const int width = band->problem->width;
  const bool deep = band->problem->depth > 8;
  uint8_t *keys = (uint8_t *) row + MARGIN;

  band->problem->dsp->median->to_keys (
      keys, bo1_rows_get (band->source, y), deep, width);
  for (int i = 0; i < 2 * band->radius_x; i++)
    put_key (keys, i % 2 ? width + i / 2 : -1 - i / 2, deep, true);
}

static ptrdiff_t
column_pitch (const Band *band)
{
  return (ptrdiff_t) 16 * (band->problem->width + 2 * band->radius_x + 2);
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Bo1Problem *problem = &pass->problem;
  const size_t bytes =
      (size_t) problem->width * bo1_sample_bytes (problem->depth);
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .problem = problem,
    .source = input->value[0],
    .radius_x = bo1_axis_radius (problem->x),
    .radius_y = bo1_axis_radius (problem->y) };
  band->result = bo1_arena_buffer (arena, problem->width, sizeof *band->result);
  band->floats = bo1_arena_buffer (arena, problem->width, sizeof *band->floats);
  if (is_small (band)) {
    band->keys = bo1_rows_made_by (
        arena, make_keys, band, bytes + 2 * MARGIN, 2 * band->radius_y + 1);
    band->ranks = bo1_arena_buffer (arena, bytes, 1);
    band->found = bo1_arena_buffer (arena, bytes, 1);
  } else {
    /* Deep: a count for each sample and each bin. Else a row of coarse counts
     * and 16 of fine ones; see Bo1Columns. */
    band->count_bytes = problem->depth > 8
        ? sizeof (uint16_t) * (65536 + (65536 >> BIN_BITS))
        : (size_t) 17 * column_pitch (band);
    band->counts = bo1_arena_buffer (arena, band->count_bytes, 1);
  }
  return band;
}

/* If half of the margin's keys in a square are the smallest, rounded up, its
 * middle key is the lower median of the pixels in it. */
static void
balance_margins (const Bo1KeyWindow *job, int width, bool undo)
{
  for (int r = 0; r < job->count; r++) {
    /* The count is odd, so this is a checkerboard. */
    for (int x = r % 2; x < job->radius; x += 2) {
      put_key ((void *) job->rows[r], -1 - x, job->depth > 8, undo);
      put_key ((void *) job->rows[r], width + x, job->depth > 8, undo);
    }
  }
}

static void
select_row (Band *band)
{
  const Bo1MedianDsp *dsp = band->problem->dsp->median;
  const int width = band->problem->width;
  const bool deep = band->problem->depth > 8;
  Bo1KeyWindow job = { .count = band->rows,
    .radius = band->radius_x,
    .depth = band->problem->depth,
    .ranks = band->ranks };

  for (int r = 0; r < job.count; r++)
    job.rows[r] =
        (const uint8_t *) bo1_rows_get (band->keys, band->top + r) + MARGIN;
  for (int x = 0; band->ranked_rows != job.count && x < width; x++) {
    const int rank = bo1_median_rank (x, job.count, job.radius, width);
    if (deep)
      ((uint16_t *) band->ranks)[x] = (uint16_t) rank;
    else
      ((uint8_t *) band->ranks)[x] = (uint8_t) rank;
  }
  band->ranked_rows = job.count;
  if (job.radius && job.radius <= 2 && job.count == 2 * job.radius + 1 &&
      width >= job.count) {
    balance_margins (&job, width, false);
    dsp->sort (band->found, &job, bo1_round_up (width, 64));
    balance_margins (&job, width, true);
  } else {
    dsp->select (band->found, &job, width);
  }
  dsp->from_keys (band->result, band->found, deep, width);
}

static void
count_row (Band *band, int y)
{
  const Bo1MedianDsp *dsp = band->problem->dsp->median;
  const int width = band->problem->width, bottom = band->top + band->rows - 1;
  const Bo1Columns columns = { .coarse =
                                   band->counts + 16 * (band->radius_x + 1),
    .pitch = column_pitch (band) };

  if (band->started)
    dsp->count_below (columns,
        bottom == y + band->radius_y ? bo1_rows_get (band->source, bottom)
                                     : NULL,
        band->top > 0 ? bo1_rows_get (band->source, band->top - 1) : NULL,
        width);
  for (int q = band->top; !band->started && q <= bottom; q++)
    dsp->count_below (columns, bo1_rows_get (band->source, q), NULL, width);
  dsp->find_medians (band->result, columns, band->rows, band->radius_x, width);
}

/* The window ends empty, ready for the next row. */
static void
count_deep_row (Band *band)
{
  const int width = band->problem->width, radius = band->radius_x;
  const uint16_t *rows[2 * MOST_RADIUS + 1] = { NULL };
  uint16_t *counts = (uint16_t *) band->counts, *bins = counts + 65536;
  int bin = 0, below = 0; /* pixels in the bins before it */

  for (int r = 0; r < band->rows; r++)
    rows[r] = bo1_rows_get (band->source, band->top + r);
  for (int x = -radius; x <= width + radius; x++) {
    for (int change = -1; change <= 1; change += 2) {
      const int column = change > 0 ? x + radius : x - radius - 1;
      for (int r = 0; column >= 0 && column < width && r < band->rows; r++) {
        const int sample = rows[r][column];
        counts[sample] += change;
        bins[sample >> BIN_BITS] += change;
        below += sample >> BIN_BITS < bin ? change : 0;
      }
    }
    if (x < 0 || x >= width)
      continue;

    const int rank = bo1_median_rank (x, band->rows, radius, width);
    while (bin > 0 && below >= rank)
      below -= bins[--bin];
    while (below + bins[bin] < rank)
      below += bins[bin++];
    int median = bin << BIN_BITS;
    for (int seen = below + counts[median]; seen < rank;)
      seen += counts[++median];
    band->result[x] = (uint16_t) median;
  }
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Problem *problem = band->problem;

  band->top = BO1_MAX (y - band->radius_y, 0);
  band->rows = BO1_MIN (y + band->radius_y + 1, problem->height) - band->top;
  if (!is_small (band) && !band->started)
    memset (band->counts, 0, band->count_bytes);
  if (is_small (band))
    select_row (band);
  else if (problem->depth > 8)
    count_deep_row (band);
  else
    count_row (band, y);
  band->started = true;
  if (problem->depth == 8)
    return band->result;
  problem->dsp->convert->to_float (
      band->floats, band->result, true, problem->width);
  return band->floats;
}

static Bo1Status
prepare (Bo1Plan *plan, const void *given, Bo1Error *error)
{
  static const Bo1Method method = {
    .name = "median", .plan = plan_pass, .open = open_band, .row = row
  };
  const Bo1Limit radius = { "radius",
    ((const Bo1MedianSettings *) given)->radius, 0, MOST_RADIUS };
  Bo1Settings settings = bo1_default_settings;

  if (bo1_check_limits (&radius, 1, BO1_ERROR_SETTING, error))
    return BO1_ERROR_SETTING;
  settings.sigma_s = radius.value;
  settings.spatial_kernel = BO1_SPATIAL_BOX;
  settings.color_mode = BO1_COLOR_CHANNELS;
  return bo1_filter_prepare (plan, &settings, &method, error);
}

const Bo1Effect bo1_median_effect = {
  .size = sizeof (Bo1Filter), .prepare = prepare, .run = bo1_filter_run
};
