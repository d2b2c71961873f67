/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The direct sum over near neighbours in 16 bits. */
#include "dsp/near/near.h"
#include "dsp/vector.h"

/* Vectors in flight, to cover the wait for each multiplication. */
#define GROUP 4

BO1_INLINE void
sum_near_as (const Bo1NearSum job, int16_t *weights, int16_t *distances, int n,
    bool by_table, bool boosted)
{
  const Words table =
      by_table ? (Words) EACH_16_BYTES (job.table) : all_words (0);
  const Words room = all_words (32767 >> job.shift);

  for (int x = 0; x < n; x += GROUP * WORDS) {
    const Words *centre = (const Words *) (job.centre + x);
    Words weight_sum[GROUP] = { 0 }, distance_sum[GROUP] = { 0 };

    for (const Bo1NearTap *tap = job.taps; tap < job.taps + job.count; tap++) {
      const Words *other = (const Words *) (job.rows[tap->row] + tap->dx + x);
      const Words spatial = all_words (tap->weight);
#pragma GCC unroll 4
      for (int v = 0; v < GROUP; v++) {
        const Words distance = (Words) SUBTRACT_SIGNED (other[v], centre[v]);
        Words weight = by_table
            ? (Words) BY_HIGH_BYTE (table, distance)
            : (Words) SUBTRACT_UNSIGNED (room, mul15 (distance, distance))
                << job.shift;
        for (int i = 0; !by_table && i < BO1_SQUARINGS; i++)
          weight = mul15 (weight, weight);
        weight = mul15 (weight, spatial);
        weight_sum[v] += weight;
        distance_sum[v] +=
            mul15 (weight, boosted ? distance << job.boost : distance);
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
  if (!job->table)
    sum_near_as (*job, weights, distances, n, false, true);
  else if (job->boost)
    sum_near_as (*job, weights, distances, n, true, true);
  else
    sum_near_as (*job, weights, distances, n, true, false);
}

BO1_DEFINE_INIT_VECTORS (near, Bo1NearDsp)
{
  dsp->sum_near = sum_near;
}
