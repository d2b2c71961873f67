/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each stage of Yang's method, in each kind of number. */
#include "algorithms/yang_stages.h"

#include "dsp/convert/convert.h"
#include "dsp/fir/fir.h"
#include "dsp/levels/levels.h"

/* Sum */

static void
sum_floats (const Bo1YangWork *work, const Bo1CellSum *job, void *cells)
{
  work->problem->dsp->cells->sum_cells (job, cells);
}

static void
sum_words (const Bo1YangWork *work, const Bo1CellSum *job, void *cells)
{
  work->problem->dsp->cells->sum_cells_fixed (job, cells);
}

static void
sum_words_into_floats (
    const Bo1YangWork *work, const Bo1CellSum *job, void *cells)
{
  const Bo1YangTables *t = work->tables;

  sum_words (work, job, work->whole);
  work->problem->dsp->levels->widen_cells (
      cells, work->whole, t->level, t->distance_scale, t->levels, job->cells);
}

/* Blur */

static void
blur_floats (const Bo1YangWork *work, void *dst, const void *const *rows,
    const Bo1Taps *taps, int first, int count, size_t bytes)
{
  work->problem->dsp->fir->fir (dst, (const float *const *) rows,
      taps->taps + first, count, (int) (bytes / sizeof (float)));
}

static void
blur_words (const Bo1YangWork *work, void *dst, const void *const *rows,
    const Bo1Taps *taps, int first, int count, size_t bytes)
{
  work->problem->dsp->fir->fir_fixed (dst, (const int16_t *const *) rows,
      taps->fixed + first, count, (int) (bytes / sizeof (int16_t)));
}

/* Divide */

static void
divide_floats (const Bo1YangWork *work, void *dst, int cells)
{
  work->problem->dsp->levels->divide (
      dst, work->whole, work->tables->level, work->tables->levels, cells);
}

static void
divide_floats_into_words (const Bo1YangWork *work, void *dst, int cells)
{
  divide_floats (work, work->quotients, cells);
  work->problem->dsp->convert->float_to_fixed (
      dst, work->quotients, work->problem->depth, cells * work->tables->levels);
}

static void
divide_words (const Bo1YangWork *work, void *dst, int cells)
{
  const Bo1YangTables *t = work->tables;

  work->problem->dsp->levels->divide_fixed (dst, work->whole, t->level_fixed,
      t->distance_scale * (float) (1 << (15 - work->problem->depth)),
      cells * t->levels);
}

/* Slice */

static void
slice_floats (const Bo1YangWork *work, const Bo1Slice *job, void *dst)
{
  work->problem->dsp->slice->slice (job, dst, bo1_pitch (job->width));
}

static void
slice_words (const Bo1YangWork *work, const Bo1Slice *job, void *dst)
{
  work->problem->dsp->slice->slice_fixed (job, dst, bo1_pitch (job->width));
}

static void
slice_bytes (const Bo1YangWork *work, const Bo1Slice *rows, void *dst)
{
  const Bo1YangTables *t = work->tables;
  Bo1OffsetSlice job = { .across = rows->across,
    .rows = rows->rows,
    .width = rows->width,
    .cell = t->rules.cell_x,
    .above = rows->above,
    .below = rows->below,
    .levels = t->levels,
    .steps = t->rules.steps,
    .gain = (int16_t) (BO1_PER_255 * t->rules.quantum + 0.5) };

  for (int r = 0; r < job.rows; r++) {
    job.guide[r] = rows->guide[r];
    job.down[r] = rows->down[r];
  }
  work->problem->dsp->offsets->slice (&job, dst, bo1_pitch (job.width));
}

Bo1YangStages
bo1_yang_stages (const Bo1YangRules *rules)
{
  static const Bo1YangStages by_cells[] = {
    [BO1_CELLS_FLOATS] = { .sum = sum_floats,
        .blur = blur_floats,
        .adds = true,
        .takes_floats = true,
        .cell_bytes = 2 * sizeof (float) },
    [BO1_CELLS_MIXED] = { .sum = sum_words_into_floats,
        .blur = blur_floats,
        .adds = true,
        .cell_bytes = 2 * sizeof (float) },
    [BO1_CELLS_WORDS] = { .sum = sum_words,
        .blur = blur_words,
        .cell_bytes = 2 * sizeof (int16_t) },
  };
  const bool words = rules->cells == BO1_CELLS_WORDS;
  Bo1YangStages stages = by_cells[rules->cells];

  switch (rules->results) {
    case BO1_RESULTS_FLOATS:
      stages.divide = divide_floats;
      stages.slice = slice_floats;
      stages.result_bytes = stages.pixel_bytes = sizeof (float);
      break;
    case BO1_RESULTS_WORDS:
      stages.divide = words ? divide_words : divide_floats_into_words;
      stages.slice = slice_words;
      stages.result_bytes = stages.pixel_bytes = sizeof (int16_t);
      break;
    case BO1_RESULTS_BYTES:
      /* Only yang_slopes.c has these, and it divides by itself. */
      stages.slice = slice_bytes;
      stages.result_bytes = 1;
      stages.pixel_bytes = sizeof (int16_t);
      break;
  }
  return stages;
}
