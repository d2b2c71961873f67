/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whole colours in constant time, on a sparse grid of clustered colours.
 *
 * A grid over x, y and three channels would be nearly empty, since a cell of
 * about sigma-s holds only a few distinct colours. So each cell keeps just
 * those: its pixels are gathered into clusters no wider than sigma-r, each with
 * a mean colour, position and count. A pixel then takes the direct sum over the
 * clusters of the cells around it, in place of their pixels. */
#include "dsp/clusters/clusters.h"
#include "algorithms/clusters_groups.h"
#include "algorithms/common/input.h"
#include "algorithms/common/strip.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* These bound the time for any picture. Clusters narrower than USUAL_RADIUS
 * levels need to be more, in inverse proportion to their area: the colours of a
 * cell mostly lie near a plane. */
#define USUAL_CLUSTERS 24
#define USUAL_RADIUS 12
#define MOST_CLUSTERS 192
#define MOST_REACH 7

/* Of the two spatial sigmas; see holds_floor (). */
#define LEAST_BOX_AREA 60

/* Under a guide, neighbours of one colour can have any values, as in a mask, so
 * errors in their weights show more. Clusters and cells are then this share of
 * their size, the reach is this many sigmas longer, and values this many levels
 * apart are not clustered together. */
#define JOINT_RADIUS 0.8
#define JOINT_CELL 0.75
#define JOINT_REACH 0.2
#define JOINT_VALUES 100

/* The further pixels move, the more the tails of the kernel count: this many
 * sigmas more, for each doubling of sigma-r above that. Cells are then as small
 * as under a guide. */
#define WIDE_REACH 0.45
#define WIDE_SIGMA_R 50

/* From this many clusters around a cell, sorting its pixels pays. */
#define MANY_CLUSTERS 300
#define MANY_PIXELS 128

/* The size of a cell at high quality, in spatial sigmas. */
#define HIGH_CELL 0.7

typedef struct {
  int cell_x, cell_y, rows;
  int reach_x, reach_y; /* in cells */
  int most;             /* clusters in a cell */
  float radius;         /* of a cluster, in samples */
  Bo1ClusterKernel kernel;
  bool quick;      /* it takes sum_quickly */
  float scales[5]; /* for that */
  /* The reach across in each row of cells, which leaves out far corners. */
  int widths[MOST_REACH + 1];
} Tables;

/* A row of cells: where each one's clusters start, then all of them. */
typedef struct {
  int *start;
  Bo1Cluster *clusters;
} CellRow;

/* A row of pixels, as floats. The last two may be NULL. */
typedef struct {
  const float *guide, *values, *weights;
} PixelRow;

typedef struct {
  const Bo1Pass *pass;
  Bo1Input input;
  int columns;
  Bo1Rows *floats, *values, *cells; /* `floats` is the guide */
  PixelRow *rows;                   /* those of one row of cells */
  Bo1CellPixels pixels;             /* of one cell */
  float *distance, *owner, *filtered;
  Bo1Cluster *near;
  Bo1ColorGroups *groups; /* or NULL */
  float *result;
  Bo1Strip strip;
} Band;

static int
plan_axis (Bo1Axis axis, int cell, double reach, float *scale, float *edge)
{
  if (axis.box) {
    *scale = 1 / (float) cell;
    *edge = ((float) bo1_axis_radius (axis) + 0.5f) / (float) cell + 0.5f;
    return BO1_MIN (bo1_divide_up (bo1_axis_radius (axis), cell), MOST_REACH);
  }
  /* A cluster's own extent makes up part of the kernel's width. */
  *scale = (float) (1 /
      sqrt (fmax (axis.sigma * axis.sigma - (cell * cell - 1) / 14.0, 1e-6)));
  return (int) fmin (ceil (reach * axis.sigma / cell - 0.3), MOST_REACH);
}

static int
cell_for (Bo1Axis axis, double sigmas)
{
  return BO1_MAX (
      (int) (axis.sigma * (axis.box ? sigmas / 2 : sigmas) + 0.5), 1);
}

