/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cases for dsp/median. */
#include "harness.h"

#include "dsp/median/median.h"

static void
counts (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), rows = draw (0, 3) ? draw (1, 9) : 255;
  const int radius = draw (0, 1) ? draw (0, 127) : 127;
  const int pitch = 16 * (n + 2 * radius + 2);
  const uint8_t *first = draw_samples (8, n), *second = draw_samples (8, n);
  uint8_t *all = draw_array (BYTES, 17 * pitch, 0, 0);
  const Bo1Columns columns = { all + 16 * (radius + 1), pitch };
  uint16_t *medians = draw_array (WORDS, n, 0, 9);

  for (int r = 0; r < rows; r++)
    TIMED (dsp->median->count_below (columns, r % 3 ? second : first, NULL, n));
  TIMED (dsp->median->count_below (columns, draw_samples (8, n), first, n));
  TIMED (dsp->median->find_medians (medians, columns, rows, radius, n));
  expect (medians, WORDS, n, 0);
}

static void
keys (const Bo1Dsp *dsp)
{
  const int n = draw (1, 300), deep = draw (0, 1), square = !draw (0, 2);
  const Type type = deep ? WORDS : BYTES;
  Bo1KeyWindow job = {
    .depth = deep ? draw (9, 16) : 8, .count = 3, .radius = 1
  };
  void *found = draw_array (type, n, 0, 0);
  uint16_t *medians = draw_array (WORDS, n, 0, 0);

  if (square) {
    job.radius = draw (1, 2);
    job.count = 2 * job.radius + 1;
  } else {
    job.count = draw (1, 2 * BO1_SMALL_RADIUS + 1);
    job.radius = draw (0, BO1_SMALL_RADIUS);
  }
  const int rank = (job.count * (2 * job.radius + 1) + 1) / 2;
  job.ranks = draw_array (type, n, rank, rank);
  for (int r = 0; r < job.count; r++) {
    uint8_t *row = draw_array (type, n + 16, 0, 0);
    TIMED (dsp->median->to_keys (
        row, draw_samples (job.depth, n + 16), deep, n + 16));
    job.rows[r] = row + (8 << deep);
  }
  if (square)
    TIMED (dsp->median->sort (found, &job, n));
  else
    TIMED (dsp->median->select (found, &job, n));
  TIMED (dsp->median->from_keys (medians, found, deep, n));
  expect (medians, WORDS, n, 0);
}

const Case median_cases[] = {
  { "median_counts", counts },
  { "median_keys", keys },
  { NULL },
};
