/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Medians of small squares, with all that is known of them in registers. */
#include "dsp/median/median.h"
#include "dsp/vector.h"

typedef int8_t ByteKeys VECTOR_OF (VECTOR_BYTES);
typedef int16_t WordKeys VECTOR_OF (VECTOR_BYTES);

#define GROUP (VECTOR_BYTES == 64 ? 2 : 4)

/* `count`, less 1 where a is above b. */
BO1_INLINE Bytes
less_if_above (Bytes count, Bytes a, Bytes b, bool deep)
{
  if (deep)
    return (Bytes) ((Words) count + (Words) ((WordKeys) a > (WordKeys) b));
  return count + (Bytes) ((ByteKeys) a > (ByteKeys) b);
}

BO1_INLINE Bytes
all_keys (int value, bool deep)
{
  return (Bytes) all_words (deep ? value : value * 0x101);
}

/* Finds each median a bit at a time from the top, by counting the keys below a
 * guess. `at` is in bytes. */
BO1_INLINE void
select_group (
    uint8_t *keys, const Bo1KeyWindow *job, ptrdiff_t at, int radius, bool deep)
{
  Bytes found[GROUP], left[GROUP];

  for (int v = 0; v < GROUP; v++)
    found[v] = all_keys (deep ? 0x8000 : 0x80, deep);
  for (int bit = 1 << (job->depth - 1); bit; bit >>= 1) {
    const Bytes flip = all_keys (bit, deep);
    for (int v = 0; v < GROUP; v++) {
      left[v] = ((const Bytes *) ((const uint8_t *) job->ranks + at))[v];
      found[v] ^= flip;
    }
    for (int r = 0; r < job->count; r++) {
      const uint8_t *row = (const uint8_t *) job->rows[r] + at;
      for (int dx = -radius; dx <= radius; dx++)
        BO1_UNROLL (4)
      for (int v = 0; v < GROUP; v++)
        left[v] = less_if_above (left[v], found[v],
            ((const Bytes *) (row + dx * (1 + deep)))[v], deep);
    }
    for (int v = 0; v < GROUP; v++)
      found[v] ^= flip &
          less_if_above ((Bytes){ 0 }, all_keys (1, deep), left[v], deep);
  }
  for (int v = 0; v < GROUP; v++)
    ((Bytes *) (keys + at))[v] = found[v];
}

static void
select_keys (void *keys, const Bo1KeyWindow *job, int n)
{
  const bool deep = job->depth > 8;

  for (int at = 0; at < n << deep; at += GROUP * VECTOR_BYTES) {
    if (deep)
      select_group (keys, job, at, job->radius, true);
    else
      select_group (keys, job, at, job->radius, false);
  }
}

BO1_DEFINE_INIT_VECTORS (median, Bo1MedianDsp)
{
  dsp->select = select_keys;
}
