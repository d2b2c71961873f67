/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sigma-s that varies over the frame. */
#include "filter/scale.h"

#include "algorithms/common/input.h"
#include "dsp/curve/curve.h"
#include "frame/resample.h"

#include <math.h>
#include <string.h>

/* Between layers, and the smallest that the lowest may be. */
#define RATIO 3.0
#define LEAST_SIGMA 0.8

int
bo1_scale_layers (double sigma_s)
{
  return 1 +
      (int) fmax (
          log (fmax (sigma_s, LEAST_SIGMA) / LEAST_SIGMA) / log (RATIO), 0);
}

double
bo1_scale_sigma (double sigma_s, int layer)
{
  return layer < 0
      ? 0
      : sigma_s / pow (RATIO, bo1_scale_layers (sigma_s) - 1 - layer);
}

/* On photos, the filter's effect grows about evenly with this: not at all until
 * the kernel reaches the next pixel, and then with the logarithm of sigma. */
static double
effect_of (double sigma)
{
  return log1p (fmax (sigma - 0.3, 0) / 0.35) + 1e-3 * sigma;
}

void
bo1_scale_layer (Bo1ScaleLayer *layer, double sigma_s, int index)
{
  const double below = bo1_scale_sigma (sigma_s, index - 1),
               own = bo1_scale_sigma (sigma_s, index);

  for (int scale = 0; scale < 256; scale++) {
    const double share =
        (effect_of (sigma_s * scale / 255) - effect_of (below)) /
        (effect_of (own) - effect_of (below));
    layer->shares[scale] = (uint8_t) lrint (255 * BO1_CLAMP (share, 0, 1));
  }
  for (layer->first = 0; layer->first < 255 && !layer->shares[layer->first];)
    layer->first++;
  layer->last = (int) (255 * RATIO * own / sigma_s - 1e-6);
}

static Bo1Rows *
read_scale (
    const Bo1Request *request, int field, int component, Bo1Arena *arena)
{
  const Bo1Format *format = &request->plan->format;
  Bo1Size size = bo1_component_size (format, component, field);

  size.depth = 8;
  return bo1_read_companion (&request->plan->dsp, request->extras->scale,
      BO1_LUMA, format, field, size, true, 1, arena);
}

typedef struct {
  Bo1ScaleRanges *ranges;
  const Bo1Request *request;
  int field;
  Bo1Rows *rows;
  uint8_t *low, *high; /* of each column */
} Scan;

static void *
open_scan (const void *job, Bo1Arena *arena)
{
  Scan *scan =
      memcpy (bo1_arena_object (arena, sizeof *scan), job, sizeof *scan);

  scan->rows = read_scale (scan->request, scan->field, 0, arena);
  scan->low = bo1_arena_buffer (arena, scan->request->plan->format.width, 1);
  scan->high = bo1_arena_buffer (arena, scan->request->plan->format.width, 1);
  return scan;
}

static void
scan_tiles (void *opaque, int index)
{
  const Scan *scan = opaque;
  const Bo1Format *format = &scan->request->plan->format;
  const Bo1Tiles *grid = &scan->ranges->grid;
  const int width = format->width, rows = grid->height / bo1_fields (format);
  /* Chroma reads the scale between rows and columns, so a tile looks one
   * further. */
  const int end = BO1_MIN ((index + 1) * rows + 1,
      bo1_component_size (format, 0, scan->field).height);
  uint8_t *low = memset (scan->low, 255, width),
          *high = memset (scan->high, 0, width);

  for (int y = BO1_MAX (index * rows - 1, 0); y < end; y++) {
    const uint8_t *row = bo1_rows_get (scan->rows, y);
#pragma omp simd
    for (int x = 0; x < width; x++) {
      const uint8_t value = row[x], least = low[x], most = high[x];
      low[x] = BO1_MIN (least, value);
      high[x] = BO1_MAX (most, value);
    }
  }
  for (int tile = 0; tile * grid->width < width; tile++) {
    uint8_t least = 255, most = 0;
    for (int x = BO1_MAX (tile * grid->width - 1, 0);
         x < BO1_MIN ((tile + 1) * grid->width + 1, width); x++) {
      least = BO1_MIN (least, low[x]);
      most = BO1_MAX (most, high[x]);
    }
    scan->ranges->low[index][tile] = least;
    scan->ranges->high[index][tile] = most;
  }
}

Bo1Status
bo1_scale_ranges (Bo1ScaleRanges *ranges, const Bo1Request *request, int field)
{
  const Scan job = { .ranges = ranges, .request = request, .field = field };

  bo1_tiles_show_all (&ranges->grid, &request->plan->format);
  return bo1_sweep (request->workspace,
      (Bo1Sweep){ .open = open_scan,
          .row = scan_tiles,
          .job = &job,
          .bottom =
              bo1_divide_up (request->plan->format.height, ranges->grid.height),
          .strip = 1 },
      request->error);
}

void
bo1_scale_tiles (
    Bo1Tiles *tiles, const Bo1ScaleRanges *ranges, const Bo1ScaleLayer *layer)
{
  *tiles = ranges->grid;
  for (int y = 0; y < BO1_TILES; y++)
    for (int x = 0; x < BO1_TILES && ranges->grid.shown[y] >> x; x++)
      if (ranges->high[y][x] < layer->first || ranges->low[y][x] > layer->last)
        tiles->shown[y] &= ~((uint64_t) 1 << x);
}

typedef struct {
  const Bo1PictureJob *job;
  Bo1Rows *scale;
  int left, width;
} Shares;

static void
look_up_shares (void *context, int y, void *row)
{
  const Shares *shares = context;

  shares->job->request->plan->dsp.curve->look_up (row,
      (const uint8_t *) bo1_rows_get (shares->scale, y) + shares->left,
      shares->job->shares, shares->width);
}

Bo1Rows *
bo1_scale_rows (const Bo1PictureJob *job, int component, Bo1Arena *arena)
{
  const int sub = job->out->format.component[component].sub_x;
  Shares *shares = bo1_arena_object (arena, sizeof *shares);

  *shares = (Shares){ .job = job,
    .scale = read_scale (job->request, job->field, component, arena),
    .left = job->patch.left >> sub,
    .width = (job->patch.right - job->patch.left + sub) >> sub };
  return bo1_rows_made_by (arena, look_up_shares, shares, shares->width, 1);
}

static bool
plan_unchanged (Bo1Pass *pass, Bo1Pool *pool)
{
  return true;
}

static void *
open_unchanged (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  return bo1_input_floats (&pass->problem, input->value, 1, 1, arena);
}

static const void *
unchanged_row (void *rows, int y)
{
  return bo1_rows_get (rows, y);
}

const Bo1Method bo1_method_unchanged = { .name = "none",
  .plan = plan_unchanged,
  .open = open_unchanged,
  .row = unchanged_row,
  .any_width = true,
  .weighs = true,
  .fills = true };
