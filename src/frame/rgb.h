/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A picture's colours as R, G and B, in 8-bit levels of full range. */
#pragma once

#include "dsp/convert/convert.h"
#include "frame/reader.h"

/* The matrix from a format's samples. Grey is given as all three components. */
Bo1Mixing bo1_mixing_for (const Bo1Format *format);

/* One row of floats at luma's size, which the caller may overwrite. */
typedef struct {
  float *components[3], *rgb[3];
  Bo1Picture picture;
  Bo1Rows *sources[3];
  Bo1Mixing mixing;
} Bo1RgbRow;

void bo1_rgb_open (Bo1RgbRow *row, Bo1Picture picture, Bo1Arena *arena);
void bo1_rgb_read (Bo1RgbRow *row, int y);
