/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The four stages of Yang's method, in the numbers that the rules chose. */
#pragma once

#include "algorithms/yang_tables.h"
#include "dsp/slice/slice.h"

/* Spare `words`, for a stage that looks back from the first. */
#define BO1_YANG_MARGIN 32

/* What the stages of one band work with. */
typedef struct {
  const Bo1Problem *problem;
  const Bo1YangTables *tables;
  void *whole;      /* a row of cells between two stages */
  float *quotients; /* results before they become words */
  int16_t *words;   /* results before they become bytes */
  void *own;        /* what `open` gave */
  int y;            /* the first row that is being sliced */
} Bo1YangWork;

typedef struct {
  /* Lays out anything else that the stages need. May be NULL. */
  void *(*open) (const Bo1Problem *problem, const Bo1YangTables *tables,
      const Bo1Input *input, Bo1Arena *arena);
  /* 1. Sums some rows of pixels into a row of cells. */
  void (*sum) (const Bo1YangWork *work, const Bo1CellSum *job, void *cells);
  /* 2. Sums `bytes` of `count` rows of cells, times the taps from `first` on.
   */
  void (*blur) (const Bo1YangWork *work, void *dst, const void *const *rows,
      const Bo1Taps *taps, int first, int count, size_t bytes);
  /* 3. Makes the results of the cells in `whole`. */
  void (*divide) (const Bo1YangWork *work, void *dst, int cells);
  /* 4. Interpolates rows of pixels, bo1_pitch () apart, from two of results. */
  void (*slice) (const Bo1YangWork *work, const Bo1Slice *job, void *dst);

  /* `sum` adds to cells, so they start empty; else it overwrites them. */
  bool adds;
  /* It takes the guide and floats of the values; else only the samples. */
  bool takes_floats;
  /* Of one level of a cell, of its result, and of a pixel that comes out. */
  size_t cell_bytes, result_bytes, pixel_bytes;
} Bo1YangStages;

Bo1YangStages bo1_yang_stages (const Bo1YangRules *rules);
