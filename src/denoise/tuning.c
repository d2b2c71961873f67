/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a component is filtered: the fitted constants, applied to its noise. */
#include "denoise/tuning.h"

#include "denoise/constants.h"

#include <math.h>

static const Bo1DenoiseConstants *const fitted = &bo1_denoise_constants;

static void
tabulate_noise (float *table, const Bo1Noise *noise, float given)
{
  for (int i = 0; i < BO1_NOISE_STEPS; i++) {
    const float at =
        BO1_CLAMP (((float) i + 0.5f) * BO1_TONES / BO1_NOISE_STEPS - 0.5f, 0,
            BO1_TONES - 1);
    const int tone = BO1_MIN ((int) at, BO1_TONES - 2);
    const float *near = noise->by_tone + tone;

    table[i] = BO1_LEVEL *
        (given > 0 ? given
                   : near[0] + (near[1] - near[0]) * (at - (float) tone));
  }
}

/* Coarse noise has fewer independent grains around a block, so its energy and
 * drift stray further by chance, and each says less. White noise has an energy
 * of 1, and a drift of 1/16. */
static Bo1Rules
rules_for (float grain, bool is_chroma)
{
  return (Bo1Rules){ .energy_threshold = 1 +
        fitted->energy_threshold * powf (grain, fitted->energy_threshold_power),
    .energy_weight =
        fitted->energy_weight * powf (grain, fitted->energy_weight_power),
    .drift_threshold =
        fitted->drift_threshold * powf (grain, fitted->drift_threshold_power),
    .drift_weight =
        (is_chroma ? fitted->chroma_drift_weight : fitted->drift_weight) *
        powf (grain, fitted->drift_weight_power),
    .least_gain = fitted->least_gain,
    .noise_texture =
        fitted->noise_texture * powf (grain, fitted->noise_texture_power),
    .texture_cut = fitted->texture_cut,
    .much_texture = fitted->much_texture,
    /* A tenth of what two frames of noise differ by. */
    .novelty_threshold = 0.1f * 2 * grain / 16 };
}

/* The limit of each round, in deviations. The far rounds matter more as grains
 * grow, and the last is left out until they are wider than a pixel. */
static void
find_limits (float limits[BO1_ROUNDS], float grain, bool is_chroma)
{
  const float wide = bo1_larger (log2f (grain) - 0.8f, 0);

  limits[0] = is_chroma
      ? fitted->chroma_limit_0 * powf (grain, fitted->chroma_limit_0_power)
      : fitted->luma_limit_0 * powf (grain, fitted->luma_limit_0_power);
  limits[1] = is_chroma
      ? fitted->chroma_limit_1 * powf (grain, fitted->chroma_limit_1_power)
      : fitted->luma_limit_1 * powf (grain, fitted->luma_limit_1_power);
  limits[2] = is_chroma ? fitted->chroma_limit_2 * wide : 0;
}

void
bo1_tune (Bo1Tuning *tuning, const Bo1DenoiseSettings *settings,
    const Bo1Noise *noise, bool is_chroma, bool repeats)
{
  const float weights[2][BO1_ROUNDS] = { { fitted->luma_weight_0,
                                             fitted->luma_weight_1 },
    { fitted->chroma_weight_0, fitted->chroma_weight_1,
        fitted->chroma_weight_2 } };
  const float given = (float) settings->noise;
  const float scale =
      given > 0 ? (given + 0.01f) / (noise->overall + 0.01f) : 1;
  float limits[BO1_ROUNDS], largest = 0, noisiest = 0;

  tabulate_noise (tuning->noise, noise, given);
  for (int i = 0; i < BO1_NOISE_STEPS; i++)
    noisiest = bo1_larger (noisiest, tuning->noise[i]);
  tuning->past_limit =
      (int16_t) bo1_smaller (fitted->past_limit * noisiest, INT16_MAX);

  find_limits (limits, noise->grain, is_chroma);
  for (int r = 0; r < BO1_ROUNDS; r++)
    largest = bo1_larger (largest, limits[r]);
  for (int r = 0; r < BO1_ROUNDS; r++) {
    tuning->reach[r] = (int16_t) (INT16_MAX * limits[r] / largest);
    tuning->weight[r] =
        (int16_t) (32767 * bo1_smaller (weights[is_chroma][r], 1.0f / 3));
  }
  tuning->rounds = limits[BO1_ROUNDS - 1] > 0 ? BO1_ROUNDS : BO1_ROUNDS - 1;

  tuning->rules = rules_for (noise->grain, is_chroma);
  tuning->rules.limit = (float) fmax (settings->strength, 1) * largest;
  tuning->rules.fresh = !repeats;
  /* Repeats are told by the noise that there is, not by more that was given. */
  tuning->rules.novelty_threshold /= bo1_larger (scale * scale, 1);
}
