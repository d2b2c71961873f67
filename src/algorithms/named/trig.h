/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The degree rule of the raised cosines. */
#pragma once

/* The lowest degree whose raised cosine is positive and falls all the way
 * over 255 levels. It can be huge, so it is a double. */
double bo1_trig_least_degree (double sigma_r);
