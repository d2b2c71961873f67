/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Denoises one component of a picture, row by row. */
#pragma once

#include "denoise/past.h"
#include "denoise/tuning.h"
#include "frame/reader.h"

typedef struct {
  Bo1Picture picture;
  const Bo1Frame *out; /* only to fetch it into the cache */
  int component;
  Bo1Past past, next;     /* with one band they may be the same */
  const int16_t *offsets; /* to take from each row, or NULL */
  Bo1Tuning tuning;
} Bo1PlaneJob;

typedef struct Bo1Plane Bo1Plane;

Bo1Plane *bo1_plane_open (const Bo1PlaneJob *job, Bo1Arena *arena);

/* Returns fixed values, and writes that row of `next`. Call it for rows in
 * order. */
const int16_t *bo1_plane_row (Bo1Plane *plane, int y);

/* That row as floats in sample units, with the bits that fixed values lack. */
const float *bo1_plane_floats (Bo1Plane *plane, int y, const int16_t *row);
