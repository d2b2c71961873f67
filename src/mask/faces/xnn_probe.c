/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Only for the build, which links it to learn the name of XNNPACK's file. With
 * ELEMENTWISE, it also makes the newer calls just as network.c does. */
#include <math.h>
#include <xnnpack.h>

int
main (void)
{
#ifdef ELEMENTWISE
  const struct xnn_binary_params unlimited = { -INFINITY, INFINITY };
  const union xnn_unary_params positive = { .clamp = { 0, INFINITY } };

  xnn_define_unary (NULL, xnn_unary_clamp, &positive, 0, 0, 0);
  xnn_define_binary (NULL, xnn_binary_add, &unlimited, 0, 0, 0, 0);
  xnn_define_binary (NULL, xnn_binary_prelu, &unlimited, 0, 0, 0, 0);
#endif
  return xnn_initialize (NULL);
}
