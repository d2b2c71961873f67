/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a component is filtered: the fitted constants, applied to its noise. */
#include "denoise/tuning.h"

#include "denoise/constants.h"

#include <math.h>

/* In pixels. Chroma's grains have no fine noise left from this area up. */
#define BLOTCHY 4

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

/* Gives the larger of the rounds' limits, in deviations. */
static float
plan_rounds (Bo1Tuning *tuning, float grain, Bo1TuningOptions options)
{
  const float limits[2][3] = { { fitted->luma_limit_0 *
                                       powf (grain, fitted->luma_limit_0_power),
                                   fitted->luma_limit_1 *
                                       powf (
                                           grain, fitted->luma_limit_1_power) },
    { fitted->chroma_limit_0 * powf (grain, fitted->chroma_limit_0_power),
        fitted->chroma_limit_1 * powf (grain, fitted->chroma_limit_1_power),
        fitted->chroma_limit_2 * (log2f (grain) - 0.8f) } },
              weights[2][3] = { { fitted->luma_weight_0,
                                    fitted->luma_weight_1 },
                { fitted->chroma_weight_0, fitted->chroma_weight_1,
                    fitted->chroma_weight_2 } };
  const int first = options.is_chroma && grain > BLOTCHY;
  const float *limit = limits[options.is_chroma] + first,
              *weight = weights[options.is_chroma] + first,
              largest = bo1_larger (limit[0], limit[1]);

  /* Faint blotches are left to the average. */
  const int most = options.is_faint ? !first : BO1_ROUNDS;

  tuning->rounds = 0;
  for (int r = 0; r < most && options.shares[r] > 0; r++)
    tuning->round[tuning->rounds++] = (Bo1Round){ .step = 1 << (first + r),
      .reach = (int16_t) (INT16_MAX * limit[r] / largest),
      .weight = (int16_t) (32767 * options.shares[r] *
          bo1_smaller (weight[r], 1.0f / 3)) };
  return tuning->rounds ? largest : 0;
}

void
bo1_tune (Bo1Tuning *tuning, const Bo1DenoiseSettings *settings,
    const Bo1Noise *noise, Bo1TuningOptions options)
{
  const float given = (float) settings->noise;
  const float scale =
      given > 0 ? (given + 0.01f) / (noise->overall + 0.01f) : 1;
  float noisiest = 0;

  tabulate_noise (tuning->noise, noise, given);
  for (int i = 0; i < BO1_NOISE_STEPS; i++)
    noisiest = bo1_larger (noisiest, tuning->noise[i]);
  tuning->past_limit =
      (int16_t) bo1_smaller (fitted->past_limit * noisiest, INT16_MAX);

  tuning->rules = rules_for (noise->grain, options.is_chroma);
  tuning->rules.limit = (float) fmax (settings->strength, 1) *
      plan_rounds (tuning, noise->grain, options);
  tuning->rules.fresh = !options.repeats;
  /* Repeats are told by the noise that there is, not by more that was given. */
  tuning->rules.novelty_threshold /= bo1_larger (scale * scale, 1);
}
