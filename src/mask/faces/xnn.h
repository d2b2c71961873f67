/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The calls into XNNPACK. Where it is a shared library, it is opened only when
 * faces are wanted, so that all else works on a system without it. */
#pragma once

#include <stdbool.h>
#include <xnnpack.h>

/* Later versions of XNNPACK deprecate the calls for single operators. */
/* clang-format off */
#if BO1_XNNPACK_HAS_BINARY
#define BO1_XNN_ELEMENTWISE(X) X (define_unary) X (define_binary)
#else
#define BO1_XNN_ELEMENTWISE(X) X (define_clamp) X (define_add2) X (define_prelu)
#endif

#define BO1_XNN_CALLS(X) \
  BO1_XNN_ELEMENTWISE (X) \
  X (create_runtime_v2) \
  X (create_subgraph) \
  X (define_convolution_2d) \
  X (define_depthwise_convolution_2d) \
  X (define_max_pooling_2d) \
  X (define_static_constant_pad) \
  X (define_tensor_value) \
  X (delete_runtime) \
  X (delete_subgraph) \
  X (initialize) \
  X (invoke_runtime) \
  X (setup_runtime)
/* clang-format on */

#define BO1_XNN_POINTER(name) __typeof__ (xnn_##name) *name;

typedef struct Bo1Xnn {
  BO1_XNN_CALLS (BO1_XNN_POINTER)
} Bo1Xnn;

/* False if the library, or one of the calls, is not there. */
bool bo1_xnn_open (Bo1Xnn *xnn);
