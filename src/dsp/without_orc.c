/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Linked before the library, these take the place of its ORC kernels. The
 * binary then keeps the plain ones, and does not need ORC. */
#include "dsp/blend/blend.h"
#include "dsp/pack/pack.h"

void
bo1_blend_init_orc (Bo1BlendDsp *dsp)
{
}

void
bo1_pack_init_orc (Bo1PackDsp *dsp, bool bytes_too)
{
}
