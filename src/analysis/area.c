/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* No camera gives two neighbours exactly the same value for long, so what has
 * no noise was drawn: bars around the picture, or the paper of a slide. */
#include "analysis/area.h"

#include <math.h>

/* In levels: what a codec leaves on a bar. */
#define EVEN 1.0f

/* A codec flattens a camera's walls too, but into many levels. One that takes
 * less of the picture than this is not paper. */
#define LEAST_PAPER 0.07f

/* Whether `n` pixels, `step` apart, all have that level. */
static bool
is_even (const float *first, ptrdiff_t step, int n, float level)
{
  for (int i = 0; i < n; i++)
    if (fabsf (first[i * step] - level) > EVEN)
      return false;
  return true;
}

/* The lines to leave out at each end of an axis. Bars come in pairs, which
 * tells them from a plain wall. The line after a bar is partly bar too. */
static int
bar_width (
    const float *level, ptrdiff_t across, int lines, ptrdiff_t along, int n)
{
  int width = 0;

  while (2 * (width + 2) < lines &&
      is_even (level + width * across, along, n, *level) &&
      is_even (level + (lines - 1 - width) * across, along, n, *level))
    width++;
  return width + (width > 0);
}

static float
share_of_paper (const Bo1Thumbnail *thumbnail, Bo1Area area)
{
  const int width = thumbnail->blocks.width;
  int counts[256] = { 0 }, paper = 0, total = 0;

  for (int y = area.top; y + 1 < area.bottom; y += 2)
    for (int x = area.left; x + 1 < area.right; x += 2) {
      const float *level = thumbnail->luma + y * width + x;
      if (thumbnail->visible[y * width + x] == 0)
        continue;
      total++;
      counts[(int) *level] += level[0] == level[1] && level[0] == level[width];
    }
  for (int level = 0; level < 256; level++)
    paper +=
        (float) counts[level] > LEAST_PAPER * (float) total ? counts[level] : 0;
  return (float) paper / (float) BO1_MAX (total, 1);
}

Bo1Area
bo1_find_area (const Bo1Thumbnail *thumbnail)
{
  const int width = thumbnail->blocks.width, height = thumbnail->blocks.height;
  const int top = bar_width (thumbnail->luma, width, height, 1, width),
            left = bar_width (thumbnail->luma + top * width, 1, width, width,
                height - 2 * top);
  Bo1Area area = { left, top, width - left, height - top };

  area.paper = share_of_paper (thumbnail, area);
  return area;
}
