/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Weighs each pixel by its alpha and by whether it is a hole, and keeps pixels
 * of no weight as they were. */
#include "filter/weights.h"

#include "dsp/convert/convert.h"

#include <string.h>

typedef struct {
  Bo1Picture alpha;
  atomic_bool *varies;
  Bo1Rows *rows;
} Scan;

static void *
open_scan (const void *job, Bo1Arena *arena)
{
  Scan *scan =
      memcpy (bo1_arena_object (arena, sizeof *scan), job, sizeof *scan);

  scan->rows = bo1_read_luma (scan->alpha, 2, arena);
  return scan;
}

/* A row is even if it equals itself moved by a sample. */
static void
scan_row (void *opaque, int y)
{
  Scan *scan = opaque;
  const Bo1Format *format = &scan->alpha.frame->format;
  const size_t bytes = bo1_sample_bytes (format->depth);

  if (atomic_load (scan->varies))
    return;

  const uint8_t *above = bo1_rows_get (scan->rows, BO1_MAX (y - 1, 0)),
                *row = bo1_rows_get (scan->rows, y);
  if (memcmp (row, above, bytes) != 0 ||
      memcmp (row, row + bytes, (format->width - 1) * bytes) != 0)
    atomic_store (scan->varies, true);
}

Bo1Status
bo1_alpha_varies (const Bo1Request *request, bool *varies)
{
  atomic_bool found = false;

  *varies = false;
  if (!request->extras->alpha)
    return BO1_OK;

  Bo1Frame alpha = *request->extras->alpha;
  alpha.format.scan = BO1_SCAN_PROGRESSIVE;
  const Scan job = { .alpha = { &request->plan->dsp, &alpha, 0 },
    .varies = &found };
  const Bo1Status status = bo1_sweep (request->workspace,
      (Bo1Sweep){ .open = open_scan,
          .row = scan_row,
          .job = &job,
          .bottom = alpha.format.height,
          .strip = 1 },
      request->error);
  *varies = atomic_load (&found);
  return status;
}

typedef struct {
  Bo1Weighing of;
  Bo1Filtered filtered;
  float *values, *alpha, *result;
} Stage;

static Stage *
open_stage (Bo1Weighing weighing, Bo1Arena *arena)
{
  Stage *stage = bo1_arena_object (arena, sizeof *stage);

  stage->of = weighing;
  stage->values = bo1_arena_buffer (arena, weighing.size.width, sizeof (float));
  return stage;
}

/* With `holes`, also leaves the row's values in the stage. */
static void
weigh (const Stage *stage, int y, float *weights, bool holes)
{
  const Bo1Weighing *of = &stage->of;
  const int width = of->size.width;
  const float unit = 1 / (float) bo1_sample_max (of->size.depth),
              *values = stage->values;

  if (of->alpha) {
    of->dsp->convert->to_float (
        weights, bo1_rows_get (of->alpha, y), of->size.depth > 8, width);
    for (int x = 0; x < width; x++)
      weights[x] *= unit;
  } else {
    for (int x = 0; x < width; x++)
      weights[x] = 1;
  }
  if (!holes)
    return;
  of->dsp->convert->to_float (
      stage->values, bo1_rows_get (of->values, y), of->size.depth > 8, width);
#pragma omp simd
  for (int x = 0; x < width; x++)
    weights[x] *= bo1_smaller (values[x], 1);
}

static void
fill_weights (void *context, int y, void *row)
{
  const Stage *stage = context;
  weigh (stage, y, row, stage->of.holes != BO1_HOLES_NONE);
}

Bo1Rows *
bo1_weight_rows (Bo1Weighing weighing, int window, Bo1Arena *arena)
{
  return bo1_rows_made_by (arena, fill_weights, open_stage (weighing, arena),
      weighing.size.width * sizeof (float), window);
}

static const void *
kept_row (void *opaque, int y)
{
  const Stage *stage = opaque;
  const Bo1Weighing *of = &stage->of;
  const int width = of->size.width;
  const float *filtered = stage->filtered.row (stage->filtered.band, y),
              *values = stage->values, *weights = stage->alpha;
  float *result = stage->result;

  if (stage->filtered.fixed) {
    of->dsp->convert->fixed_to_float (
        result, (const int16_t *) filtered, of->size.depth, width);
    filtered = result;
  }
  weigh (stage, y, stage->alpha, of->holes == BO1_HOLES_KEEP);
  if (of->holes != BO1_HOLES_KEEP)
    of->dsp->convert->to_float (
        stage->values, bo1_rows_get (of->values, y), of->size.depth > 8, width);
#pragma omp simd
  for (int x = 0; x < width; x++) {
    const float changed = filtered[x], kept = values[x];
    result[x] = weights[x] > 0 ? changed : kept;
  }
  return result;
}

Bo1Filtered
bo1_keep_weightless (
    Bo1Filtered filtered, Bo1Weighing weighing, Bo1Arena *arena)
{
  Stage *stage = open_stage (weighing, arena);

  stage->filtered = filtered;
  stage->alpha = bo1_arena_buffer (arena, weighing.size.width, sizeof (float));
  stage->result = bo1_arena_buffer (arena, weighing.size.width, sizeof (float));
  return (Bo1Filtered){ .row = kept_row, .band = stage };
}

Bo1Result
bo1_blend_but_holes (
    float *dst, Bo1Result result, const void *base, Bo1Size size)
{
  const float *filtered = result.values;

  for (int x = 0; x < size.width; x++) {
    const float before = (float) bo1_sample (base, x, size.depth > 8);
    const float shown = result.mask ? (float) result.mask[x] / 255 : 1;
    dst[x] = before == 0 && shown > 0
        ? filtered[x]
        : before + result.gain * shown * (filtered[x] - before);
  }
  return bo1_whole_result (dst);
}
