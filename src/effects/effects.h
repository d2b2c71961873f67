/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The effects other than the filter itself, each with the type of its settings.
 */
#pragma once

#include "plan/plan.h"

typedef struct {
  double sigma_s, sigma_r;
  int iterations, steps;
  double lines;
} Bo1CartoonSettings;
extern const Bo1Effect bo1_cartoon_effect;

typedef struct {
  double strength, noise;
} Bo1DenoiseSettings;
extern const Bo1Effect bo1_denoise_effect;

double bo1_denoise_estimate (const Bo1Workspace *workspace, int component);
/* The area of its grains, in pixels. */
double bo1_denoise_grain (const Bo1Workspace *workspace, int component);

typedef struct {
  double sigma_s;
  int iterations;
} Bo1DespecularSettings;
extern const Bo1Effect bo1_despecular_effect;

typedef struct {
  double sigma_s, sigma_r;
} Bo1FocusSettings;
extern const Bo1Effect bo1_focus_effect;

typedef struct {
  int radius;
} Bo1MedianSettings;
extern const Bo1Effect bo1_median_effect;
