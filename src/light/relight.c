/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The only work at full size: each pixel looks its gains up in the grid.
 *
 * A gain would stretch the steps of a smooth slope into bands. But a sample
 * stands for any value that rounds to it, and the grid's mean says which. */
#include "light/relight.h"

#include "dsp/denoise/denoise.h"
#include "frame/writer.h"

#include <math.h>

/* Fixed values serve results of up to this many bits. */
#define DEEPEST_FIXED 14

/* The mean is not exact. So a sample moves this many times the way to it, and
 * by up to a little more than the half that rounding took. */
#define EAGERNESS 1.5f
#define ROUNDING 0.6f

typedef struct {
  const Bo1Request *request;
  Bo1GridRules rules;
  const uint8_t *tables;
  int field;
} Job;

typedef struct {
  const Job *job;
  Bo1Rows *luma, *samples[3];
  Bo1Writer *writer;
  Bo1GridLookup lookups[2]; /* of luma, and of the colours */
  bool is_placed;
  int *left_nodes[2];
  int16_t *across[2], *lumas[2], *rows[3];
  uint8_t *tables;
  float *floats;
} Band;

/* Pixels of the frame from one node to the next. */
static int
cell_of (const Bo1Request *request)
{
  return BO1_GRID_CELL * request->analysis->thumbnail.blocks.block;
}

static Bo1GridLookup
lookup_for (const Band *band, int which)
{
  const Bo1GridRules *rules = &band->job->rules;
  const Bo1Request *request = band->job->request;
  const Bo1Format *format = &request->in->format;
  const Bo1Levels levels = bo1_format_levels (format);
  const float unit = 32768.0f / (float) (1 << format->depth),
              haze = rules->haze / 255 * levels.span;
  Bo1GridLookup lookup = { .left_node = band->left_nodes[which],
    .across = band->across[which],
    .luma = band->lumas[which && format->component[1].sub_x],
    .haze = (int16_t) (unit * haze),
    .rounding = (int16_t) (request->shed.debanding ? 0 : unit * ROUNDING) };

  lookup.floor = (int16_t) (unit * levels.black + (float) lookup.haze);
  lookup.zero =
      (int16_t) (rules->is_rgb ? (float) lookup.floor : unit * levels.neutral);
  for (int t = 0; band->tables && t < BO1_TABLES; t++) {
    const float size = t == BO1_RESIDUE ? 128 * EAGERNESS : BO1_UNIT_GAIN;
    lookup.tables[t] = (Bo1GridTable){ .nodes = band->tables +
          t * bo1_grid_pitch (&request->analysis->thumbnail),
      .low = (int16_t) lrintf (size * rules->low[t]),
      .range = (int16_t) lrintf (size * 256 / rules->scale[t]) };
  }
  return lookup;
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Job *job = opaque;
  const Bo1Request *request = job->request;
  const Bo1Picture picture = { &request->plan->dsp, request->in, job->field };
  const int width = request->in->format.width;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  band->luma = bo1_read_luma (picture, 1, arena);
  band->writer = bo1_writer_open (picture, request->out, NULL, arena);
  band->tables = bo1_arena_buffer (
      arena, BO1_TABLES, bo1_grid_pitch (&request->analysis->thumbnail));
  band->floats = bo1_arena_buffer (arena, width, sizeof (float));
  for (int c = 0; c < bo1_components (&request->in->format); c++) {
    if (bo1_picture_size (picture, c).height > 0)
      band->samples[c] = bo1_read_component (picture, c, 1, arena);
    band->rows[c] = bo1_arena_buffer (arena, width, sizeof (int16_t));
  }
  for (int i = 0; i < 2; i++) {
    band->left_nodes[i] = bo1_arena_buffer (arena, width / 8, sizeof (int));
    band->across[i] = bo1_arena_buffer (arena, width, sizeof (int16_t));
    band->lumas[i] = bo1_arena_buffer (arena, width, sizeof (int16_t));
  }
  for (int i = 0; i < 2; i++)
    band->lookups[i] = lookup_for (band, i);
  return band;
}

/* A vector may reach past the row, and stays in the last cell there. */
static void
place_columns (Band *band)
{
  const Bo1Format *format = &band->job->request->in->format;

  for (int i = 0; i < 2; i++) {
    const int sub = i && format->component[1].sub_x,
              cell = cell_of (band->job->request) >> sub,
              width = (format->width + sub) >> sub;
    for (int x = 0; x < width + BO1_ALIGN; x += 8)
      band->left_nodes[i][x / 8] =
          BO1_MIN (x, width - 1) / cell * BO1_GRID_LEVELS;
    for (int x = 0; x < width; x++)
      band->across[i][x] = (int16_t) (x < cell ? (2 * x + 1) * 16384 / cell
                                               : band->across[i][x - cell]);
  }
  band->is_placed = true;
}

