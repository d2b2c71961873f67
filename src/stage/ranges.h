/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The least and the most of each value that a user of the stage can set, and
 * the defaults that are not 0. They fill the tables of everything that offers
 * those values. */
#pragma once

#define BO1_LIGHT_RANGE 0, 1
#define BO1_SMOOTHING_RANGE 0, 1
#define BO1_DENOISING_RANGE 0, 2
#define BO1_EXPOSURE_RANGE -2, 2
#define BO1_WARMTH_RANGE -1, 1
#define BO1_BUDGET_RANGE 0, 1000

#define BO1_DEFAULT_LIGHT 1
#define BO1_DEFAULT_SMOOTHING 0.7
#define BO1_DEFAULT_DENOISING 1
