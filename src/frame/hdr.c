/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The transfer functions of BT.2100, with the diffuse white of BT.2408. */
#include "frame/hdr.h"

#include <math.h>

#define PQ_WHITE_NITS 203
#define HLG_WHITE_SIGNAL 0.75f

/* Light of 1 in the curves is this many times white; more is clipped. */
#define HEADROOM 16

static float
pq_nits (float signal)
{
  const float power = powf (signal, 1 / 78.84375f);

  return 10000 *
      powf (fmaxf (power - 0.8359375f, 0) / (18.8515625f - 18.6875f * power),
          1 / 0.1593017578125f);
}

/* The light of the scene. A display's gamma would change only its brightness,
 * not its colour. */
static float
hlg_light (float signal)
{
  return signal <= 0.5f
      ? signal * signal / 3
      : (expf ((signal - 0.55991073f) / 0.17883277f) + 0.28466892f) / 12;
}

static float
srgb_signal (float light)
{
  return light <= 0.0031308f ? 12.92f * light
                             : 1.055f * powf (light, 1 / 2.4f) - 0.055f;
}

/* The light of a signal, where diffuse white is 1. */
static float
relative_light (Bo1Transfer transfer, float signal)
{
  return transfer == BO1_TRANSFER_PQ
      ? pq_nits (signal) / PQ_WHITE_NITS
      : hlg_light (signal) / hlg_light (HLG_WHITE_SIGNAL);
}

/* By bisection, which needs no second set of formulas. */
float
bo1_signal_of_level (Bo1Transfer transfer, float level)
{
  float signal = 0;

  if (transfer == BO1_TRANSFER_SDR)
    return level / 255;
  for (int bit = 1; bit <= 16; bit++) {
    const float higher = signal + ldexpf (1, -bit);
    if (255 * srgb_signal (relative_light (transfer, higher)) <= level)
      signal = higher;
  }
  return signal;
}

void
bo1_hdr_curves_init (Bo1HdrCurves *curves, Bo1Transfer transfer)
{
  for (int i = 0; i < BO1_HDR_STEPS + 2; i++) {
    const float at = (float) i / BO1_HDR_STEPS;
    curves->light[i] = relative_light (transfer, at) / HEADROOM;
    curves->srgb[i] = 255 * srgb_signal (HEADROOM * at * at);
  }
}

void
bo1_hdr_to_srgb (
    float *const rgb[3], int n, Bo1Transfer transfer, const Bo1Dsp *dsp)
{
  Bo1HdrCurves curves;

  if (transfer == BO1_TRANSFER_SDR)
    return;
  bo1_hdr_curves_init (&curves, transfer);
  dsp->skin->hdr_to_srgb (rgb, &curves, n);
}
