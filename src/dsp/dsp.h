/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of row kernels. It is filled with C, then overwritten by ORC and
 * by each instruction set that the CPU has.
 *
 * Samples are uint8_t at depth 8 and uint16_t above ("deep"). A "fixed" value
 * is a sample scaled to 15 bits: sample << (15 - depth).
 *
 * Rows of samples may lie in the caller's frame, so kernels never go past
 * their end. All other arrays have BO1_SLACK spare bytes, which kernels may
 * read and overwrite, and BO1_ALIGN before them that may be read. */
#pragma once

#include "base/common.h"

/* The most pixel rows that one call sums or slices. */
#define BO1_ROW_BATCH 8

/* The number of levels at the default settings, which kernels specialise. */
#define BO1_USUAL_LEVELS 16

/* Levels in an entry of a table of weights: padded, so that no load straddles
 * two cache lines. */
static inline int
bo1_table_levels (int levels)
{
  return bo1_round_up (levels, 16);
}

/* Sums, for each cell of a row of cells, the table entries of its pixels. */
typedef struct {
  const void *guide[BO1_ROW_BATCH];
  const float *value[BO1_ROW_BATCH]; /* sum_cells only */
  int rows, width;
  bool deep;
  int cell; /* cell c starts at pixel c * cell - cell / 2 */
  int cells;
  int levels; /* a multiple of 8 */
  /* For each (sample >> shift), bo1_table_levels () float weights. For
   * sum_cells_fixed, pairs of int16_t: a weight and a weighted distance. */
  const void *table;
  int shift;
} Bo1CellSum;

/* Interpolates between two rows of cells, each holding a result per level. */
typedef struct {
  const void *guide[BO1_ROW_BATCH];
  int16_t down[BO1_ROW_BATCH]; /* how far towards `below`, of 32768 */
  int rows, width, depth;
  const void *above, *below; /* fixed for slice_fixed, float for slice */
  int levels;                /* entries per cell, a multiple of 8 */
  int steps;                 /* level k is sample k * 2^depth / steps */
  /* Per pixel, padded to a multiple of 32 with the last one's: the cell to
   * its left, and how far it is towards the next, of 32768. */
  const uint16_t *cell;
  const int16_t *across;
  int16_t *work; /* room for 4 * levels values for each of 17 cells */
} Bo1Slice;

typedef enum {
  BO1_SHAPE_GAUSSIAN,    /* exp (-t^2 / 2) */
  BO1_SHAPE_EXPONENTIAL, /* exp (-t) */
  BO1_SHAPE_TUKEY,       /* (1 - t^2 / 5)^2 */
  BO1_SHAPE_TABLE,       /* table[t], interpolated */
} Bo1Shape;

#define BO1_TABLE_SIZE 256

/* A range kernel: its shape at t = scale * distance. */
typedef struct {
  Bo1Shape shape;
  float scale;
  const float *table; /* BO1_TABLE_SIZE entries, and the last one again */
} Bo1Range;

/* Adds a row's pixels to the direct sums of another. A row of
 * floats holds its channels `pitch` apart. */
typedef struct {
  const Bo1Range *range;
  int channels; /* 1 or 3 */
  ptrdiff_t pitch;
  const float *centre, *guide, *value;
  float weight;
  /* Weights, then for each channel weighted values. If `value` is NULL,
   * weighted differences of guide and centre instead. */
  float *sums;
  /* add_gaussian_taps only. If not NULL, the sums of the guide's row, which
   * get the centre's pixels at the same weights. They need BO1_MIRROR_MARGIN
   * floats before and after, to which zero may be added. */
  float *mirror;
} Bo1Tap;

#define BO1_MIRROR_MARGIN 32

typedef struct {
  int row, dx;
  int16_t weight;
} Bo1NearTap;

/* Sums near neighbours in 16 bits. With d a neighbour less the centre, its
 * range weight is table[|d| >> 8] << 8, or without a table
 * max ((32767 >> shift) - d^2, 0) << shift, squared BO1_SQUARINGS times. All
 * products are of 32768. Values are not negative, except INT16_MIN for no
 * neighbour. */
#define BO1_SQUARINGS 5
typedef struct {
  const int16_t *const *rows;
  const int16_t *centre;
  const Bo1NearTap *taps;
  int count, shift;
  int boost;            /* the sum of distances is of d << boost */
  const uint8_t *table; /* 16 entries below 128, with 0 beyond them */
} Bo1NearSum;

/* gain * (min (t, 1) + ln (max (t, 1))), where t = scale * (sample - black) */
typedef struct {
  float black, scale, gain;
} Bo1Curve;

