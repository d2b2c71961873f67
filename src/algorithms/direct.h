/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The number formats in which direct.c can sum. */
#pragma once

#include "algorithms/common/stencil.h"

typedef struct Bo1DirectFormat Bo1DirectFormat;

/* A plan. A prepared row has `planes`, bo1_pitch () apart: first the guides,
 * then the values if the format needs them apart. */
typedef struct {
  const Bo1DirectFormat *format;
  int radius_x, radius_y;
  bool fixed; /* as in Bo1Pass */
  /* The format fills in these. */
  const void *tables;
  int taps, planes;
  size_t work_bytes;
} Bo1Direct;

typedef struct {
  const void *const *rows; /* prepared, from -radius_y to radius_y */
  const void *samples[3];  /* of the row itself */
  void *work, *result;
} Bo1DirectRow;

struct Bo1DirectFormat {
  size_t bytes; /* of a prepared value */
  /* These three are as in Bo1Method. */
  bool (*holds_floor) (const Bo1Problem *problem, const Bo1Stencil *stencil);
  double (*cost) (const Bo1Problem *problem, const Bo1Stencil *stencil);
  bool (*plan) (Bo1Direct *direct, const Bo1Problem *problem,
      const Bo1Stencil *stencil, Bo1Pool *pool);
  /* Makes plane p of a row from its samples. */
  void (*prepare) (const Bo1Direct *direct, const Bo1Problem *problem, int p,
      void *plane, const void *samples);
  /* Writes values that are too far from any other to have weight. */
  void (*blank) (void *values, int count);
  void (*sum) (const Bo1Direct *direct, const Bo1Problem *problem,
      const Bo1DirectRow *row);
};

extern const Bo1DirectFormat bo1_direct_bytes, bo1_direct_words;
