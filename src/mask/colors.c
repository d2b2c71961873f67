/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame's colours at low resolution. */
#include "mask/colors.h"

#include "dsp/fir/fir.h"
#include "dsp/skin/skin.h"
#include "frame/hdr.h"
#include "frame/reader.h"
#include "frame/rgb.h"

#include <string.h>

typedef struct {
  const Bo1Colors *colors;
  Bo1Blocks blocks;
  Bo1Picture picture;
  const Bo1HdrCurves *hdr; /* or NULL */
  bool fresh;
} Job;

typedef struct {
  const Job *job;
  float *columns, *smooth[3], *srgb[3];
  Bo1Mixing mixing;
} Band;

static void *
open_smoothing (const void *opaque, Bo1Arena *arena)
{
  const Job *job = opaque;
  Band *band = bo1_arena_object (arena, sizeof *band);

  band->job = job;
  band->mixing = bo1_mixing_for (&job->picture.frame->format);
  band->columns =
      bo1_arena_buffer (arena, job->blocks.width + 2, sizeof (float));
  for (int c = 0; c < 3; c++) {
    band->smooth[c] =
        bo1_arena_buffer (arena, job->blocks.width, sizeof (float));
    if (job->hdr)
      band->srgb[c] =
          bo1_arena_buffer (arena, job->blocks.width, sizeof (float));
  }
  return band;
}

static void
smooth_row (void *opaque, int y)
{
  static const float taps[] = { 0.25f, 0.5f, 0.25f };
  static const Bo1Mixing unmixed = { { { 1, 0, 0 }, { 0, 1, 0 },
      { 0, 0, 1 } } };
  Band *band = opaque;
  const Job *job = band->job;
  const Bo1Dsp *dsp = job->picture.dsp;
  const size_t width = job->blocks.width;
  float *line = band->columns, *rgb[3];

  for (int c = 0; c < 3; c++) {
    const float *means = job->colors->means[c];
    const float *rows[] = { means + BO1_MAX (y - 1, 0) * width,
      means + y * width,
      means + BO1_MIN (y + 1, job->blocks.height - 1) * width };
    dsp->fir->fir (line + 1, rows, taps, 3, (int) width);
    line[0] = line[1];
    line[width + 1] = line[width];
    dsp->fir->fir (band->smooth[c],
        (const float *[]){ line, line + 1, line + 2 }, taps, 3, (int) width);
    rgb[c] = job->colors->rgb[c] + y * width;
  }
  if (job->hdr) {
    dsp->convert->to_rgb (band->srgb, (const float *const *) band->smooth,
        &band->mixing, (int) width);
    dsp->skin->hdr_to_srgb (band->srgb, job->hdr, (int) width);
  }
  dsp->skin->follow_colors (rgb,
      (const float *const *) (job->hdr ? band->srgb : band->smooth),
      job->hdr ? &unmixed : &band->mixing, job->fresh, (int) width);
}

Bo1Status
bo1_colors_update (const Bo1Colors *colors, Bo1Blocks blocks,
    const Bo1Request *request, bool fresh)
{
  const Bo1Status status =
      bo1_blocks_average (colors->means, blocks, request->in, request);
  const bool hdr = request->in->format.transfer != BO1_TRANSFER_SDR;
  Bo1HdrCurves curves;

  if (status != BO1_OK)
    return status;
  if (hdr)
    bo1_hdr_curves_init (&curves, request->in->format.transfer);

  const Job job = { .colors = colors,
    .blocks = blocks,
    .picture = { &request->plan->dsp, request->in, 0 },
    .hdr = hdr ? &curves : NULL,
    .fresh = fresh };
  return bo1_sweep (request->workspace,
      (Bo1Sweep){ .open = open_smoothing,
          .row = smooth_row,
          .job = &job,
          .bottom = blocks.height,
          .strip = 1 },
      request->error);
}
