/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Dot products of each pixel's lanes with its table entry. The lanes of
 * several pixels are summed together, by adding neighbours repeatedly. */
#include "dsp/sliding/sliding.h"
#include "dsp/vector.h"

typedef double Doubles VECTOR_OF (VECTOR_BYTES);

#define DOUBLES (VECTOR_BYTES / 8)
#if DOUBLES == 8
#define EVEN 0, 2, 4, 6, 8, 10, 12, 14
#define ODD 1, 3, 5, 7, 9, 11, 13, 15
#elif DOUBLES == 4
#define EVEN 0, 2, 4, 6
#define ODD 1, 3, 5, 7
#else
#define EVEN 0, 2
#define ODD 1, 3
#endif

static void
add_products (double *sums, const double *lanes, const double *table,
    const uint16_t *index, int n)
{
  int x = 0;

  for (; x + DOUBLES <= n; x += DOUBLES) {
    Doubles part[DOUBLES];
    BO1_UNROLL (8)
    for (int i = 0; i < DOUBLES; i++) {
      const Doubles *terms = (const Doubles *) (lanes + (x + i) * BO1_LANES);
      const Doubles *factors =
          (const Doubles *) (table + (size_t) index[x + i] * BO1_LANES);
      part[i] = terms[0] * factors[0];
      for (int v = 1; v < BO1_LANES / DOUBLES; v++)
        part[i] += terms[v] * factors[v];
    }
    BO1_UNROLL (3)
    for (int count = DOUBLES / 2; count > 0; count /= 2)
      BO1_UNROLL (4)
    for (int i = 0; i < count; i++)
      part[i] = __builtin_shufflevector (part[2 * i], part[2 * i + 1], EVEN) +
          __builtin_shufflevector (part[2 * i], part[2 * i + 1], ODD);
    __builtin_prefetch (sums + x + 128, 1);
    *(Doubles *) (sums + x) += part[0];
  }
  bo1_add_products_c (sums + x, lanes + x * BO1_LANES, table, index + x, n - x);
}

BO1_DEFINE_INIT_VECTORS (sliding, Bo1SlidingDsp)
{
  dsp->add_products = add_products;
}
