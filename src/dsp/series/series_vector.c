/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernel of series.h with explicit vectors: across the terms to interpolate
 * down, and across the pixels of a cell for the rest. */
#include "dsp/series/series.h"
#include "dsp/vector.h"

/* Gives the left cell's coefficients, and then the steps to the right one's. */
BO1_INLINE void
interpolate_down (const Bo1Series *job, int first)
{
  const int size = 2 * job->terms;
  const float down = (float) job->down / 32768;

  for (int i = 0; i < size; i += FLOATS) {
    Floats sides[2];
    for (int side = 0; side < 2; side++) {
      const int at = first + side * size + i;
      const Floats above = *(const Floats *) (job->above + at);
      sides[side] =
          above + down * (*(const Floats *) (job->below + at) - above);
    }
    *(Floats *) (job->work + i) = sides[0];
    *(Floats *) (job->work + size + i) = sides[1] - sides[0];
  }
}

/* Even and odd powers are summed apart, as each step must wait for the last. */
BO1_INLINE Floats
sum_vector (const Bo1Series *job, int x)
{
  typedef int16_t Fractions VECTOR_OF (VECTOR_BYTES / 2);
  const Floats at = *(const Floats *) (job->guide + x) * (2 / job->white) - 1;
  const Floats square = at * at,
               across = __builtin_convertvector(
                            *(const Fractions *) (job->across + x), Floats) /
      32768;
  const float *left = job->work, *steps = left + 2 * job->terms;
  Floats sums[4] = { 0 };

  for (ptrdiff_t k = job->terms - 2; k >= 0; k -= 2) {
    BO1_UNROLL (4)
    for (int s = 0; s < 4; s++) {
      const ptrdiff_t i = s / 2 * job->terms + k + s % 2;
      Floats coefficient = left[i] + across * steps[i];
      KEEP_IN_REGISTER (coefficient);
      sums[s] = sums[s] * square + coefficient;
    }
  }

  const Floats divisor = sums[0] + at * sums[1];
  const Bits weighty = (Bits) (divisor > job->least);
  return (Floats) (((Bits) ((sums[2] + at * sums[3]) / divisor) & weighty) |
      (*(const Bits *) (job->value + x) & ~weighty));
}

/* A vector that reaches into the next cell is overwritten by that cell's. */
static void
sum (float *dst, const Bo1Series *shared, int n)
{
  const Bo1Series job = *shared;

  for (int left = 0, first = 0; left < n;
       left += job.cell, first += 2 * job.terms) {
    interpolate_down (&job, first);
    for (int x = left; x < BO1_MIN (left + job.cell, n); x += FLOATS)
      *(Floats *) (dst + x) = sum_vector (&job, x);
  }
}

BO1_DEFINE_INIT_VECTORS (series, Bo1SeriesDsp)
{
  dsp->sum = sum;
}
