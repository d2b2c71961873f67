/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* RGB has three planes of full size, and 4:2:0 only half as many samples. So
 * the stage works on such a copy, and then gives the RGB the change that it
 * made. The copy has 10 bits, as a step of 8-bit Cb is nearly two of blue. */
#pragma once

#include "plan/plan.h"

/* The format of that copy; or the same one, if it needs none. */
Bo1Format bo1_working_format (const Bo1Format *format);

/* From the request's input, which is RGB, to its output. */
Bo1Status bo1_to_ycbcr (const Bo1Request *request);

/* The request's output is its input, changed as `before` was into `after`. The
 * colour detail that those lack stays, unless it is within `noise` levels. */
Bo1Status bo1_change_rgb (const Bo1Request *request, const Bo1Frame *before,
    const Bo1Frame *after, float noise);
