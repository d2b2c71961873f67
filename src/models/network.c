/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a model with the kernels of dsp/layers. A convolution takes in the pad,
 * the addition and the activation that follow it, so a model becomes a short
 * list of steps, which share a few buffers. */
#include "models/network.h"

#include "dsp/layers/layers.h"

#include <string.h>

#define MOST_BUFFERS 8

struct Bo1NetworkStep {
  Bo1LayerKind kind;
  Bo1LayerJob job;
  int in, added, out; /* tensors; `added` is `in` if nothing is added */
};

/* What is known of a tensor while the steps are made. */
typedef struct {
  Bo1Image image;
  const Bo1Layer *maker;
  int last_reader; /* a step */
  bool is_output;
} Tensor;

typedef struct {
  const Bo1NetworkModel *model;
  Tensor *tensors;
  Bo1Pool *pool;
} Builder;

static float
constant (const Bo1NetworkModel *model, int tensor, int i)
{
  const uint16_t half = model->weights[model->tensors[tensor].first_weight + i];
  const int exponent = half >> 10 & 31, mantissa = half & 1023;
  const float size = exponent
      ? (float) (mantissa + 1024) * (float) (1 << (exponent - 1))
      : (float) mantissa;

  return size * (half >> 15 ? -0x1p-24f : 0x1p-24f);
}

/* Lays out the weights of `layer`, and the slopes of `last`, which ends its
 * step. */
static bool
pack (const Builder *builder, Bo1LayerJob *job, const Bo1Layer *layer,
    const Bo1Layer *last)
{
  const Bo1NetworkModel *model = builder->model;
  const bool depthwise = layer->kind == BO1_LAYER_DEPTHWISE;
  const int n = job->out.channels, padded = bo1_round_up (n, BO1_CHANNEL_GROUP);
  const int taps =
      job->window * job->window * (depthwise ? 1 : job->in.channels);
  float *bias = bo1_pool_alloc (
      builder->pool, (size_t) (taps + 2) * padded, sizeof *bias);

  if (!bias)
    return false;

  float *slopes = bias + padded, *weights = slopes + padded;
  for (int c = 0; c < n; c++) {
    const int within = c % BO1_CHANNEL_GROUP;
    bias[c] = constant (model, layer->inputs[2], c);
    slopes[c] = last->kind == BO1_LAYER_PRELU
        ? constant (model, last->inputs[1], c)
        : (float) (last->kind != BO1_LAYER_RELU);
    for (int k = 0; k < taps; k++) {
      if (depthwise)
        weights[k * job->out.pitch + c] =
            constant (model, layer->inputs[1], k * n + c);
      else
        weights[(c - within) * taps + k * BO1_CHANNEL_GROUP + within] =
            constant (model, layer->inputs[1], c * taps + k);
    }
  }
  job->bias = bias;
  job->slopes = slopes;
  job->weights = weights;
  return true;
}

/* Pixels of zeros that a layer reads around its input, on both sides together.
 */
static int
margin_of (const Bo1NetworkModel *model, const Bo1Layer *layer)
{
  const Bo1Tensor *tensors = model->tensors;
  const int reach =
      (int) ((tensors[layer->output].shape[1] - 1) * layer->stride +
          tensors[layer->inputs[1]].shape[1]);

  return layer->same
      ? BO1_MAX (reach - (int) tensors[layer->inputs[0]].shape[1], 0)
      : 0;
}

/* The step that ends with `last`. */
static bool
make_step (const Builder *builder, Bo1NetworkStep *step, const Bo1Layer *last)
{
  const Tensor *tensors = builder->tensors;
  const Bo1Layer *layer = last;
  int added = -1;

  if (layer->kind == BO1_LAYER_RELU || layer->kind == BO1_LAYER_PRELU)
    layer = tensors[layer->inputs[0]].maker;
  if (layer->kind == BO1_LAYER_ADD) {
    added = layer->inputs[0];
    if (tensors[added].maker->kind == BO1_LAYER_PAD)
      added = tensors[added].maker->inputs[0];
    layer = tensors[layer->inputs[1]].maker;
  }
  *step = (Bo1NetworkStep){ .kind = layer->kind,
    .in = layer->inputs[0],
    .added = added < 0 ? layer->inputs[0] : added,
    .out = last->output };
  step->job = (Bo1LayerJob){ .in = tensors[step->in].image,
    .out = tensors[step->out].image,
    .added = added < 0 ? (Bo1Image){ 0 } : tensors[added].image,
    .stride = layer->stride };
  if (layer->kind == BO1_LAYER_POOL)
    return true;
  step->job.window = (int) builder->model->tensors[layer->inputs[1]].shape[1];
  step->job.before = margin_of (builder->model, layer) / 2;
  return pack (builder, &step->job, layer, last);
}

