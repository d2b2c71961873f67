/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Dot products of each pixel's lanes with its table entry, in plain C. */
#include "dsp/init.h"

void
bo1_add_products_c (double *sums, const double *lanes, const double *table,
    const uint16_t *index, int n)
{
  for (int x = 0; x < n; x++, lanes += BO1_LANES) {
    double sum = 0;
    for (int l = 0; l < BO1_LANES; l++)
      sum += lanes[l] * table[index[x] * BO1_LANES + l];
    sums[x] += sum;
  }
}

void
bo1_init_products_c (Bo1Dsp *dsp)
{
  dsp->add_products = bo1_add_products_c;
}
