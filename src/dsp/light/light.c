/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of light.h as plain loops. */
#include "dsp/light/light.h"

#include "dsp/isa.h"
#include "dsp/samples.h"

static void
find_gains (float *gains, const float *base, const Bo1ToneCurve *shared, int n)
{
  const Bo1ToneCurve curve = *shared;

#pragma omp simd
  for (int i = 0; i < n; i++) {
    const float own = base[i] - curve.black,
                clear = bo1_larger (own - curve.haze, 0.01f);
    const float bent = curve.bend * bo1_larger (clear - curve.knee, 0);
    const bool stays = own > curve.top;

    gains[i] = (stays ? own : curve.gain * (clear + bent * curve.knee)) /
        (stays ? clear : clear + bent * clear);
  }
}

BO1_INLINE float
tintable (float lit, float white)
{
  return bo1_larger (bo1_smaller (lit, 4 * (white - lit)), 0);
}

static void
find_tinting (float *tinting, const void *luma, bool is_deep,
    const Bo1ToneCurve *curve, const float *gains, const uint8_t *mask, int n)
{
  const float floor = curve->black + curve->haze, white = curve->white;

  EACH_SAMPLE (is_deep,
      tinting[i] =
          tintable (
              ((float) bo1_sample (luma, i, deep) - floor) * gains[i], white) *
          (float) mask[i] * (1.0f / 255));
}

static void
halve (float *dst, const float *src, int n)
{
#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++)
    dst[i] = 0.5f * (src[2 * i] + src[2 * i + 1]);
}

BO1_INLINE float
relit (const void *samples, bool deep, const Bo1Relighting *how, int i,
    bool debands, bool tints)
{
  float value = (float) bo1_sample (samples, i, deep);

  if (debands)
    value += bo1_smaller (
        bo1_larger (how->base[i] - (float) bo1_sample (how->luma, i, deep),
            -how->rounding),
        how->rounding);
  value = how->zero + (value - how->floor) * how->gains[i];
  if (tints)
    value += how->tint * how->tinting[i];
  return bo1_larger (value, how->least);
}

static void
relight (float *dst, const void *samples, bool is_deep,
    const Bo1Relighting *shared, int n)
{
  const Bo1Relighting how = *shared;

#define RELIGHT(debands, tints)                                                \
  EACH_SAMPLE (is_deep, dst[i] = relit (samples, deep, &how, i, debands, tints))

  if (how.base && how.tinting)
    RELIGHT (true, true);
  else if (how.base)
    RELIGHT (true, false);
  else if (how.tinting)
    RELIGHT (false, true);
  else
    RELIGHT (false, false);
}

BO1_DEFINE_INIT (light, Bo1LightDsp)
{
  dsp->find_gains = find_gains;
  dsp->find_tinting = find_tinting;
  dsp->halve = halve;
  dsp->relight = relight;
}
