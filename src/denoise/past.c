/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading beyond the edges of a past. */
#include "denoise/past.h"

const int16_t *
bo1_past_pad (Bo1Past past, int x, int y, int width, int height, int16_t *spare)
{
  const int first = BO1_CLAMP (-x, 0, width),
            end = BO1_CLAMP (past.size.width - x, first, width);

  for (int v = 0; v < height; v++) {
    const int16_t *row =
        bo1_past_means (past, BO1_CLAMP (y + v, 0, past.size.height - 1));
    int16_t *to = spare + v * width;
    for (int u = 0; u < first; u++)
      to[u] = row[0];
    for (int u = first; u < end; u++)
      to[u] = row[x + u];
    for (int u = end; u < width; u++)
      to[u] = row[past.size.width - 1];
  }
  return spare;
}
