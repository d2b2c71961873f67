/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The numbers that decide how well the denoiser does. They have no derivation:
 * tests/benchmarks/fit_denoiser.py fits them, and writes constants.c.
 *
 * "Noise" is its deviation, and "grain" is as in Bo1Noise. A field whose name
 * ends in `_power` is the power of the grain by which the one before grows. */
#pragma once

typedef struct {
  /* Joining the past. Thresholds are multiples of the variance of noise, and
   * what exceeds one, times its weight, counts as a real change. */
  float least_gain; /* a fresh frame always has this share */
  float past_limit; /* a pixel takes nothing from a past so many noises away */
  float energy_threshold, energy_threshold_power; /* above 1 */
  float energy_weight, energy_weight_power;
  float drift_threshold, drift_threshold_power;
  float drift_weight, chroma_drift_weight, drift_weight_power;

  /* Smoothing. Each round has a limit, in noises, and a weight for each
   * neighbour. */
  float luma_limit_0, luma_limit_0_power, luma_limit_1, luma_limit_1_power;
  float chroma_limit_0, chroma_limit_0_power, chroma_limit_1,
      chroma_limit_1_power;
  float chroma_limit_2; /* for each doubling of the grain */
  float luma_weight_0, luma_weight_1;
  float chroma_weight_0, chroma_weight_1, chroma_weight_2;
  /* So much of a block's texture is the noise's. The rest lowers the square of
   * a limit by up to `texture_cut`, and by half of that where it is
   * `much_texture` times the noise that is left. */
  float noise_texture, noise_texture_power, texture_cut, much_texture;

  /* Following motion. The first five are in units of what chance alone changes
   * a tile's cost by. */
  float start_benefit; /* that a vector needs where its neighbours are still */
  float keep_benefit;  /* and where they move */
  float jump_cost,
      step_cost;     /* of straying from them at all, and of each pixel */
  float damping;     /* of the part of a vector that is below a pixel */
  float sharpness;   /* of the cubic kernel; 0.5 is Catmull and Rom's */
  float moving_left; /* the share of noise that moving the past adds to it */
} Bo1DenoiseConstants;

extern const Bo1DenoiseConstants bo1_denoise_constants;