/* R, G and B from three components and a constant. */
typedef struct {
  float matrix[3][4];
  bool fresh; /* take the new colours at once */
} Bo1Mixing;

/* Terms that a sliding filter carries side by side. */
#define BO1_LANES 8
#define BO1_COSINES 2

/* A window of 2 * radius + 1 pixels: a constant plus cosines. */
typedef struct {
  int radius;
  int cosines; /* 0 or BO1_COSINES */
  double constant;
  double gain[BO1_COSINES];
  double spring[BO1_COSINES]; /* 4 sin^2 (half the angular frequency) */
} Bo1Window;

/* A row that enters or leaves a window: pixel x stands for the lanes
 * table[index[x]], times scale[x] if that is not NULL. */
typedef struct {
  const double *table;
  const uint16_t *index;
  const float *scale;
} Bo1LaneRow;

/* For each column, a count per bin; then, `with_values`, a sum per bin. Without
 * them, bin i holds the value i. */
typedef struct {
  const int32_t *columns;
  int bins; /* 256 at most */
  bool with_values;
  int radius;
} Bo1Histograms;

/* A reading of a summed-area table of BO1_LANES terms. */
typedef struct {
  const double *row;
  int dx;
  double weight;
} Bo1Corner;

/* Three channels, then x and y; each `pitch` after the one before. */
typedef struct {
  float *values;
  ptrdiff_t pitch;
  int count;
} Bo1CellPixels;

typedef struct {
  float mean[5];
  float count;
} Bo1Cluster;

/* Scaled distances are in sigmas, or for a box in cells; a box fades over the
 * last cell before its edge. */
typedef struct {
  const Bo1Range *range;
  bool box;
  float scale_x, scale_y, edge_x, edge_y;
} Bo1ClusterKernel;

