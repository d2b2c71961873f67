/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For src/light: making a bilateral grid of corrections from a thumbnail, and
 * looking pixels up in it. */
#pragma once

#include "dsp/dsp.h"

/* A node of the grid has this many levels, so many 8-bit steps apart. */
#define BO1_GRID_LEVELS 16
#define BO1_GRID_STEP 16
/* Pixels of the thumbnail from one node to the next. */
#define BO1_GRID_CELL 4

/* The weight of the pixel that starts this far from a node. */
static inline float
bo1_grid_tent (int offset)
{
  return (float) (BO1_GRID_CELL - BO1_MAX (offset, -1 - offset)) - 0.5f;
}

/* A node's sums over the pixels near it, each weighted by its likeness to the
 * level. The person gets the person's gain, and skin the person's tint. The key
 * is the brightness that limits the gain. */
typedef struct {
  float weight[BO1_GRID_LEVELS], person[BO1_GRID_LEVELS], skin[BO1_GRID_LEVELS],
      luma[BO1_GRID_LEVELS], key[BO1_GRID_LEVELS];
} Bo1GridSums;

/* A row of the thumbnail. Luma is from 0 to 255. */
typedef struct {
  const float *visible, *person, *skin, *luma, *key;
  const float (*likeness)[BO1_GRID_LEVELS]; /* for each luma */
} Bo1GridRow;

/* With k the key less the haze, the curve is gain * k up to `knee`. For d
 * beyond the knee it adds gain * d / (1 + bend * d). */
typedef struct {
  float gain, knee, bend;
  float dimming; /* multiplies all of that */
  float saturation;
  float tint[3]; /* for each component, as a share of luma */
} Bo1GridLight;

/* The tables of a node: the gain less 1; how far the mean luma lies from the
 * level; the gain of colour less 1; and luma's share in each colour. */
enum {
  BO1_GAIN,
  BO1_RESIDUE,
  BO1_COLOR_GAIN,
  BO1_FROM_LUMA,
  BO1_TABLES = BO1_FROM_LUMA + 3
};

typedef struct {
  Bo1GridLight room, person;
  float haze, top;             /* a key above the top stays as it is */
  float keys[BO1_GRID_LEVELS]; /* of grey at each level */
  const float *hdr;            /* the signal of each key up to 256, or NULL */
  bool is_rgb;                 /* so its colours hold luma too */
  float low[BO1_TABLES], scale[BO1_TABLES]; /* from values to bytes */
} Bo1GridRules;

/* One table, for the nodes of a row. A byte b stands for low + b * range / 256.
 * Gains are of BO1_UNIT_GAIN, and residues are fixed values. */
typedef struct {
  const uint8_t *nodes;
  int16_t low, range;
} Bo1GridTable;

#define BO1_UNIT_GAIN 4096

/* Rows of fixed values. With y = luma + residue - floor, luma becomes
 * luma - haze + gain * y. A colour c becomes c + gain * (c - zero) + share * y,
 * where R, G and B first lose the haze. */
typedef struct {
  Bo1GridTable tables[BO1_TABLES];
  const int *left_node;  /* for each 8 pixels, in bytes */
  const int16_t *across; /* for each pixel, the right node's share of 32768 */
  const int16_t *luma;
  int16_t floor, haze, zero;
  int16_t rounding; /* the largest residue that counts */
} Bo1GridLookup;

struct Bo1LightDsp {
  /* Sums n pixels, with tent weights, into the nodes on both sides of them. */
  void (*splat) (Bo1GridSums *nodes, const Bo1GridRow *row, int n);
  /* The tables of n nodes lie `pitch` bytes apart. */
  void (*tabulate) (uint8_t *tables, ptrdiff_t pitch, const Bo1GridSums *nodes,
      const Bo1GridRules *rules, int n);
  /* The share of `to` is of 256. */
  void (*mix) (
      uint8_t *dst, const uint8_t *from, const uint8_t *to, int share, int n);
  /* The means of n pairs. */
  void (*halve) (int16_t *dst, const int16_t *src, int n);
  void (*relight_luma) (int16_t *dst, const Bo1GridLookup *lookup, int n);
  /* In place: Cb and Cr, which are numbers 1 and 2; or R, G and B. */
  void (*relight_chroma) (
      int16_t *const rows[3], const Bo1GridLookup *lookup, int n);
  void (*relight_rgb) (
      int16_t *const rows[3], const Bo1GridLookup *lookup, int n);
};
