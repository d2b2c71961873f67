/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sum of stencil.h with explicit vectors. Each word is one pixel's, and its
 * two bytes are a neighbour above and one below. */
#include "dsp/stencil/stencil.h"
#include "dsp/vector.h"

/* Vectors of pixels that share a tap's loads, at most. */
#define GROUP 2

/* What the loops are specialised for; all are constants. */
typedef struct {
  int channels, vectors, entries;
} Kind;

/* Sums of words, in 32 bits. The even words' is `both` less `odd` << 16, which
 * saves masking them. */
typedef struct {
  Bits both, odd;
} Total;

typedef struct {
  Bytes centre[GROUP][3];
  Words weights[GROUP];
  Total values[GROUP][3];
} Pixels;

BO1_INLINE Bytes
plane_of (const uint8_t *pairs, int plane, int vector)
{
  return ((const Bytes *) (pairs + plane * BO1_STENCIL_PITCH))[vector];
}

/* As BY_HALF_DISTANCE. The second look-up answers for the first 16 as well, so
 * the first table has the second taken off. */
BO1_INLINE Bytes
by_half_distance_of_32 (const Bytes tables[2], Bytes a, Bytes b, int up)
{
  const Bytes index = (Bytes) AVERAGE_BYTES (
      BYTE_DISTANCE (a, b), all_words (0xdfdf + 0x0101 * up));

  return (Bytes) LOOK_UP (tables[0], index) +
      (Bytes) LOOK_UP (tables[1], index - 16);
}

BO1_INLINE Bytes
weigh (const uint8_t *pairs, const Bytes *centre, int vector, int tap,
    const Bytes *tables, const Bytes closeness[2], Kind kind)
{
  const Bytes weights = tables[0];
  Bytes found[3];

  if (kind.entries > 16)
    return by_half_distance_of_32 (
        tables, centre[0], plane_of (pairs, 0, vector), tap % 2);
  BO1_UNROLL (3)
  for (int c = 0; c < kind.channels; c++)
    found[c] = (Bytes) BY_HALF_DISTANCE (
        kind.channels == 1 ? weights : closeness[(tap + c) % 2], centre[c],
        plane_of (pairs, c, vector), (tap + c) % 2);
  if (kind.channels == 1)
    return found[0];
  return (Bytes) LOOK_UP_WITHIN (weights,
      SUBTRACT_BYTES (AVERAGE_BYTES (found[0] + found[1], found[2]),
          (Bytes){ 0 } + BO1_CLOSEST));
}

BO1_INLINE void
add_run (Pixels *pixels, const uint8_t *work, const Bo1StencilTap *taps,
    int count, const Bytes closeness[2], Kind kind)
{
  Bytes weights[GROUP] = { 0 };
  Words values[GROUP][3] = { 0 };

  BO1_UNROLL (4)
  for (int t = 0; t < count; t++) {
    const uint8_t *pairs = work + taps[t].at;
    const Bytes second = kind.entries > 16
        ? (Bytes) EACH_16_BYTES (taps[t].weights + 16)
        : (Bytes){ 0 },
                tables[] = { (Bytes) EACH_16_BYTES (taps[t].weights) - second,
                  second };
    BO1_UNROLL (2)
    for (int v = 0; v < kind.vectors; v++) {
      const Bytes weight =
          weigh (pairs, pixels->centre[v], v, t, tables, closeness, kind);
      weights[v] += weight;
      BO1_UNROLL (3)
      for (int c = 0; c < kind.channels; c++)
        values[v][c] += (Words) DOT_SMALL_BYTES (
            plane_of (pairs, kind.channels + c, v), weight);
    }
  }
  BO1_UNROLL (2)
  for (int v = 0; v < kind.vectors; v++) {
    pixels->weights[v] += (Words) ADD_BYTE_PAIRS (weights[v]);
    BO1_UNROLL (3)
    for (int c = 0; c < kind.channels; c++) {
      pixels->values[v][c].both += (Bits) values[v][c];
      pixels->values[v][c].odd += (Bits) values[v][c] >> 16;
    }
  }
}

BO1_INLINE Floats
as_floats (Bits bits)
{
  return __builtin_convertvector((Integers) bits, Floats);
}

