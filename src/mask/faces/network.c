/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Describes a model to XNNPACK. */
#include "mask/faces/network.h"

#include "mask/faces/xnn.h"

#include <fenv.h>
#include <math.h>

static float
from_half (uint16_t half)
{
  const int exponent = half >> 10 & 31, mantissa = half & 1023;
  const float size = exponent
      ? (float) (mantissa + 1024) * (float) (1 << (exponent - 1))
      : (float) mantissa;

  return size * (half >> 15 ? -0x1p-24f : 0x1p-24f);
}

static enum xnn_status
define_elementwise (
    const Bo1Xnn *xnn, xnn_subgraph_t graph, const Bo1Layer *layer)
{
  const uint32_t a = layer->inputs[0], b = layer->inputs[1],
                 out = layer->output;

#if BO1_XNNPACK_HAS_BINARY
  const struct xnn_binary_params unlimited = { -INFINITY, INFINITY };
  const union xnn_unary_params positive = { .clamp = { 0, INFINITY } };

  if (layer->kind == BO1_LAYER_RELU)
    return xnn->define_unary (graph, xnn_unary_clamp, &positive, a, out, 0);
  return xnn->define_binary (graph,
      layer->kind == BO1_LAYER_ADD ? xnn_binary_add : xnn_binary_prelu,
      &unlimited, a, b, out, 0);
#else
  if (layer->kind == BO1_LAYER_RELU)
    return xnn->define_clamp (graph, 0, INFINITY, a, out, 0);
  if (layer->kind == BO1_LAYER_ADD)
    return xnn->define_add2 (graph, -INFINITY, INFINITY, a, b, out, 0);
  return xnn->define_prelu (graph, a, b, out, 0);
#endif
}

static enum xnn_status
define_layer (const Bo1Xnn *xnn, xnn_subgraph_t graph, const Bo1Layer *layer,
    const Bo1Tensor *tensors)
{
  const int *in = layer->inputs, out = layer->output, stride = layer->stride;
  const size_t *from = tensors[in[0]].shape, *to = tensors[out].shape;
  /* Images and windows are all square. */
  const int side =
      layer->window ? layer->window : (int) tensors[in[1]].shape[1];
  const int margin = layer->same
      ? BO1_MAX (((int) to[1] - 1) * stride + side - (int) from[1], 0)
      : 0;
  const int before = margin / 2, after = margin - before;

  switch (layer->kind) {
    case BO1_LAYER_CONVOLVE:
      return xnn->define_convolution_2d (graph, before, after, after, before,
          side, side, stride, stride, 1, 1, 1, from[3], to[3], -INFINITY,
          INFINITY, in[0], in[1], in[2], out, 0);
    case BO1_LAYER_DEPTHWISE:
      return xnn->define_depthwise_convolution_2d (graph, before, after, after,
          before, side, side, stride, stride, 1, 1, 1, from[3], -INFINITY,
          INFINITY, in[0], in[1], in[2], out, 0);
    case BO1_LAYER_POOL:
      return xnn->define_max_pooling_2d (graph, before, after, after, before,
          side, side, stride, stride, 1, 1, -INFINITY, INFINITY, in[0], out, 0);
    case BO1_LAYER_PAD:
      return xnn->define_static_constant_pad (graph, (const size_t[4]){ 0 },
          (const size_t[4]){ [3] = to[3] - from[3] }, 0, in[0], out, 0);
    default:
      return define_elementwise (xnn, graph, layer);
  }
}

static bool
define_model (const Bo1Xnn *xnn, xnn_subgraph_t graph,
    const Bo1NetworkModel *model, const float *weights)
{
  for (int t = 0; t < model->n_tensors; t++) {
    const Bo1Tensor *tensor = &model->tensors[t];
    uint32_t flags = t == 0 ? XNN_VALUE_FLAG_EXTERNAL_INPUT : 0, id;
    for (int i = 0; i < model->n_outputs; i++)
      flags |= model->outputs[i] == t ? XNN_VALUE_FLAG_EXTERNAL_OUTPUT : 0;
    if (xnn->define_tensor_value (graph, xnn_datatype_fp32, tensor->rank,
            tensor->shape,
            tensor->first_weight < 0 ? NULL : weights + tensor->first_weight, t,
            flags, &id))
      return false;
  }
  for (int i = 0; i < model->n_layers; i++)
    if (define_layer (xnn, graph, &model->layers[i], model->tensors))
      return false;
  return true;
}

bool
bo1_network_init (
    Bo1Network *network, const Bo1NetworkModel *model, Bo1Pool *pool)
{
  float *weights = bo1_pool_alloc (pool, model->n_weights, sizeof *weights);
  Bo1Xnn *xnn = bo1_pool_alloc (pool, 1, sizeof *xnn);
  struct xnn_external_value ends[1 + BO1_MOST_OUTPUTS];
  xnn_subgraph_t graph;

  for (int i = 0; i <= model->n_outputs; i++) {
    const int id = i ? model->outputs[i - 1] : 0;
    const size_t *shape = model->tensors[id].shape;
    float *values =
        bo1_pool_alloc (pool, shape[1] * shape[2] * shape[3], sizeof *values);
    if (!values)
      return false;
    ends[i] = (struct xnn_external_value){ .id = id, .data = values };
    *(i ? &network->outputs[i - 1] : &network->input) = values;
  }
  network->xnn = xnn;
  if (!weights || !xnn || !bo1_xnn_open (xnn) || xnn->initialize (NULL) ||
      xnn->create_subgraph (model->n_tensors, 0, &graph))
    return false;
  for (int i = 0; i < model->n_weights; i++)
    weights[i] = from_half (model->weights[i]);

  /* Where the thread flushes denormals to zero, as other elements can leave it,
   * XNNPACK of 2024 gets the sizes of layers wrong. */
  fenv_t callers;
  fegetenv (&callers);
  fesetenv (FE_DFL_ENV);
  const bool made = define_model (xnn, graph, model, weights) &&
      !xnn->create_runtime_v2 (graph, NULL, 0, &network->runtime) &&
      !xnn->setup_runtime (network->runtime, 1 + model->n_outputs, ends);
  fesetenv (&callers);
  xnn->delete_subgraph (graph);
  return made;
}

bool
bo1_network_run (const Bo1Network *network)
{
  return network->xnn->invoke_runtime (network->runtime) == xnn_status_success;
}

void
bo1_network_clear (Bo1Network *network)
{
  if (network->runtime)
    network->xnn->delete_runtime (network->runtime);
}
