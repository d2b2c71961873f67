/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of stencil.h as plain loops. */
#include "dsp/stencil/stencil.h"

#include "dsp/isa.h"

#include <stdlib.h>

#define CHUNK 64

static void
to_guide (int8_t *dst, const uint8_t *samples, int gain, int rounding, int n)
{
#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] = (int8_t) (((uint16_t) (samples[i] * gain + rounding) >> 8) - 128);
}

BO1_INLINE int
look_up (const uint8_t *table, const uint8_t *guide, const uint8_t *centre,
    int up, int entries)
{
  const int distance = abs ((int8_t) *guide - (int8_t) *centre) + up;
  return distance < 2 * entries ? table[distance / 2] : 0;
}

/* sums[0] has the weights, and the others each channel's weighted values. */
BO1_INLINE void
add_neighbours (int sums[][CHUNK], const Bo1StencilSum *job, int tap,
    const uint8_t *other, const uint8_t *centre, int n, int channels)
{
  const ptrdiff_t pitch = job->pitch;
  const uint8_t *weights = job->taps[tap].weights;
  int found[CHUNK];

  for (int x = 0; x < n; x++) {
    int closeness = 1;
    for (int c = 0; c < channels; c++)
      closeness +=
          look_up (channels == 1 ? weights : job->closeness[(tap + c) % 2],
              other + c * pitch + x, centre + c * pitch + x, (tap + c) % 2,
              job->entries);
    found[x] = channels == 1
        ? closeness - 1
        : weights[BO1_MAX (closeness / 2 - BO1_CLOSEST, 0)];
    sums[0][x] += found[x];
  }
  for (int c = 0; c < job->channels; c++)
    for (int x = 0; x < n; x++)
      sums[1 + c][x] += found[x] * other[(channels + c) * pitch + x];
}

static void
sum (const Bo1StencilSum *job, int16_t *dst, ptrdiff_t pitch, int n)
{
  for (int left = 0; left < n; left += CHUNK) {
    const int count = BO1_MIN (CHUNK, n - left);
    const uint8_t *centre = job->rows[0] + left;
    int sums[4][CHUNK] = { { 0 } };

    for (int t = 0; t < 2 * job->count; t++) {
      const Bo1StencilTap *tap = &job->taps[t / 2];
      const uint8_t *other =
          job->rows[t % 2 ? tap->dy : -tap->dy] + left + tap->dx;
      if (job->channels == 1)
        add_neighbours (sums, job, t / 2, other, centre, count, 1);
      else
        add_neighbours (sums, job, t / 2, other, centre, count, 3);
    }
    for (int c = 0; c < job->channels; c++) {
      const uint8_t *own = centre + (job->channels + c) * job->pitch;
      for (int x = 0; x < count; x++)
        dst[c * pitch + left + x] =
            (int16_t) ((float) (sums[1 + c][x] + 2 * job->own * own[x]) *
                (128 / (float) (sums[0][x] + 2 * job->own)));
    }
  }
}

BO1_DEFINE_INIT (stencil, Bo1StencilDsp)
{
  dsp->to_guide = to_guide;
  dsp->sum = sum;
  BO1_INIT_VECTORS (stencil, dsp);
}