static bool
make_steps (const Builder *builder, Bo1Network *network)
{
  const Bo1NetworkModel *model = builder->model;

  for (int i = 0; i < model->n_layers; i++) {
    const Bo1Layer *layer = &model->layers[i];
    Bo1NetworkStep *step = &network->steps[network->n_steps];
    const bool is_taken_in = layer->kind == BO1_LAYER_CONVOLVE ||
        layer->kind == BO1_LAYER_ADD || layer->kind == BO1_LAYER_PAD;

    if (is_taken_in && !builder->tensors[layer->output].is_output)
      continue;
    if (!make_step (builder, step, layer))
      return false;
    builder->tensors[step->in].last_reader =
        builder->tensors[step->added].last_reader = network->n_steps++;
  }
  return true;
}

static size_t
floats_in (Bo1Image image)
{
  return (size_t) image.side * image.side * image.pitch;
}

/* An image takes over the buffer of one that nothing reads any more. */
static bool
share_buffers (const Builder *builder, Bo1Network *network)
{
  Tensor *tensors = builder->tensors;
  const Tensor *owners[MOST_BUFFERS] = { NULL };
  size_t largest = 0;
  int widest = 0;

  for (int i = 0; i < network->n_steps; i++) {
    const Bo1LayerJob *job = &network->steps[i].job;
    largest = BO1_MAX (largest, floats_in (job->out));
    widest = BO1_MAX (widest, job->in.side * job->in.pitch);
  }

  const float *zeros = bo1_pool_alloc (builder->pool, widest, sizeof *zeros);
  for (int i = 0; zeros && i < network->n_steps; i++) {
    Bo1NetworkStep *step = &network->steps[i];
    Tensor *out = &tensors[step->out];
    int b = 0;

    while (b < MOST_BUFFERS && owners[b] &&
        (owners[b]->is_output || owners[b]->last_reader >= i))
      b++;
    if (b == MOST_BUFFERS)
      return false;
    out->image.data = owners[b]
        ? owners[b]->image.data
        : bo1_pool_alloc (builder->pool, largest, sizeof (float));
    if (!out->image.data)
      return false;
    owners[b] = out;
    step->job.in.data = tensors[step->in].image.data;
    step->job.added.data = tensors[step->added].image.data;
    step->job.out.data = out->image.data;
    step->job.zeros = zeros;
  }
  return zeros;
}

/* The input has the first layer's margin around it, and no padded channels. */
static bool
make_input (const Builder *builder, Bo1Network *network)
{
  const int margin = margin_of (builder->model, builder->model->layers);
  Bo1Image *image = &builder->tensors[0].image;

  *image =
      (Bo1Image){ .side = (int) builder->model->tensors[0].shape[1] + margin,
        .channels = 3,
        .pitch = 3 };
  image->data =
      bo1_pool_alloc (builder->pool, floats_in (*image), sizeof (float));
  if (!image->data)
    return false;
  network->input_pitch = 3 * image->side;
  network->input = image->data + margin / 2 * (network->input_pitch + 3);
  return true;
}

bool
bo1_network_init (
    Bo1Network *network, const Bo1NetworkModel *model, Bo1Pool *pool)
{
  const Builder builder = { model,
    bo1_pool_alloc (pool, model->n_tensors, sizeof (Tensor)), pool };

  *network = (Bo1Network){ .model = model,
    .steps = bo1_pool_alloc (pool, model->n_layers, sizeof *network->steps) };
  if (!builder.tensors || !network->steps || !make_input (&builder, network))
    return false;
  for (int i = 0; i < model->n_layers; i++) {
    const Bo1Layer *layer = &model->layers[i];
    const size_t *shape = model->tensors[layer->output].shape;
    builder.tensors[layer->output] = (Tensor){ .maker = layer,
      .image = { .side = (int) shape[1],
          .channels = (int) shape[3],
          .pitch = bo1_round_up ((int) shape[3], BO1_CHANNEL_UNIT) } };
  }
  for (int i = 0; i < model->n_outputs; i++) {
    Tensor *output = &builder.tensors[model->outputs[i]];
    output->is_output = true;
    network->outputs[i] =
        bo1_pool_alloc (pool, floats_in (output->image), sizeof (float));
    if (!network->outputs[i])
      return false;
  }
  return make_steps (&builder, network) && share_buffers (&builder, network);
}

static void
copy_unpadded (float *dst, Bo1Image image)
{
  for (int i = 0; i < image.side * image.side; i++)
    memcpy (dst + i * image.channels, image.data + i * image.pitch,
        image.channels * sizeof *dst);
}

void
bo1_network_run (const Bo1Network *network, const Bo1Dsp *dsp)
{
  for (int i = 0; i < network->n_steps; i++) {
    const Bo1NetworkStep *step = &network->steps[i];

    if (step->kind == BO1_LAYER_CONVOLVE)
      dsp->layers->convolve (&step->job);
    else if (step->kind == BO1_LAYER_DEPTHWISE)
      dsp->layers->depthwise (&step->job);
    else
      dsp->layers->pool (&step->job);
    for (int k = 0; k < network->model->n_outputs; k++)
      if (network->model->outputs[k] == step->out)
        copy_unpadded (network->outputs[k], step->job.out);
  }
}
