/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a model with the kernels of dsp/layers. A convolution takes in the pad,
 * the addition and the activation that follow it, so a model becomes a short
 * list of steps, which share a few buffers. */
#include "models/network.h"

#include "dsp/layers/layers.h"

#include <math.h>
#include <string.h>

#define MOST_BUFFERS 8

struct Bo1NetworkStep {
  Bo1LayerKind kind;
  Bo1LayerJob job;
  bool hard_swish;    /* follows, in place */
  int in, other, out; /* tensors; `other` is `in` if there is no second */
};

/* What is known of a tensor while the steps are made. */
typedef struct {
  Bo1Image image;
  const Bo1Layer *maker, *reader; /* the last that reads it */
  int readers;
  int last_reader; /* a step */
  bool is_output;
  /* The convolution whose step makes it, if any, and what that adds. */
  const Bo1Layer *convolution;
  int added;
  bool is_fused; /* it is only a stage within a step */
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

/* The layer that alone reads what `layer` makes, if it is of that kind. */
static const Bo1Layer *
follower (const Builder *builder, const Bo1Layer *layer, Bo1LayerKind kind)
{
  const Tensor *made = &builder->tensors[layer->output];

  return made->readers == 1 && made->reader->kind == kind ? made->reader : NULL;
}

/* Channels of zeros add nothing, so a pad is skipped. */
static int
unpadded (const Builder *builder, int tensor)
{
  const Bo1Layer *maker = builder->tensors[tensor].maker;

  return maker->kind == BO1_LAYER_PAD ? maker->inputs[0] : tensor;
}

/* Takes the addition and the activation after a convolution into its step. */
static void
fuse (const Builder *builder, const Bo1Layer *convolution)
{
  static const Bo1LayerKind kinds[] = { BO1_LAYER_ADD, BO1_LAYER_RELU,
    BO1_LAYER_PRELU, BO1_LAYER_HARD_SWISH };
  const Bo1Layer *layer = convolution;
  int added = convolution->inputs[0];

  for (int i = convolution->kind == BO1_LAYER_DEPTHWISE; i < BO1_COUNT (kinds);
       i++) {
    const Bo1Layer *next = follower (builder, layer, kinds[i]);
    if (!next)
      continue;
    if (next->kind == BO1_LAYER_ADD)
      added =
          unpadded (builder, next->inputs[next->inputs[0] == layer->output]);
    builder->tensors[layer->output].is_fused = true;
    layer = next;
  }
  builder->tensors[layer->output].convolution = convolution;
  builder->tensors[layer->output].added = added;
}

/* The step that ends with `last`. */
static bool
make_step (const Builder *builder, Bo1NetworkStep *step, const Bo1Layer *last)
{
  const Tensor *tensors = builder->tensors, *out = &tensors[last->output];
  const Bo1Layer *layer = out->convolution ? out->convolution : last;

  *step = (Bo1NetworkStep){ .kind = layer->kind,
    .hard_swish = last->kind == BO1_LAYER_HARD_SWISH,
    .in = layer->inputs[0],
    .other = out->convolution ? out->added : layer->inputs[layer->n_inputs - 1],
    .out = last->output };
  step->job = (Bo1LayerJob){ .in = tensors[step->in].image,
    .out = out->image,
    .other =
        step->other == step->in ? (Bo1Image){ 0 } : tensors[step->other].image,
    .stride = layer->stride };
  if (!out->convolution)
    return true;
  step->job.window = (int) builder->model->tensors[layer->inputs[1]].shape[1];
  step->job.before = margin_of (builder->model, layer) / 2;
  step->job.least = last->kind == BO1_LAYER_RELU ? 0 : -INFINITY;
  return pack (builder, &step->job, layer, last);
}

static bool
make_steps (const Builder *builder, Bo1Network *network)
{
  const Bo1NetworkModel *model = builder->model;
  Tensor *tensors = builder->tensors;

  for (int i = 0; i < model->n_layers; i++) {
    const Bo1Layer *layer = &model->layers[i];
    Bo1NetworkStep *step = &network->steps[network->n_steps];

    if (layer->kind == BO1_LAYER_CONVOLVE || layer->kind == BO1_LAYER_DEPTHWISE)
      fuse (builder, layer);
    if (layer->kind == BO1_LAYER_PAD || tensors[layer->output].is_fused)
      continue;
    if (!make_step (builder, step, layer))
      return false;
    tensors[step->in].last_reader = tensors[step->other].last_reader =
        network->n_steps++;
  }
  return true;
}

static size_t
floats_in (Bo1Image image)
{
  return (size_t) image.width * image.height * image.pitch;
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
    widest = BO1_MAX (
        widest, BO1_MAX (job->in.width, job->in.height) * job->in.pitch);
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
    step->job.other.data = tensors[step->other].image.data;
    step->job.out.data = out->image.data;
    step->job.zeros = zeros;
  }
  return zeros;
}

