/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The one small copy of a frame, from which the rest of the analysis works. */
#pragma once

#include "plan/blocks.h"

/* Planes with a float for each block. Levels are those of 8-bit sRGB, whatever
 * the frame's format. What is transparent is black. */
typedef struct {
  Bo1Blocks blocks;
  /* In the frame's own samples, scaled to 8 bits; and of the frame before. */
  float *luma, *last_luma;
  /* These are NULL in a thumbnail without colours. */
  float *rgb[3], *last_rgb[3], *level;
  float *visible;  /* 0 where the frame is transparent, else 1 */
  float *spare[3]; /* one after the other, so also room for one long plane */
} Bo1Thumbnail;

typedef struct {
  float red, green, blue;
} Bo1Color;

static inline float
bo1_color_level (Bo1Color color)
{
  return 0.299f * color.red + 0.587f * color.green + 0.114f * color.blue;
}

static inline Bo1Color
bo1_thumbnail_color (const Bo1Thumbnail *thumbnail, int i)
{
  return (Bo1Color){ thumbnail->rgb[0][i], thumbnail->rgb[1][i],
    thumbnail->rgb[2][i] };
}

static inline int
bo1_thumbnail_size (const Bo1Thumbnail *thumbnail)
{
  return thumbnail->blocks.width * thumbnail->blocks.height;
}

/* No side of a thumbnail is longer. */
#define BO1_WIDEST_THUMBNAIL 256

/* Takes its planes from a block, as bo1_take () does. */
void bo1_thumbnail_lay_out (Bo1Thumbnail *thumbnail, const Bo1Format *format,
    bool with_colors, uint8_t *memory, size_t *used);

/* From the request's input and alpha. */
Bo1Status bo1_thumbnail_update (
    Bo1Thumbnail *thumbnail, const Bo1Request *request);