typedef struct {
  const char *name;

  /* Cells. A float cell is its levels' weights, then their weighted values;
   * sum_cells adds to them, while sum_cells_fixed overwrites. */
  void (*sum_cells) (const Bo1CellSum *job, float *cells);
  void (*sum_cells_fixed) (const Bo1CellSum *job, int16_t *cells);
  /* Adds fixed cells to float ones, whose values are level + scale * distance.
   */
  void (*widen_cells) (float *cells, const int16_t *pairs, const float *level,
      float scale, int levels, int n_cells);
  /* dst = weighted value / weight, or `level` where there is no weight. */
  void (*divide) (float *dst, const float *cells, const float *level,
      int levels, int n_cells);
  /* dst = level + scale * weighted distance / weight, within 0 and 32767. */
  void (*divide_fixed) (int16_t *dst, const int16_t *pairs,
      const int16_t *level, float scale, int n);
  void (*slice) (const Bo1Slice *job, float *dst, ptrdiff_t pitch);
  void (*slice_fixed) (const Bo1Slice *job, int16_t *dst, ptrdiff_t pitch);

  /* dst = the sum of taps[i] * src[i]; fixed taps are of 32768. */
  void (*fir) (float *dst, const float *const *src, const float *taps,
      int n_taps, int n);
  void (*fir_fixed) (int16_t *dst, const int16_t *const *src,
      const int16_t *taps, int n_taps, int n);

  /* Neighbour dx has the spatial weight tap->weight * 2^logarithms[dx]; as part
   * of an exponent, that costs no operation. The second is only for one channel
   * with no `value` and a Gaussian. */
  void (*add_taps) (
      const Bo1Tap *tap, const float *logarithms, int radius, int n);
  void (*add_gaussian_taps) (
      const Bo1Tap *tap, const float *logarithms, int radius, int n);
  void (*sum_near) (
      const Bo1NearSum *job, int16_t *weights, int16_t *distances, int n);
  /* dst = fixed sample * gain / 32768 */
  void (*scale_fixed) (
      int16_t *dst, const void *samples, int depth, int16_t gain, int n);
  /* dst = fixed sample + scale * distance / weight */
  void (*move_fixed) (int16_t *dst, const void *samples, int depth,
      const int16_t *weights, const int16_t *distances, float scale, int n);

  /* These work on two rows, one after the other in memory, which halves the
   * traffic of `state` and hides the wait for each step's result. `state`
   * holds 1 + 2 * cosines sets of lanes per column. */
  void (*slide_down) (const Bo1Window *window, const Bo1LaneRow enter[2],
      const Bo1LaneRow leave[2], double *state, double *dst, int n);
  void (*slide_across) (
      const Bo1Window *window, const double *src, double *dst, int n);
  /* sums[x] += lanes[x] . table[index[x]] */
  void (*add_products) (double *sums, const double *lanes, const double *table,
      const uint16_t *index, int n);

  /* dst = the mean of each pixel's box, weighted by table[guide][bin]. */
  void (*weigh_histograms) (float *dst, const Bo1Histograms *histograms,
      const float *table, const uint8_t *guide, int n);
  /* The next row, n + 1 wide, of a table of the pixels from `low` to `high`. */
  void (*integrate) (double *dst, const double *above, const Bo1LaneRow *row,
      int low, int high, int n);
  /* For pixels from `low` to `high`, sums += their lanes . those of an even
   * number of corners. */
  void (*sum_corners) (double *sums, const Bo1Corner *corners, int count,
      const Bo1LaneRow *row, int low, int high, int n);

  /* A column is 256 counts: of its pixels at or below each level. Either row
   * may be NULL. */
  void (*count_below) (
      uint8_t *columns, const uint8_t *gained, const uint8_t *lost, int n);
  /* The lower median of each window of columns that hold `rows` pixels each. */
  void (*find_medians) (
      uint16_t *dst, const uint8_t *columns, int rows, int radius, int n);

  /* Gives cluster `number` the pixels that are nearer to pixel `seed` than to
   * earlier seeds. Returns the pixel farthest from all, or -1 if no squared
   * distance exceeds `limit`. */
  int (*claim_nearest) (const Bo1CellPixels *pixels, int seed, int number,
      float *distance, float *owner, float limit);
  void (*average_cluster) (Bo1Cluster *cluster, const Bo1CellPixels *pixels,
      const float *owner, int number);
  /* `dst` has three channels, at the pitch of the pixels. */
  void (*sum_clusters) (float *dst, const Bo1CellPixels *pixels,
      const Bo1Cluster *clusters, int count, const Bo1ClusterKernel *kernel);

  /* The means of blocks `block` wide, over 1 to 4 rows. `columns` is room for
   * a float per pixel of whole blocks. */
  void (*average_blocks) (float *means, float *columns, const void *const *rows,
      int count, bool deep, int block, int width);
  /* Moves `rgb` towards the components' colours. */
  void (*follow_colours) (float *const rgb[3], const float *const components[3],
      const Bo1Mixing *mixing, int n);
  /* From 0 to 1. */
  void (*score_skin) (float *score, const float *const rgb[3], int n);

  /* Conversions */
  void (*bend) (
      void *dst, const void *samples, const Bo1Curve *curve, int depth, int n);
  void (*to_float) (float *dst, const void *samples, bool deep, int n);
  void (*to_index) (
      uint16_t *dst, const void *samples, bool deep, int shift, int n);
  void (*from_float) (void *samples, const float *src, int depth, int n);
  void (*from_fixed) (void *samples, const int16_t *src, int depth, int n);
  /* Rounds down, so that rounding the result rounds the original. */
  void (*float_to_fixed) (int16_t *dst, const float *src, int depth, int n);
  void (*fixed_to_float) (float *dst, const int16_t *src, int depth, int n);
  /* The weights are of 32768. */
  void (*luma) (void *dst, const void *const rgb[3], const int weights[3],
      bool deep, int n);
  /* dst = samples + after - before */
  void (*add_change) (float *dst, const void *samples, const float *after,
      const void *before, bool deep, int n);

  /* dst = in + gain * mask / 255 * (out - in). `mask` may be NULL. */
  void (*blend_fixed) (uint8_t *dst, const uint8_t *in, const int16_t *out,
      float gain, const uint8_t *mask, int n);
  void (*blend) (float *dst, const float *in, const float *out, float gain,
      const uint8_t *mask, int n);

  /* One component of n packed units of `step` bytes, 2 to 4. Inserting copies
   * the rest of each unit from `src`, which may be `dst`. */
  void (*extract) (
      uint8_t *dst, const uint8_t *src, int step, int offset, int n);
  void (*insert) (uint8_t *dst, const uint8_t *src, const uint8_t *samples,
      int step, int offset, int n);
  void (*extract_three) (uint8_t *dst, const uint8_t *src, int offset, int n);
  void (*insert_three) (uint8_t *dst, const uint8_t *src,
      const uint8_t *samples, int offset, int n);
  /* The same for 16-bit words, in units of 2 or 4 bytes. */
  void (*extract_deep) (uint16_t *dst, const uint16_t *src, int step,
      int offset, int shift, int max, int n);
  void (*insert_deep) (uint16_t *dst, const uint16_t *src,
      const uint16_t *samples, int step, int offset, int shift, int n);
} Bo1Dsp;

/* Fills the table for this CPU, up to the instruction set `cap` ("c", "avx2",
 * "avx512", "neon"; NULL or "" for no cap). False if `cap` is none of them. */
bool bo1_dsp_init (Bo1Dsp *dsp, const char *cap);
