/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The last stage of algorithms/named/gpa_cells.c: each pixel interpolates the
 * coefficients of two polynomials from the four cells around it, and takes
 * their quotient at its own guide. */
#pragma once

#include "dsp/dsp.h"

/* A cell has `terms` coefficients of the divisor, from the lowest power up, and
 * then as many of the dividend. */
typedef struct {
  const float *above, *below; /* rows of cells */
  int terms;                  /* a multiple of 8 */
  int cell;                   /* its width */
  const int16_t *across;      /* as in Bo1Slice */
  int16_t down;
  const float *guide, *value; /* samples */
  float white;                /* the guide is mapped from 0..white to -1..1 */
  /* The divisor of a pixel with no weight to speak of. It keeps its value. */
  float least;
  float *work; /* for two cells */
} Bo1Series;

struct Bo1SeriesDsp {
  void (*sum) (float *dst, const Bo1Series *job, int n);
};
