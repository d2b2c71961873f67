/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Motion estimation: where each part of a picture was in its past. */
#pragma once

#include "denoise/past.h"
#include "denoise/tuning.h"
#include "dsp/motion/motion.h"
#include "frame/reader.h"
#include "plan/workspace.h"

/* Steps of a vector in one pixel. */
#define BO1_SUBPIXELS 16

typedef struct {
  int16_t x, y;
} Bo1Vector;

/* A vector for each corner of the tiles that cover a picture, row by row. */
typedef struct {
  Bo1Vector *vectors;
  int columns, rows;
} Bo1Flow;

static inline Bo1Flow
bo1_flow_for (Bo1Size size)
{
  return (Bo1Flow){ .columns = bo1_divide_up (size.width, BO1_TILE) + 1,
    .rows = bo1_divide_up (size.height, BO1_TILE) + 1 };
}

static inline size_t
bo1_flow_size (Bo1Flow flow)
{
  return sizeof *flow.vectors * flow.columns * flow.rows;
}

static inline bool
bo1_vector_moves (Bo1Vector vector)
{
  return vector.x | vector.y;
}

/* A difference between vectors that is as slight as `steps` is at 360p. */
static inline int
bo1_flow_tolerance (Bo1Flow flow, int steps)
{
  return steps * BO1_MAX (BO1_MIN (flow.columns, flow.rows), 24) / 24;
}

/* The most that four vectors differ by along either axis, and their mean. */
static inline int
bo1_vectors_spread (const Bo1Vector vectors[4], Bo1Vector *mean)
{
  Bo1Vector low = vectors[0], high = low;
  int x = 0, y = 0;

  for (const Bo1Vector *v = vectors; v < vectors + 4; v++) {
    low = (Bo1Vector){ BO1_MIN (low.x, v->x), BO1_MIN (low.y, v->y) };
    high = (Bo1Vector){ BO1_MAX (high.x, v->x), BO1_MAX (high.y, v->y) };
    x += v->x;
    y += v->y;
  }
  *mean = (Bo1Vector){ (int16_t) ((x + (x < 0 ? -2 : 2)) / 4),
    (int16_t) ((y + (y < 0 ? -2 : 2)) / 4) };
  return BO1_MAX (high.x - low.x, high.y - low.y);
}

typedef struct {
  Bo1Picture picture;
  int component; /* of full size */
  Bo1Past past;
  const Bo1Tuning *tuning;
  float grain;
  Bo1Shift pan;       /* a guess for the whole picture */
  bool is_coarse;     /* only every other corner is searched, each way */
  Bo1Flow last, flow; /* of the picture before, and the result */
} Bo1Search;

/* The picture is at least a tile each way. */
Bo1Status bo1_search (
    const Bo1Search *search, Bo1Workspace *workspace, Bo1Error *error);
