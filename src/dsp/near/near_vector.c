/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The direct sum over near neighbours in 16 bits. */
#include "dsp/near/near.h"
#include "dsp/samples.h"
#include "dsp/vector.h"

/* Vectors in flight, to cover the wait for each multiplication. */
#define GROUP 4

BO1_INLINE Words
range_weight (
    Words distance, Words table, Words room, int shift, Bo1NearWeight kind)
{
  if (kind == BO1_NEAR_TABLE)
    return (Words) BY_HIGH_BYTE (table, distance);

  Words weight = mul15 (distance, distance);
  if (kind == BO1_NEAR_EXPONENTIAL)
    weight = (Words) MAGNITUDE (distance);
  weight = (Words) SUBTRACT_UNSIGNED (room, weight) << shift;
  for (int i = 0; i < (kind == BO1_NEAR_TUKEY ? 1 : BO1_SQUARINGS); i++)
    weight = mul15 (weight, weight);
  return weight;
}

BO1_INLINE void
sum_near_as (const Bo1NearSum job, int16_t *weights, int16_t *distances, int n,
    Bo1NearWeight kind, bool boosted, bool joint)
{
  const Words table = (Words) EACH_16_BYTES (job.table);
  const Words room = all_words (32767 >> job.shift);

  for (int x = 0; x < n; x += GROUP * WORDS) {
    const Words *centre = (const Words *) (job.centre + x);
    const Words *own = joint ? (const Words *) (job.own + x) : centre;
    Words weight_sum[GROUP] = { 0 }, distance_sum[GROUP] = { 0 };

    for (const Bo1NearTap *tap = job.taps; tap < job.taps + job.count; tap++) {
      const Words *other = (const Words *) (job.rows[tap->row] + tap->dx + x);
      const Words *value =
          joint ? (const Words *) (job.values[tap->row] + tap->dx + x) : other;
      const Words spatial = all_words (tap->weight);
#pragma GCC unroll 4
      for (int v = 0; v < GROUP; v++) {
        Words distance = (Words) SUBTRACT_SIGNED (other[v], centre[v]);
        const Words weight = mul15 (
            range_weight (distance, table, room, job.shift, kind), spatial);
        if (joint)
          distance = value[v] - own[v];
        else if (boosted)
          distance <<= job.boost;
        weight_sum[v] += weight;
        distance_sum[v] += mul15 (weight, distance);
      }
    }
#pragma GCC unroll 4
    for (int v = 0; v < GROUP; v++) {
      ((Words *) (weights + x))[v] = weight_sum[v];
      ((Words *) (distances + x))[v] = distance_sum[v];
    }
  }
}

static void
sum_near (const Bo1NearSum *job, int16_t *weights, int16_t *distances, int n)
{
#pragma GCC unroll 4
  for (int kind = 0; kind <= BO1_NEAR_TUKEY; kind++) {
    if (kind != (int) job->weight)
      continue;
    if (job->values)
      sum_near_as (*job, weights, distances, n, kind, false, true);
    else if (job->boost)
      sum_near_as (*job, weights, distances, n, kind, true, false);
    else
      sum_near_as (*job, weights, distances, n, kind, false, false);
  }
}

BO1_INLINE int16_t
moved (int16_t own, int16_t move)
{
  const int16_t down = (int16_t) -own, up = (int16_t) (32767 - own);

  move = BO1_MAX (move, down);
  return (int16_t) (own + BO1_MIN (move, up));
}

static void
move_fixed (int16_t *dst, const void *samples, int depth,
    const int16_t *weights, const int16_t *distances, float scale, int n)
{
  for (int i = 0; i < n; i += WORDS) {
    const Integers weight = *(const Integers *) (weights + i);
    const Words distance = *(const Words *) (distances + i);
    Integers moves[2];
    for (int odd = 0; odd < 2; odd++) {
      const Floats sum = __builtin_convertvector(
          (Integers) ((Bits) distance << 16 * !odd) >> 16, Floats);
      const Floats total =
          __builtin_convertvector(weight >> 16 * odd & 0xffff, Floats);
      moves[odd] = __builtin_convertvector(
          scale * sum / LARGER (total, (Floats){ 0 } + 1), Integers);
    }
    *(Words *) (dst + i) = (Words) NARROW_ALTERNATELY (moves[0], moves[1]);
  }

  const int16_t unit = (int16_t) (1 << (15 - depth));
  EACH_SAMPLE (depth > 8,
      dst[i] =
          moved ((int16_t) (bo1_sample (samples, i, deep) * unit), dst[i]));
}

BO1_DEFINE_INIT_VECTORS (near, Bo1NearDsp)
{
  dsp->sum_near = sum_near;
  dsp->move_fixed = move_fixed;
}