/* The input has the first layer's margin around it, and no padded channels. */
static bool
make_input (const Builder *builder)
{
  const int margin = margin_of (builder->model, builder->model->layers);
  const size_t *shape = builder->model->tensors[0].shape;
  Bo1Image *image = &builder->tensors[0].image;

  *image = (Bo1Image){ .width = (int) shape[2] + margin,
    .height = (int) shape[1] + margin,
    .channels = 3,
    .pitch = 3 };
  image->data =
      bo1_pool_alloc (builder->pool, floats_in (*image), sizeof (float));
  return image->data;
}

static void
locate_input (Bo1Network *network)
{
  const int margin = margin_of (network->model, network->model->layers);
  const Bo1Image image = network->steps->job.in;

  network->width = image.width - margin;
  network->height = image.height - margin;
  network->input_pitch = 3 * image.width;
  network->input = image.data + margin / 2 * (network->input_pitch + 3);
}

bool
bo1_network_init (
    Bo1Network *network, const Bo1NetworkModel *model, Bo1Pool *pool)
{
  const Builder builder = { model,
    bo1_pool_alloc (pool, model->n_tensors, sizeof (Tensor)), pool };

  *network = (Bo1Network){ .model = model,
    .steps = bo1_pool_alloc (pool, model->n_layers, sizeof *network->steps) };
  if (!builder.tensors || !network->steps || !make_input (&builder))
    return false;
  for (int i = 0; i < model->n_layers; i++) {
    const Bo1Layer *layer = &model->layers[i];
    const size_t *shape = model->tensors[layer->output].shape;
    builder.tensors[layer->output] = (Tensor){ .maker = layer,
      .image = { .width = (int) shape[2],
          .height = (int) shape[1],
          .channels = (int) shape[3],
          .pitch = bo1_round_up ((int) shape[3], BO1_CHANNEL_UNIT) } };
    for (int k = 0; k < layer->n_inputs; k++) {
      builder.tensors[layer->inputs[k]].reader = layer;
      builder.tensors[layer->inputs[k]].readers++;
    }
  }
  for (int i = 0; i < model->n_outputs; i++) {
    Tensor *output = &builder.tensors[model->outputs[i]];
    output->is_output = true;
    network->outputs[i] =
        bo1_pool_alloc (pool, floats_in (output->image), sizeof (float));
    if (!network->outputs[i])
      return false;
  }
  if (!make_steps (&builder, network) || !share_buffers (&builder, network))
    return false;
  locate_input (network);
  return true;
}

static void
swap_sides (Bo1Image *image)
{
  const int width = image->width;

  image->width = image->height;
  image->height = width;
}

void
bo1_network_transpose (Bo1Network *network)
{
  const Bo1Image input = network->steps->job.in;

  for (int i = 0; i < network->n_steps; i++) {
    swap_sides (&network->steps[i].job.in);
    swap_sides (&network->steps[i].job.other);
    swap_sides (&network->steps[i].job.out);
  }
  memset (input.data, 0, floats_in (input) * sizeof *input.data);
  locate_input (network);
}

static void
copy_unpadded (float *dst, Bo1Image image)
{
  for (int i = 0; i < image.width * image.height; i++)
    memcpy (dst + i * image.channels, image.data + i * image.pitch,
        image.channels * sizeof *dst);
}

void
bo1_network_run (const Bo1Network *network, const Bo1Dsp *dsp)
{
  const Bo1LayersDsp *layers = dsp->layers;
  void (*const kernels[]) (const Bo1LayerJob *) = {
    [BO1_LAYER_ADD] = layers->add,
    [BO1_LAYER_CONVOLVE] = layers->convolve,
    [BO1_LAYER_DEPTHWISE] = layers->depthwise,
    [BO1_LAYER_LOGISTIC] = layers->logistic,
    [BO1_LAYER_MEAN] = layers->mean,
    [BO1_LAYER_MULTIPLY] = layers->multiply,
    [BO1_LAYER_POOL] = layers->pool,
    [BO1_LAYER_RESIZE] = layers->resize,
  };

  for (int i = 0; i < network->n_steps; i++) {
    const Bo1NetworkStep *step = &network->steps[i];

    kernels[step->kind](&step->job);
    if (step->hard_swish)
      layers->hard_swish (step->job.out.data, (int) floats_in (step->job.out));
    for (int k = 0; k < network->model->n_outputs; k++)
      if (network->model->outputs[k] == step->out)
        copy_unpadded (network->outputs[k], step->job.out);
  }
}
