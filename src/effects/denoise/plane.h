/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Denoises one component of a picture, row by row. */
#pragma once

#include "effects/denoise/tuning.h"
#include "frame/reader.h"

typedef struct {
  Bo1Picture picture;
  const Bo1Frame *out; /* only to fetch it into the cache */
  int component;
  /* Of bo1_plane_past_size (). With one band they may be the same. `past` is
   * NULL at the start of a scene. */
  const uint8_t *past;
  uint8_t *next;
  Bo1Tuning tuning;
} Bo1PlaneJob;

typedef struct Bo1Plane Bo1Plane;

size_t bo1_plane_past_size (Bo1Size size);

/* A past begins with the means, as fixed values. This is a row's bytes. */
size_t bo1_plane_pitch (Bo1Size size);

Bo1Plane *bo1_plane_open (const Bo1PlaneJob *job, Bo1Arena *arena);

/* Returns fixed values, and writes that row of `next`. Call it for rows in
 * order. */
const int16_t *bo1_plane_row (Bo1Plane *plane, int y);

/* That row as floats in sample units, with the bits that fixed values lack. */
const float *bo1_plane_floats (Bo1Plane *plane, int y, const int16_t *row);
