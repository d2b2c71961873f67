/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a component is filtered. The numbers were fitted for the best mean PSNR
 * on the benchmark's clips, through its four cameras and with white noise. */
#include "effects/denoise/tuning.h"

#include <math.h>

/* A pixel takes nothing from a past that is this many deviations away. */
#define PAST_LIMIT 9.5f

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
  return (Bo1Rules){ .energy_threshold = 1 + 0.28f * powf (grain, 0.9f),
    .energy_weight = 1.8f / sqrtf (grain),
    .drift_threshold = 0.125f * powf (grain, 1.1f),
    .drift_weight = (is_chroma ? 13 : 18) * powf (grain, -0.9f),
    /* A tenth of what two frames of noise differ by. */
    .novelty_threshold = 0.1f * 2 * grain / 16 };
}

/* The limit of each round, in deviations. The far rounds matter more as grains
 * grow, and the last is left out until they are wider than a pixel. */
static void
find_limits (float limits[BO1_ROUNDS], float grain, bool is_chroma)
{
  const float wide = bo1_larger (log2f (grain) - 0.8f, 0);

  limits[0] = is_chroma ? 5.2f * powf (grain, -0.26f) : 5.75f;
  limits[1] =
      is_chroma ? 1.1f * powf (grain, 0.42f) : 1.65f * powf (grain, 0.3f);
  limits[2] = is_chroma ? 0.68f * wide : 0;
}

void
bo1_tune (Bo1Tuning *tuning, const Bo1DenoiseSettings *settings,
    const Bo1Noise *noise, bool is_chroma, bool repeats)
{
  /* Of each neighbour in each round, of 32768: for luma, and for chroma. */
  static const int16_t weights[2][BO1_ROUNDS] = { { 8300, 6500 },
    { 8800, 8200, 6200 } };
  const float given = (float) settings->noise;
  const float scale =
      given > 0 ? (given + 0.01f) / (noise->overall + 0.01f) : 1;
  /* Smoothing costs little where the picture holds nothing but noise, and much
   * where it is full of texture. */
  const float boost = (float) fmax (settings->strength, 1) *
      BO1_CLAMP (1.5f * powf (noise->plainness * scale, 0.46f), 0.6f, 1.6f);
  float limits[BO1_ROUNDS], largest = 0, noisiest = 0;

  tabulate_noise (tuning->noise, noise, given);
  for (int i = 0; i < BO1_NOISE_STEPS; i++)
    noisiest = bo1_larger (noisiest, tuning->noise[i]);
  tuning->past_limit = (int16_t) bo1_smaller (PAST_LIMIT * noisiest, INT16_MAX);

  find_limits (limits, noise->grain, is_chroma);
  for (int r = 0; r < BO1_ROUNDS; r++)
    largest = bo1_larger (largest, limits[r]);
  for (int r = 0; r < BO1_ROUNDS; r++) {
    tuning->reach[r] = (int16_t) (INT16_MAX * limits[r] / largest);
    tuning->weight[r] = weights[is_chroma][r];
  }
  tuning->rounds = limits[BO1_ROUNDS - 1] > 0 ? BO1_ROUNDS : BO1_ROUNDS - 1;

  tuning->rules = rules_for (noise->grain, is_chroma);
  tuning->rules.limit = boost * largest;
  tuning->rules.fresh = !repeats;
  /* Repeats are told by the noise that there is, not by more that was given. */
  tuning->rules.novelty_threshold /= bo1_larger (scale * scale, 1);
}