BO1_INLINE Bits
scaled (Bits sum, Floats factor)
{
  return (Bits) __builtin_convertvector(as_floats (sum) * factor, Integers);
}

BO1_INLINE void
sum_pixels (const Bo1StencilSum *job, const uint8_t *work, int16_t *dst,
    ptrdiff_t pitch, const Bytes closeness[2], Kind kind)
{
  const Bo1StencilTap *tap = job->taps, *end = tap + job->count;
  Pixels pixels;

  BO1_UNROLL (2)
  for (int v = 0; v < kind.vectors; v++) {
    pixels.weights[v] = all_words (2 * job->own);
    BO1_UNROLL (3)
    for (int c = 0; c < kind.channels; c++)
      pixels.centre[v][c] = plane_of (work, c, v);
    BO1_UNROLL (3)
    for (int c = 0; c < kind.channels; c++) {
      const Bits own =
          (Bits) (((Words) plane_of (work, kind.channels + c, v) >> 8) *
              pixels.weights[v]);
      pixels.values[v][c] = (Total){ own, own >> 16 };
    }
  }
  for (; end - tap >= BO1_RUN; tap += BO1_RUN)
    add_run (&pixels, work, tap, BO1_RUN, closeness, kind);
  if (tap < end)
    add_run (&pixels, work, tap, BO1_RUN / 2, closeness, kind);

  BO1_UNROLL (2)
  for (int v = 0; v < kind.vectors; v++) {
    const Floats even = 128 / as_floats ((Bits) pixels.weights[v] & 0xffff),
                 odd = 128 / as_floats ((Bits) pixels.weights[v] >> 16);
    BO1_UNROLL (3)
    for (int c = 0; c < kind.channels; c++) {
      const Total total = pixels.values[v][c];
      ((Bits *) (dst + c * pitch))[v] =
          scaled (total.both - (total.odd << 16), even) |
          scaled (total.odd, odd) << 16;
    }
  }
}

BO1_INLINE void
sum_as (
    const Bo1StencilSum job, int16_t *dst, ptrdiff_t pitch, int n, Kind kind)
{
  const int planes = 2 * kind.channels;
  const Bytes closeness[] = { (Bytes) EACH_16_BYTES (job.closeness[0]),
    (Bytes) EACH_16_BYTES (job.closeness[1]) };
  /* Rounded up, so that the stores are aligned. */
  const int margin = bo1_round_up (job.radius_x, WORDS);
  uint8_t *work = job.work + 2 * BO1_STENCIL_MARGIN;

  for (int left = 0; left < n; left += BO1_STENCIL_BLOCK) {
    const int count = BO1_MIN (BO1_STENCIL_BLOCK, n - left);
    for (int dy = 0; dy <= job.radius_y; dy++) {
      BO1_UNROLL (6)
      for (int p = 0; p < planes; p++) {
        const uint8_t *above = job.rows[-dy] + p * job.pitch + left,
                      *below = job.rows[dy] + p * job.pitch + left;
        uint8_t *pairs = work + (dy * planes + p) * BO1_STENCIL_PITCH;
        for (ptrdiff_t x = -margin; x < count + margin; x += VECTOR_BYTES)
          interleave_bytes (pairs + 2 * x, *(const Bytes *) (above + x),
              *(const Bytes *) (below + x));
      }
    }
    for (int x = 0; x < count; x += kind.vectors * WORDS)
      sum_pixels (&job, work + 2 * x, dst + left + x, pitch, closeness, kind);
  }
}

static void
sum (const Bo1StencilSum *job, int16_t *dst, ptrdiff_t pitch, int n)
{
  if (job->entries > 16)
    sum_as (*job, dst, pitch, n, (Kind){ 1, GROUP, BO1_MOST_WEIGHTS });
  else if (job->channels == 1)
    sum_as (*job, dst, pitch, n, (Kind){ 1, GROUP, 16 });
  else
    sum_as (*job, dst, pitch, n, (Kind){ 3, 1, 16 });
}

BO1_DEFINE_INIT_VECTORS (stencil, Bo1StencilDsp)
{
  dsp->sum = sum;
}
