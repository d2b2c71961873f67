/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The models against XNNPACK, which runs their layers one by one, as they
 * are in the files. `-m perf` times both. */
#include "analysis/lift.h"
#include "models/network.h"
#include "plane.h"

#include <cpuinfo.h>
#include <math.h>
#include <string.h>
#include <xnnpack.h>

static float
from_half (uint16_t half)
{
  const int exponent = half >> 10 & 31;

  return ldexpf ((float) ((half & 1023) + (exponent ? 1024 : 0)),
             MAX (exponent, 1) - 25) *
      (half >> 15 ? -1.0f : 1.0f);
}

static enum xnn_status
define_elementwise (xnn_subgraph_t graph, const Bo1Layer *layer)
{
  const uint32_t a = layer->inputs[0], b = layer->inputs[1],
                 out = layer->output;

#if XNNPACK_HAS_BINARY
  const struct xnn_binary_params unlimited = { -INFINITY, INFINITY };
  const union xnn_unary_params positive = { .clamp = { 0, INFINITY } };

  if (layer->kind == BO1_LAYER_RELU)
    return xnn_define_unary (graph, xnn_unary_clamp, &positive, a, out, 0);
  if (layer->n_inputs == 1)
    return xnn_define_unary (graph,
        layer->kind == BO1_LAYER_LOGISTIC ? xnn_unary_sigmoid
                                          : xnn_unary_hardswish,
        NULL, a, out, 0);
  return xnn_define_binary (graph,
      layer->kind == BO1_LAYER_ADD            ? xnn_binary_add
          : layer->kind == BO1_LAYER_MULTIPLY ? xnn_binary_multiply
                                              : xnn_binary_prelu,
      &unlimited, a, b, out, 0);
#else
  if (layer->kind == BO1_LAYER_RELU)
    return xnn_define_clamp (graph, 0, INFINITY, a, out, 0);
  if (layer->kind == BO1_LAYER_ADD)
    return xnn_define_add2 (graph, -INFINITY, INFINITY, a, b, out, 0);
  if (layer->kind == BO1_LAYER_MULTIPLY)
    return xnn_define_multiply2 (graph, -INFINITY, INFINITY, a, b, out, 0);
  if (layer->kind == BO1_LAYER_LOGISTIC)
    return xnn_define_sigmoid (graph, a, out, 0);
  if (layer->kind == BO1_LAYER_HARD_SWISH)
    return xnn_define_hardswish (graph, a, out, 0);
  return xnn_define_prelu (graph, a, b, out, 0);
#endif
}

static enum xnn_status
define_layer (
    xnn_subgraph_t graph, const Bo1Layer *layer, const Bo1Tensor *tensors)
{
  const int *in = layer->inputs, out = layer->output, stride = layer->stride;
  const size_t *from = tensors[in[0]].shape, *to = tensors[out].shape;
  /* Windows are square, and margins the same each way. */
  const int side =
      layer->window ? layer->window : (int) tensors[in[1]].shape[1];
  const int margin = layer->same
      ? BO1_MAX (((int) to[1] - 1) * stride + side - (int) from[1], 0)
      : 0;
  const int before = margin / 2, after = margin - before;

  switch (layer->kind) {
    case BO1_LAYER_CONVOLVE:
      return xnn_define_convolution_2d (graph, before, after, after, before,
          side, side, stride, stride, 1, 1, 1, from[3], to[3], -INFINITY,
          INFINITY, in[0], in[1], in[2], out, 0);
    case BO1_LAYER_DEPTHWISE:
      return xnn_define_depthwise_convolution_2d (graph, before, after, after,
          before, side, side, stride, stride, 1, 1, 1, from[3], -INFINITY,
          INFINITY, in[0], in[1], in[2], out, 0);
    case BO1_LAYER_POOL:
      return xnn_define_max_pooling_2d (graph, before, after, after, before,
          side, side, stride, stride, 1, 1, -INFINITY, INFINITY, in[0], out, 0);
    case BO1_LAYER_PAD:
      return xnn_define_static_constant_pad (graph, (const size_t[4]){ 0 },
          (const size_t[4]){ [3] = to[3] - from[3] }, 0, in[0], out, 0);
    case BO1_LAYER_MEAN:
      return xnn_define_average_pooling_2d (graph, 0, 0, 0, 0, from[1], from[2],
          1, 1, -INFINITY, INFINITY, in[0], out, 0);
    case BO1_LAYER_RESIZE:
      return xnn_define_static_resize_bilinear_2d (
          graph, to[1], to[2], in[0], out, 0);
    default:
      return define_elementwise (graph, layer);
  }
}

static bool
define_model (
    xnn_subgraph_t graph, const Bo1NetworkModel *model, const float *weights)
{
  for (int t = 0; t < model->n_tensors; t++) {
    const Bo1Tensor *tensor = &model->tensors[t];
    uint32_t flags = t == 0 ? XNN_VALUE_FLAG_EXTERNAL_INPUT : 0, id;
    for (int i = 0; i < model->n_outputs; i++)
      flags |= model->outputs[i] == t ? XNN_VALUE_FLAG_EXTERNAL_OUTPUT : 0;
    if (xnn_define_tensor_value (graph, xnn_datatype_fp32, tensor->rank,
            tensor->shape,
            tensor->first_weight < 0 ? NULL : weights + tensor->first_weight, t,
            flags, &id))
      return false;
  }
  for (int i = 0; i < model->n_layers; i++)
    if (define_layer (graph, &model->layers[i], model->tensors))
      return false;
  return true;
}