static void
put (const Band *band, int c, int y)
{
  const Bo1Format *format = &band->job->request->in->format;
  Bo1Result result = { .values = band->rows[c], .fixed = true, .gain = 1 };

  if (format->depth > DEEPEST_FIXED) {
    const int width = bo1_component_size (format, c, 0).width;
    for (int x = 0; x < width; x++)
      band->floats[x] = (float) (band->rows[c][x] << (format->depth - 15));
    result = bo1_whole_result (band->floats);
  }
  bo1_writer_put (band->writer, c, y, result);
}

static void
relight_colors (const Band *band, int y)
{
  const Bo1Dsp *dsp = &band->job->request->plan->dsp;
  const Bo1Format *format = &band->job->request->in->format;
  const int sub = format->component[1].sub_x,
            width = (format->width + sub) >> sub;
  const bool is_rgb = band->job->rules.is_rgb;

  if (sub) {
    band->lumas[0][format->width] = band->lumas[0][format->width - 1];
    dsp->light->halve (band->lumas[1], band->lumas[0], width);
  }
  for (int c = !is_rgb; c < 3; c++)
    dsp->denoise->widen (band->rows[c], bo1_rows_get (band->samples[c], y),
        format->depth, width);
  (is_rgb ? dsp->light->relight_rgb : dsp->light->relight_chroma) (
      band->rows, &band->lookups[1], width);
  for (int c = !is_rgb; c < 3; c++)
    put (band, c, y);
}

static void
relight_row (void *opaque, int y)
{
  Band *band = opaque;
  const Bo1Request *request = band->job->request;
  const Bo1Dsp *dsp = &request->plan->dsp;
  const Bo1Format *format = &request->in->format;
  const int cell = cell_of (request),
            row = y * bo1_fields (format) + band->job->field,
            color_row = bo1_components (format) > 1
      ? bo1_writer_due (band->writer, 1, y)
      : -1;

  if (!band->is_placed)
    place_columns (band);
  /* Two rows share their tables. */
  if (y % 2 == 0) {
    const int size =
        BO1_TABLES * bo1_grid_pitch (&request->analysis->thumbnail);
    const uint8_t *above = band->job->tables + row / cell * size;
    dsp->light->mix (
        band->tables, above, above + size, (row % cell + 1) * 256 / cell, size);
  }
  dsp->denoise->widen (band->lumas[0], bo1_rows_get (band->luma, y),
      format->depth, format->width);
  if (!band->job->rules.is_rgb) {
    dsp->light->relight_luma (band->rows[0], &band->lookups[0], format->width);
    put (band, 0, y);
  }
  if (color_row >= 0)
    relight_colors (band, color_row);
  bo1_writer_end_row (band->writer, y);
}

static Bo1Sweep
sweep_of (const Job *job)
{
  return (Bo1Sweep){ .open = open_band,
    .row = relight_row,
    .job = job,
    .bottom =
        bo1_component_size (&job->request->in->format, 0, job->field).height,
    .strip = 2 };
}

static uint8_t *
tables_for (const Bo1Request *request)
{
  const Bo1Thumbnail *thumbnail = &request->analysis->thumbnail;

  return bo1_workspace_shared (request->workspace, BO1_SHARED_LIGHT,
      bo1_padded ((size_t) BO1_TABLES * bo1_grid_pitch (thumbnail) *
          bo1_grid_height (thumbnail)),
      request->error);
}

Bo1Status
bo1_relight_reserve (const Bo1Request *request)
{
  Bo1Request writing = *request;

  writing.out = request->in;
  if (!tables_for (request) ||
      bo1_sweep_reserve (request->workspace,
          bo1_grid_sweep (&(Bo1GridJob){ .request = request }), request->error))
    return BO1_ERROR_MEMORY;
  return bo1_sweep_reserve (
      request->workspace, sweep_of (&(Job){ &writing }), request->error);
}

Bo1Status
bo1_relight (const Bo1GridPlan *grid, const Bo1Request *request,
    const Bo1Correction *correction, bool again)
{
  uint8_t *tables = tables_for (request);
  Job job = { request, bo1_grid_rules (grid, &request->in->format, correction),
    tables };
  const Bo1GridJob making = { grid, &job.rules, correction, request, tables };
  Bo1Status status = again ? BO1_OK
                           : bo1_sweep (request->workspace,
                                 bo1_grid_sweep (&making), request->error);

  for (; job.field < bo1_fields (&request->in->format) && status == BO1_OK;
       job.field++)
    status = bo1_sweep (request->workspace, sweep_of (&job), request->error);
  return status;
}
