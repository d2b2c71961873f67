/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The matrix from a format's samples to RGB. */
#include "frame/mixing.h"

#include "frame/format.h"

Bo1Mixing
bo1_mixing_for (const Bo1Format *format)
{
  const Bo1Levels levels = bo1_format_levels (format);
  const double luma = 255 / levels.span, chroma = 255 / levels.chroma_span;
  Bo1Mixing mixing = { 0 };
  double k[3];

  bo1_luma_weights (format, k);
  const double from_cb[] = { 0, -2 * k[2] * (1 - k[2]) / k[1], 2 * (1 - k[2]) };
  const double from_cr[] = { 2 * (1 - k[0]), -2 * k[0] * (1 - k[0]) / k[1], 0 };
  for (int c = 0; c < 3; c++) {
    float *row = mixing.matrix[c];
    row[3] = (float) (-levels.black * luma);
    if (format->model == BO1_MODEL_RGB) {
      row[c] = (float) luma;
      continue;
    }
    row[0] = (float) luma;
    row[1] = (float) (from_cb[c] * chroma);
    row[2] = (float) (from_cr[c] * chroma);
    row[3] -= levels.neutral * (row[1] + row[2]);
  }
  return mixing;
}
