/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The direct sum over near neighbours in 16 bits. */
#include "dsp/near/near.h"
#include "dsp/samples.h"
#include "dsp/vector.h"

/* Vectors in flight, to cover the wait for each multiplication. */
#define GROUP 4

/* What the loops are specialised for; all are constants. */
typedef struct {
  Bo1NearPlanes planes;
  Bo1NearWeight weight;
  bool boosted;
  int channels, vectors;
} Kind;

BO1_INLINE Words
range_weight (const Words *distances, Words room, Words scale, Kind kind)
{
  BO1_UNROLL (3)
  for (int c = 0; c < kind.channels; c++)
    room = (Words) SUBTRACT_UNSIGNED (room,
        kind.weight == BO1_NEAR_EXPONENTIAL
            ? (Words) MAGNITUDE (distances[c])
            : mul15 (distances[c], distances[c]));

  Words weight = mul15 (room * scale, room * scale);
  if (kind.weight == BO1_NEAR_TUKEY)
    return weight;
  weight += BO1_NEAR_FLOOR;
  for (int i = 0; i < BO1_SQUARINGS; i++)
    weight = mul15 (weight, weight);
  return weight;
}

BO1_INLINE Words
plane_of (const int16_t *row, ptrdiff_t pitch, int plane, int vector)
{
  return ((const Words *) (row + plane * pitch))[vector];
}

BO1_INLINE void
sum_as (const Bo1NearSum job, int16_t *weights, int16_t *distances, int n,
    Kind kind)
{
  const Words room = all_words (bo1_near_top (kind.weight) >> job.shift);
  /* Multiplying is quicker than shifting by a count in a register. */
  Words scale = all_words (1 << job.shift), boost = all_words (1 << job.boost);

  KEEP_IN_REGISTER (scale);
  KEEP_IN_REGISTER (boost);
  for (int x = 0; x < n; x += kind.vectors * WORDS) {
    const int16_t *centre = job.rows[0] + x;
    Words weight_sum[GROUP] = { 0 }, distance_sum[GROUP][3] = { 0 };

    for (const Bo1NearTap *tap = job.taps; tap < job.taps + job.count; tap++) {
      const int16_t *other = job.rows[tap->row] + tap->dx + x;
      const Words spatial = all_words (tap->weight);
      BO1_UNROLL (4)
      for (int v = 0; v < kind.vectors; v++) {
        Words distance[3];
        BO1_UNROLL (3)
        for (int c = 0; c < kind.channels; c++)
          distance[c] =
              (Words) SUBTRACT_SIGNED (plane_of (other, job.pitch, c, v),
                  plane_of (centre, job.pitch, c, v));
        const Words weight =
            mul15 (range_weight (distance, room, scale, kind), spatial);
        if (kind.planes == BO1_NEAR_JOINT)
          distance[0] = plane_of (other, job.pitch, 1, v) -
              plane_of (centre, job.pitch, 1, v);
        weight_sum[v] += weight;
        BO1_UNROLL (3)
        for (int c = 0; c < kind.channels; c++)
          distance_sum[v][c] += mul15 (weight,
              kind.boosted ? (Words) (distance[c] * boost)
                           : (Words) distance[c]);
      }
    }
    BO1_UNROLL (4)
    for (int v = 0; v < kind.vectors; v++) {
      ((Words *) (weights + x))[v] = weight_sum[v];
      BO1_UNROLL (3)
      for (int c = 0; c < kind.channels; c++)
        ((Words *) (distances + c * job.pitch + x))[v] = distance_sum[v][c];
    }
  }
}

static void
sum_near (const Bo1NearSum *job, int16_t *weights, int16_t *distances, int n)
{
  BO1_UNROLL (4)
  for (Bo1NearWeight weight = 0; weight <= BO1_NEAR_TUKEY; weight++) {
    if (weight != job->weight)
      continue;
    if (job->planes == BO1_NEAR_JOINT)
      sum_as (*job, weights, distances, n,
          (Kind){ BO1_NEAR_JOINT, weight, false, 1, GROUP });
    else if (job->planes == BO1_NEAR_GREY && job->boost)
      sum_as (*job, weights, distances, n,
          (Kind){ BO1_NEAR_GREY, weight, true, 1, GROUP });
    else if (job->planes == BO1_NEAR_GREY)
      sum_as (*job, weights, distances, n,
          (Kind){ BO1_NEAR_GREY, weight, false, 1, GROUP });
    else if (weight == BO1_NEAR_GAUSSIAN && !job->boost)
      sum_as (*job, weights, distances, n,
          (Kind){ BO1_NEAR_COLOR, weight, false, 3, GROUP / 2 });
    else if (weight == BO1_NEAR_GAUSSIAN || weight == BO1_NEAR_TUKEY)
      sum_as (*job, weights, distances, n,
          (Kind){ BO1_NEAR_COLOR, weight, true, 3, GROUP / 2 });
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