/* Rough weights are no good where faint ones decide, as in a hole. */
static void
plan_quick (Tables *t, const Bo1Problem *problem)
{
  const float unit = sqrtf (BO1_LOG_UNIT / (2 * logf (2)));

  t->quick = problem->quality != BO1_QUALITY_HIGH && !problem->x.box &&
      problem->range.shape == BO1_SHAPE_GAUSSIAN && !problem->fill;
  for (int c = 0; c < 3; c++)
    t->scales[c] = unit * problem->range.scale;
  t->scales[3] = unit * t->kernel.scale_x;
  t->scales[4] = unit * t->kernel.scale_y;
  for (int row = 0; row <= t->reach_y; row++) {
    const double down = row / (t->reach_y + 0.65);
    t->widths[row] = t->quick && t->reach_y > 2
        ? (int) ((t->reach_x + 0.65) * sqrt (1 - down * down))
        : t->reach_x;
  }
}

static bool
plan (Bo1Pass *pass, Bo1Pool *pool)
{
  /* For each quality: a cluster's radius, and the reach, both in sigmas. */
  static const double radius[] = { 1.6, 1.05, 0.42 }, reach[] = { 2, 2.2, 3 };
  const Bo1Problem *problem = &pass->problem;
  const Bo1Quality quality = problem->quality;
  const bool joint = problem->joint;
  const double cell = quality == BO1_QUALITY_HIGH
      ? HIGH_CELL * (problem->sigma_r > WIDE_SIGMA_R ? JOINT_CELL : 1)
      : joint || problem->sigma_r > WIDE_SIGMA_R ? JOINT_CELL
                                                 : 1,
               sigmas = reach[quality] + (joint ? JOINT_REACH : 0) +
      WIDE_REACH * fmax (log2 (problem->sigma_r / WIDE_SIGMA_R), 0);
  Tables *t = bo1_pool_alloc (pool, 1, sizeof *t);

  if (!t)
    return false;
  t->cell_x = BO1_MIN (cell_for (problem->x, cell), problem->width);
  t->cell_y = BO1_MIN (cell_for (problem->y, cell), problem->height);
  t->rows = bo1_divide_up (problem->height, t->cell_y);
  t->radius = (float) (radius[quality] * (joint ? JOINT_RADIUS : 1) *
      bo1_level (problem->depth) *
      fmin (problem->sigma_r, sqrt (20 * problem->sigma_r)));
  const double wanted = USUAL_CLUSTERS *
      pow (USUAL_RADIUS * bo1_level (problem->depth) / t->radius, 2);
  t->most = BO1_MIN (t->cell_x * t->cell_y,
      (int) BO1_CLAMP (wanted, USUAL_CLUSTERS, MOST_CLUSTERS));
  t->kernel.range = &problem->range;
  t->kernel.box = problem->x.box;
  t->reach_x = plan_axis (
      problem->x, t->cell_x, sigmas, &t->kernel.scale_x, &t->kernel.edge_x);
  t->reach_y = plan_axis (
      problem->y, t->cell_y, sigmas, &t->kernel.scale_y, &t->kernel.edge_y);
  plan_quick (t, problem);

  pass->tables = t;
  pass->strip = t->cell_y;
  pass->window = (t->reach_y + 1) * t->cell_y;
  pass->order = t->most;
  pass->cell_size = t->cell_x;
  return true;
}

static CellRow
cell_row (const Band *band, const void *memory)
{
  return (CellRow){ (int *) memory,
    (Bo1Cluster *) ((int *) memory + band->columns + 1) };
}

static void
fetch_rows (Band *band, int row)
{
  const Tables *t = band->pass->tables;
  const int top = row * t->cell_y;
  const int count = BO1_MIN (t->cell_y, band->pass->problem.height - top);

  for (int r = 0; r < count; r++)
    band->rows[r] = (PixelRow){ bo1_rows_get (band->floats, top + r),
      band->values ? bo1_rows_get (band->values, top + r) : NULL,
      band->input.weight ? bo1_rows_get (band->input.weight, top + r) : NULL };
}

BO1_INLINE void
gather_values (
    Band *band, float *dst, const PixelRow *from, int left, int width)
{
  const ptrdiff_t pitch = bo1_pitch (band->pass->problem.width),
                  step = band->pixels.pitch;
  const float *src = from->values + left;
  static const float ones[8] = { 1, 1, 1, 1, 1, 1, 1, 1 };
  const float *weights = from->weights;

  for (int x = 0; x < width; x += 8) {
    memcpy (dst + x, weights ? weights + left + x : ones, sizeof ones);
    for (int c = 0; c < band->pixels.outputs; c++)
      memcpy (dst + (1 + c) * step + x, src + c * pitch + x, sizeof ones);
  }
}