typedef struct {
  xnn_runtime_t runtime;
  /* The input, then the outputs. */
  float *ends[1 + BO1_MOST_OUTPUTS];
  size_t sizes[1 + BO1_MOST_OUTPUTS];
} Peer;

static Peer
peer_for (const Bo1NetworkModel *model, Bo1Pool *pool)
{
  float *weights = bo1_pool_alloc (pool, model->n_weights, sizeof *weights);
  struct xnn_external_value ends[1 + BO1_MOST_OUTPUTS];
  xnn_subgraph_t graph;
  Peer peer;

  for (int i = 0; i <= model->n_outputs; i++) {
    const int id = i ? model->outputs[i - 1] : 0;
    const size_t *shape = model->tensors[id].shape;
    peer.sizes[i] = shape[1] * shape[2] * shape[3];
    peer.ends[i] = bo1_pool_alloc (pool, peer.sizes[i], sizeof (float));
    ends[i] = (struct xnn_external_value){ .id = id, .data = peer.ends[i] };
  }
  for (int i = 0; i < model->n_weights; i++)
    weights[i] = from_half (model->weights[i]);
  g_assert_false (xnn_create_subgraph (model->n_tensors, 0, &graph));
  g_assert_true (define_model (graph, model, weights));
  g_assert_false (xnn_create_runtime_v2 (graph, NULL, 0, &peer.runtime));
  g_assert_false (xnn_setup_runtime (peer.runtime, 1 + model->n_outputs, ends));
  xnn_delete_subgraph (graph);
  return peer;
}

static void
show (const char *picture, const Bo1Network *ours, const Peer *peer)
{
  const int side = ours->width;

  for (int c = 0; c < 3; c++) {
    g_autoptr (Plane) plane = plane_load (picture, c);
    for (int i = 0; i < side * ours->height; i++) {
      const int x = i % side, y = i / side;
      peer->ends[0][3 * i + c] =
          ours->input[y * ours->input_pitch + 3 * x + c] =
              (float) (AT (plane, 130 + x * 192 / side, 20 + y * 192 / side) /
                  255);
    }
  }
}

static void
race (const Bo1Network *ours, const Peer *peer, const Bo1Dsp *dsp)
{
  double best[2] = { INFINITY, INFINITY };

  for (int i = 0; i < 400; i++) {
    g_test_timer_start ();
    if (i % 2)
      xnn_invoke_runtime (peer->runtime);
    else
      bo1_network_run (ours, dsp);
    best[i % 2] = fmin (best[i % 2], g_test_timer_elapsed ());
  }
  g_test_message ("%s: ours %.2f ms, XNNPACK %.2f ms, %.2fx", dsp->name,
      1e3 * best[0], 1e3 * best[1], best[1] / best[0]);
}

static void
test_model (gconstpointer model)
{
  static const char *const caps[] = { "c", "sse4.1", "avx2", NULL };
  Bo1Pool pool = { 0 };
  const Peer peer = peer_for (model, &pool);
  Bo1Network ours;
  Bo1Dsp dsp;

  g_assert_true (bo1_network_init (&ours, model, &pool));
  for (guint i = 0; i < N_PHOTOS * G_N_ELEMENTS (caps); i++) {
    g_assert_true (bo1_dsp_init (&dsp, caps[i / N_PHOTOS], &pool));
    show (pictures[i % N_PHOTOS], &ours, &peer);
    bo1_network_run (&ours, &dsp);
    g_assert_false (xnn_invoke_runtime (peer.runtime));
    /* Outputs are logits and positions in pixels. */
    for (int k = 0; k < ours.model->n_outputs; k++)
      for (size_t n = 0; n < peer.sizes[k + 1]; n++)
        g_assert_cmpfloat_with_epsilon (ours.outputs[k][n], peer.ends[k + 1][n],
            2e-3 + 1e-4 * fabsf (peer.ends[k + 1][n]));
  }
  if (g_test_perf () &&
      bo1_dsp_init (&dsp, g_getenv ("BILATERALO1_CPU"), &pool))
    race (&ours, &peer, &dsp);
  xnn_delete_runtime (peer.runtime);
  bo1_pool_clear (&pool);
}

static void
test_lift (void)
{
  float rgb[3][64];

  for (int i = 0; i < 3 * 64; i++)
    rgb[i / 64][i % 64] = i < 128 ? 30 : 60;
  bo1_lift (*rgb, 64, 64, 0);
  g_assert_cmpfloat_with_epsilon (rgb[1][0], 0.4, 0.05);
  g_assert_cmpfloat (rgb[2][0], <, 1.25 * rgb[1][0]);
}

/* XNNPACK has no setting for this, but reads it from cpuinfo when it starts. */
static void
cap_the_peer (const char *cap)
{
#ifdef __x86_64__
  if (!cap || !cpuinfo_initialize () || g_str_equal (cap, "avx512"))
    return;
  cpuinfo_isa.avx512f = false;
  if (!g_str_equal (cap, "avx2"))
    cpuinfo_isa.avx = cpuinfo_isa.avx2 = cpuinfo_isa.fma3 = cpuinfo_isa.f16c =
        false;
#endif
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  cap_the_peer (g_getenv ("BILATERALO1_CPU"));
  g_assert_false (xnn_initialize (NULL));
  g_test_add_data_func ("/networks/detector", &bo1_detector_model, test_model);
  g_test_add_data_func ("/networks/mesh", &bo1_mesh_model, test_model);
  g_test_add_data_func (
      "/networks/segmenter", &bo1_segmenter_model, test_model);
  g_test_add_func ("/networks/lift", test_lift);
  return g_test_run ();
}
