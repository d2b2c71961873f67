/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sigma-s that varies over the frame. The picture is filtered at a few
 * sigmas, into a layer each, and each only where the scale comes near it. Every
 * pixel is a mix of the two layers around its own sigma. */
#pragma once

#include "filter/picture.h"

/* Layer 0 is the smallest; below it lies the unfiltered picture. */
int bo1_scale_layers (double sigma_s);
double bo1_scale_sigma (double sigma_s, int layer);

/* For each scale of 0 to 255, a layer's share of 255 beside those below it. */
typedef struct {
  uint8_t shares[256];
  int first, last; /* the scales whose result it has any part in */
} Bo1ScaleLayer;

void bo1_scale_layer (Bo1ScaleLayer *layer, double sigma_s, int index);

/* The least and greatest scale in each tile. */
typedef struct {
  Bo1Tiles grid;
  uint8_t low[BO1_TILES][BO1_TILES], high[BO1_TILES][BO1_TILES];
} Bo1ScaleRanges;

Bo1Status bo1_scale_ranges (
    Bo1ScaleRanges *ranges, const Bo1Request *request, int field);
void bo1_scale_tiles (
    Bo1Tiles *tiles, const Bo1ScaleRanges *ranges, const Bo1ScaleLayer *layer);

/* The job's shares, over its patch of a component. */
Bo1Rows *bo1_scale_rows (
    const Bo1PictureJob *job, int component, Bo1Arena *arena);

/* Gives its input back. The mixed layers pass through it to be blended. */
extern const Bo1Method bo1_method_unchanged;