/* Lists a cell's pixels, with their positions. */
static void
gather (Band *band, int column, int row)
{
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int left = column * t->cell_x,
            width = BO1_MIN (t->cell_x, problem->width - left);
  const ptrdiff_t pitch = bo1_pitch (problem->width), step = band->pixels.pitch;
  float *values = band->pixels.values;

  band->pixels.count = 0;
  for (int y = row * t->cell_y;
       y < BO1_MIN ((row + 1) * t->cell_y, problem->height); y++) {
    const PixelRow *from = &band->rows[y - row * t->cell_y];
    const float *src = from->guide + left;
    /* Whole runs of eight are quicker, and the excess is overwritten. */
    for (int x = 0; x < width; x += 8) {
      for (int c = 0; c < 3; c++)
        memcpy (values + c * step + x, src + c * pitch + x, 8 * sizeof *src);
      for (int i = 0; i < 8; i++)
        values[3 * step + x + i] = (float) (left + x + i);
      for (int i = 0; i < 8; i++)
        values[4 * step + x + i] = (float) y;
    }
    if (band->values)
      gather_values (band, values + 5 * step, from, left, width);
    values += width;
    band->pixels.count += width;
  }
}

static void
prepare_quick (Bo1Cluster *cluster, const Band *band)
{
  const Tables *t = band->pass->tables;

  for (int d = 0; d < 5; d++)
    cluster->scaled[d] = cluster->mean[d] * t->scales[d];
  cluster->log_count = cluster->count > 0
      ? BO1_LOG_OF_ONE + BO1_LOG_UNIT * log2f (cluster->count)
      : 0;
  if (!band->values)
    memcpy (cluster->value, cluster->mean, sizeof cluster->value);
}

/* Starts from the first pixel, and adds the one farthest from all so far until
 * none is farther than the radius. Returns the number of clusters. */
static int
cluster_cell (Band *band, Bo1Cluster *clusters)
{
  const Tables *t = band->pass->tables;
  const Bo1Dsp *dsp = band->pass->problem.dsp;
  int count = 0;

  for (int seed = 0; seed >= 0 && count < t->most; count++)
    seed = dsp->clusters->claim_nearest (&band->pixels, seed, count,
        band->distance, band->owner, t->radius * t->radius);
  for (int i = 0; i < count; i++) {
    dsp->clusters->average_cluster (
        &clusters[i], &band->pixels, band->owner, i);
    if (t->quick)
      prepare_quick (&clusters[i], band);
  }
  return count;
}

static void
cluster_row (void *context, int row, void *memory)
{
  Band *band = context;
  const CellRow cells = cell_row (band, memory);

  fetch_rows (band, row);
  cells.start[0] = 0;
  for (int column = 0; column < band->columns; column++) {
    cells.start[column + 1] = cells.start[column];
    if (bo1_stopped (&band->input))
      continue;
    gather (band, column, row);
    cells.start[column + 1] +=
        cluster_cell (band, cells.clusters + cells.start[column]);
  }
}

static void *
open_band (const Bo1Pass *pass, const Bo1Input *input, Bo1Arena *arena)
{
  const Tables *t = pass->tables;
  const ptrdiff_t area = bo1_pitch (t->cell_x * t->cell_y);
  Band *band = bo1_arena_object (arena, sizeof *band);

  *band = (Band){ .pass = pass, .input = *input };
  band->columns = bo1_divide_up (pass->problem.width, t->cell_x);
  band->floats = bo1_input_guide (&pass->problem, input, t->cell_y, arena);
  if (pass->problem.joint || pass->problem.weighted)
    band->values = bo1_input_floats (
        &pass->problem, input->value, pass->problem.outputs, t->cell_y, arena);
  band->cells = bo1_rows_made_by (arena, cluster_row, band,
      (band->columns + 1) * (sizeof (int) + t->most * sizeof (Bo1Cluster)),
      2 * t->reach_y + 1);
  band->pixels = (Bo1CellPixels){ .values = bo1_arena_buffer (
                                      arena, 9 * area, sizeof (float)),
    .pitch = area,
    .outputs = band->values ? pass->problem.outputs : 0 };
  if (pass->problem.joint)
    band->pixels.value_scale =
        t->radius / (float) (JOINT_VALUES * bo1_level (pass->problem.depth));
  band->rows = bo1_arena_buffer (arena, t->cell_y, sizeof *band->rows);
  band->distance = bo1_arena_buffer (arena, area, sizeof (float));
  band->owner = bo1_arena_buffer (arena, area, sizeof (float));
  band->filtered = bo1_arena_buffer (arena, 3 * area, sizeof (float));
  const size_t most_near =
      (size_t) (2 * t->reach_x + 1) * (2 * t->reach_y + 1) * t->most;
  band->near = bo1_arena_buffer (arena, most_near, sizeof (Bo1Cluster));
  if (t->quick && !band->values && t->cell_x * t->cell_y >= MANY_PIXELS)
    band->groups = bo1_color_groups_open (
        pass->problem.dsp, pass->problem.depth, area, most_near, arena);
  band->result = bo1_arena_buffer (
      arena, 3 * bo1_pitch (pass->problem.width) * t->cell_y, sizeof (float));
  return band;
}

