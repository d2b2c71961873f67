/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The layers of a small convolutional network, in floats. For
 * models/network.c. */
#pragma once

#include "dsp/dsp.h"

/* A pixel's channels are padded with zeros to a multiple of this. */
#define BO1_CHANNEL_UNIT 8
/* A convolution's weights are kept in groups of this many output channels. */
#define BO1_CHANNEL_GROUP 16

/* Rows of pixels, each with its channels side by side. */
typedef struct {
  float *data;
  int width, height, channels;
  int pitch; /* floats from one pixel to the next */
} Bo1Image;

typedef struct {
  Bo1Image in, out;
  Bo1Image other; /* a second operand, or one with no channels */
  int window, stride;
  int before; /* pixels of zeros above and left of the input */
  const float *weights, *bias;
  const float *slopes; /* multiply negative results, for each channel */
  float least;         /* of the results of `depthwise` */
  const float *zeros;  /* as many as a row of the input has */
} Bo1LayerJob;

struct Bo1LayersDsp {
  /* A convolution, plus `other`, which may have fewer channels, and then the
   * slopes. The window stays inside the input, which is not padded if the
   * window is larger than 1. Weights go by group, then row, column and channel
   * of the window, then output channel. */
  void (*convolve) (const Bo1LayerJob *job);
  /* A 3x3 or 5x5 convolution of each channel alone. Weights go by row and
   * column of the window, then channel. */
  void (*depthwise) (const Bo1LayerJob *job);
  /* The largest of each 2x2 pixels. */
  void (*pool) (const Bo1LayerJob *job);
  /* Bilinear, to twice the width and height. */
  void (*resize) (const Bo1LayerJob *job);
  /* Of each channel, as one pixel. */
  void (*mean) (const Bo1LayerJob *job);
  void (*add) (const Bo1LayerJob *job);
  /* Each pixel by the one pixel of `other`. */
  void (*multiply) (const Bo1LayerJob *job);
  void (*logistic) (const Bo1LayerJob *job);
  /* x * clamp (x + 3, 0, 6) / 6, in place */
  void (*hard_swish) (float *values, int n);
};
