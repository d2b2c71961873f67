/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Blurring a face's grid. */
#include "analysis/faces/cells.h"

#include "dsp/fir/fir.h"

#define COLUMNS BO1_FACE_COLUMNS
#define CELLS BO1_FACE_CELLS

/* The blur across treats the grid as one long row, which spoils only the edges
 * of the grid, where no skin is. */
void
bo1_blur_cells (
    const Bo1Dsp *dsp, float *dst, const float *src, int step, float *spare)
{
  static const float taps[] = { 0.0625f, 0.25f, 0.375f, 0.25f, 0.0625f };
  const int reach = 2 * step, margin = reach * COLUMNS;
  float *line = spare + margin;
  const float *rows[5];

  for (int i = 0; i < 5; i++)
    rows[i] = src + i * step;
  dsp->fir->fir (line + reach, rows, taps, 5, CELLS - 2 * reach);

  const float first = line[reach], last = line[CELLS - reach - 1];
  for (int i = 0; i < margin + reach; i++) {
    spare[i] = first;
    line[CELLS - reach + i] = last;
  }
  for (int i = 0; i < 5; i++)
    rows[i] = spare + i * step * COLUMNS;
  dsp->fir->fir (dst, rows, taps, 5, CELLS);
}