static void
filter_cell (
    Band *band, int column, int row, const CellRow *around, int n_around)
{
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;
  const int left = column * t->cell_x,
            width = BO1_MIN (t->cell_x, problem->width - left);
  const ptrdiff_t pitch = bo1_pitch (problem->width);
  const int own = BO1_MIN (row, t->reach_y);
  int count = 0;

  for (int i = 0; i < n_around; i++) {
    const int reach = t->widths[abs (i - own)], *start = around[i].start;
    const int from = start[BO1_MAX (column - reach, 0)];
    const int to = start[BO1_MIN (column + reach + 1, band->columns)];
    memcpy (band->near + count, around[i].clusters + from,
        (to - from) * sizeof *band->near);
    count += to - from;
  }
  gather (band, column, row);
  if (band->groups && count >= MANY_CLUSTERS)
    bo1_color_groups_sum (band->groups, band->filtered, &band->pixels,
        band->near, count, t->scales);
  else if (t->quick)
    problem->dsp->clusters->sum_quickly (
        band->filtered, &band->pixels, band->near, count, t->scales);
  else
    problem->dsp->clusters->sum_clusters (
        band->filtered, &band->pixels, band->near, count, &t->kernel);
  for (int i = 0; i < 3 * (band->strip.end - band->strip.first);
       i += problem->outputs == 1 ? 3 : 1)
    for (int x = 0; x < width; x += 8)
      memcpy (band->result + i * pitch + left + x,
          band->filtered + i % 3 * band->pixels.pitch + i / 3 * width + x,
          8 * sizeof (float));
}

static const void *
row (void *opaque, int y)
{
  Band *band = opaque;
  const Tables *t = band->pass->tables;
  const Bo1Problem *problem = &band->pass->problem;

  if (bo1_strip_advance (&band->strip, band->pass, y)) {
    const int own = y / t->cell_y;
    CellRow around[2 * MOST_REACH + 1];
    int count = 0;

    for (int r = BO1_MAX (own - t->reach_y, 0);
         r <= BO1_MIN (own + t->reach_y, t->rows - 1); r++)
      around[count++] = cell_row (band, bo1_rows_get (band->cells, r));
    fetch_rows (band, own);
    for (int column = 0; column < band->columns && !bo1_stopped (&band->input);
         column++)
      filter_cell (band, column, own, around, count);
  }
  return band->result +
      3 * bo1_pitch (problem->width) * (y - band->strip.first);
}

static double
cost (const Bo1Problem *problem)
{
  const double area =
      problem->x.sigma * problem->y.sigma / (problem->x.box ? 4 : 1);

  return problem->channels == 3
      ? bo1_costs.clusters + bo1_costs.clusters_cell / area
      : INFINITY;
}

/* A cell that is only a few pixels wide cannot follow the edge of a box. */
static bool
holds_floor (const Bo1Problem *problem)
{
  return !problem->x.box ||
      problem->x.sigma * problem->y.sigma >= LEAST_BOX_AREA;
}

const Bo1Method bo1_method_clusters = { .name = "clusters",
  .cost = cost,
  .holds_floor = holds_floor,
  .plan = plan,
  .open = open_band,
  .row = row,
  .whole_colors = true,
  .any_width = true,
  .weighs = true,
  .fills = true };
