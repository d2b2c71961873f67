/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* MediaPipe's models, as tables that embed.py makes at build time, and
 * running them. */
#pragma once

#include "dsp/dsp.h"

#define BO1_MOST_OUTPUTS 4

typedef struct {
  int rank;
  size_t shape[4];
  int first_weight; /* -1 unless it is a constant */
} Bo1Tensor;

typedef enum {
  BO1_LAYER_ADD,
  BO1_LAYER_CONVOLVE,
  BO1_LAYER_DEPTHWISE,
  BO1_LAYER_HARD_SWISH,
  BO1_LAYER_LOGISTIC,
  BO1_LAYER_MEAN,     /* of each channel */
  BO1_LAYER_MULTIPLY, /* by a factor for each channel */
  BO1_LAYER_PAD,      /* with channels of zeros */
  BO1_LAYER_POOL,
  BO1_LAYER_PRELU,
  BO1_LAYER_RELU,
  BO1_LAYER_RESIZE, /* bilinear, to twice the size */
} Bo1LayerKind;

typedef struct {
  Bo1LayerKind kind;
  int n_inputs, inputs[3], output; /* tensors */
  bool same;                       /* the edges are padded to keep the size */
  int stride, window;
} Bo1Layer;

/* Tensor 0 is the input: an image of RGB pixels. */
typedef struct {
  const uint16_t *weights; /* half floats */
  const Bo1Tensor *tensors;
  const Bo1Layer *layers;
  int n_weights, n_tensors, n_layers, n_outputs;
  int outputs[BO1_MOST_OUTPUTS];
} Bo1NetworkModel;

extern const Bo1NetworkModel bo1_detector_model, bo1_mesh_model,
    bo1_segmenter_model;

typedef struct Bo1NetworkStep Bo1NetworkStep;

typedef struct {
  float *input, *outputs[BO1_MOST_OUTPUTS];
  int width, height; /* of the input */
  int input_pitch;   /* floats from one row to the next */
  const Bo1NetworkModel *model;
  Bo1NetworkStep *steps;
  int n_steps;
} Bo1Network;

/* False if out of memory. It takes the layers in the order and sizes that these
 * models have them, and is no general interpreter. */
bool bo1_network_init (
    Bo1Network *network, const Bo1NetworkModel *model, Bo1Pool *pool);
/* Swaps the width and height of every image, which a network of convolutions
 * allows. The input must then be filled anew. */
void bo1_network_transpose (Bo1Network *network);
/* Runs on the calling thread alone, so the result is always the same. */
void bo1_network_run (const Bo1Network *network, const Bo1Dsp *dsp);
