/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Preparing a picture for the models, which were trained on well exposed ones
 * in white light. */
#pragma once

/* In place, from three planes of `n` levels, one after the other, to values
 * from `black` to 1. All but `shown` of the pixels are black padding. */
void bo1_lift (float *rgb, int n, int shown, float black);
