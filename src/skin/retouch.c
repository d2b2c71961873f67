/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Retouching a face. All that is added is coarse, so it is worked out on strips
 * of several rows, and interpolated between them. */
#include "skin/retouch.h"

#include "dsp/convert/convert.h"
#include "dsp/denoise/denoise.h"
#include "dsp/fir/fir.h"
#include "dsp/texture/texture.h"
#include "skin/faces.h"

#include <math.h>
#include <string.h>

/* L halves a wave of this length, as a share of the face's width. Wrinkles lie
 * closer together, and the sides of a nose further apart. */
#define WAVELENGTH 0.053f

/* Strips in that wave. With fewer, moving wrinkles would shimmer. */
#define STRIPS_PER_WAVE 4.5f
#define HIGHEST_STRIP 16

/* The radius of L in those waves, and the most that it is in strips. */
#define WINDOW 1.25f
#define REACH 5
#define TAPS (2 * REACH + 1)

/* Skin's red is up to this much brighter than its luma, and so are its
 * contrasts. */
#define FALL_IN_RGB 1.7f

/* L along one axis, with taps that lie `step` samples apart. */
typedef struct {
  int step;
  float taps[TAPS];
} Axis;

struct Bo1Retouch {
  const Bo1Dsp *dsp;
  Bo1Filtered filtered;
  Bo1Size size;
  int top, bottom; /* of the rows that may be read */
  float softening, fall, tone_unit;
  Axis across, down;
  Bo1Rows *original, *ridges, *tone; /* the last two have a row per strip */
  Bo1Rows *kept;                     /* the filter's rows */
  Bo1Rows *strips, *coarse;          /* blurred across, and also down */
  float *after, *before, *line, *even, *result;
  int16_t *fixed;
};

static int
step_for (float wavelength)
{
  return (int) BO1_CLAMP (
      wavelength / STRIPS_PER_WAVE + 0.5f, 1, HIGHEST_STRIP);
}

/* A windowed sinc: a Gaussian that took as much of a wrinkle would flatten the
 * nose too. */
static Axis
axis_for (float wavelength)
{
  const float pi = 3.14159265f;
  Axis axis = { .step = step_for (wavelength) };
  /* In taps. The window follows it, so that L is alike at every step. */
  const float wave = BO1_CLAMP (wavelength / (float) axis.step, 2, TAPS),
              cutoff = 2 * pi / wave,
              window = bo1_smaller (WINDOW * wave, REACH + 1);
  float sum = 0;

  for (int i = 0; i < TAPS; i++) {
    const float x = (float) (i - REACH);
    axis.taps[i] = (i == REACH ? cutoff : sinf (cutoff * x) / x) *
        cosf (pi / 2 * bo1_smaller (fabsf (x) / window, 1));
    sum += axis.taps[i];
  }
  for (int i = 0; i < TAPS; i++)
    axis.taps[i] /= sum;
  return axis;
}

static void
keep_row (void *context, int y, void *row)
{
  const Bo1Retouch *self = context;
  const void *filtered = self->filtered.row (self->filtered.band, y),
             *samples = bo1_rows_get (self->original, y);
  const Bo1Size size = self->size;

  if (self->filtered.fixed) {
    self->dsp->texture->hold (row, filtered, samples, size.depth,
        (int16_t) (32767 * self->fall), size.width);
    return;
  }

  const float fall = self->fall * (float) bo1_sample_max (size.depth);
  float *floats = row;
  self->dsp->convert->to_float (floats, samples, size.depth > 8, size.width);
#pragma omp simd
  for (int x = 0; x < size.width; x++) {
    const float own = ((const float *) filtered)[x],
                taken = bo1_larger (floats[x] - own, fall);
    floats[x] = own + bo1_smaller (2 * (taken - fall), taken);
  }
}

/* The mean of some rows, which are fixed or floats as the filter's are. */
static void
average (const Bo1Retouch *self, float *mean, const void **rows, int count)
{
  const Bo1Dsp *dsp = self->dsp;
  int16_t fixed_taps[HIGHEST_STRIP];
  float taps[HIGHEST_STRIP];

  for (int i = 0; i < count; i++) {
    taps[i] = 1 / (float) count;
    fixed_taps[i] = (int16_t) ((32760 + i) / count);
  }
  if (!self->filtered.fixed) {
    dsp->fir->fir (mean, (const float **) rows, taps, count, self->size.width);
    return;
  }
  dsp->fir->fir_fixed (self->fixed, (const int16_t **) rows, fixed_taps, count,
      self->size.width);
  dsp->convert->fixed_to_float (
      mean, self->fixed, self->size.depth, self->size.width);
}

/* The means of a strip's rows, after and before the filter. */
static void
average_strip (const Bo1Retouch *self, int strip)
{
  const int top = BO1_MAX (strip * self->down.step, self->top),
            rows = BO1_MIN ((strip + 1) * self->down.step, self->bottom) - top;
  const void *after[HIGHEST_STRIP], *before[HIGHEST_STRIP];

  for (int i = 0; i < rows; i++) {
    float *row = self->before + i * bo1_pitch (self->size.width);
    after[i] = bo1_rows_get (self->kept, top + i);
    before[i] = row;

    const void *samples = bo1_rows_get (self->original, top + i);
    if (self->filtered.fixed)
      self->dsp->denoise->widen (
          (int16_t *) row, samples, self->size.depth, self->size.width);
    else
      self->dsp->convert->to_float (
          row, samples, self->size.depth > 8, self->size.width);
  }
  average (self, self->after, after, rows);
  average (self, self->before, before, rows);
}

static void
make_strip (void *context, int strip, void *row)
{
  const Bo1Retouch *self = context;
  const Bo1Dsp *dsp = self->dsp;
  const int width = self->size.width, step = self->across.step,
            margin = (REACH + 1) * step;
  float *line = self->line + margin, taps[HIGHEST_STRIP + 1];
  const float *sources[HIGHEST_STRIP + 1];

  average_strip (self, strip);
  dsp->texture->restore (line, self->after, self->before,
      bo1_rows_get (self->ridges, strip), self->softening, width);
  for (int i = 0; i < margin; i++) {
    line[-1 - i] = line[0];
    line[width + i] = line[width - 1];
  }
  /* A box of one step fills the gaps between the taps. If the step is even, it
   * takes half of a sample at each end. */
  const int box = step | 1;
  for (int i = 0; i < box; i++) {
    sources[i] = line - REACH * step - box / 2 + i;
    taps[i] = (box > step && i % step == 0 ? 0.5f : 1) / (float) step;
  }
  dsp->fir->fir (self->even, sources, taps, box, width + 2 * REACH * step);
  for (int i = 0; i < TAPS; i++)
    sources[i] = self->even + i * step;
  dsp->fir->fir (row, sources, self->across.taps, TAPS, width);
}

static int
strip_within (const Bo1Retouch *self, int strip)
{
  return BO1_CLAMP (
      strip, self->top / self->down.step, (self->bottom - 1) / self->down.step);
}

static void
make_coarse (void *context, int strip, void *row)
{
  const Bo1Retouch *self = context;
  const int width = self->size.width;
  const float *sources[TAPS];
  float *sum = self->filtered.fixed ? self->result : row;

  if (self->strips) {
    for (int i = 0; i < TAPS; i++)
      sources[i] =
          bo1_rows_get (self->strips, strip_within (self, strip + i - REACH));
    self->dsp->fir->fir (sum, sources, self->down.taps, TAPS, width);
  } else {
    memset (sum, 0, width * sizeof (float));
  }
  self->dsp->texture->add_tone (
      sum, bo1_rows_get (self->tone, strip), self->tone_unit, width);
  if (self->filtered.fixed)
    self->dsp->texture->to_signed (row, sum, self->size.depth, width);
}

static int
rows_apart (const Bo1Format *format, int component)
{
  return bo1_fields (format) << format->component[component].sub_y;
}

int
bo1_retouch_strip (
    Bo1Retouching retouching, const Bo1Format *format, int component)
{
  return step_for (WAVELENGTH * retouching.face_width /
      (float) rows_apart (format, component));
}

int
bo1_retouch_reach (Bo1Retouching retouching)
{
  return (REACH + 2) * step_for (WAVELENGTH * retouching.face_width);
}

static void
open_strips (Bo1Retouch *self, const Bo1RetouchJob *job, Bo1Arena *arena)
{
  const float wavelength = WAVELENGTH * job->retouching.face_width;

  self->across = axis_for (wavelength);
  self->down = axis_for (wavelength / (float) bo1_fields (job->format));

  const int width = self->size.width,
            padded = width + 2 * (REACH + 1) * self->across.step;
  const size_t pitch = bo1_pitch (width);

  self->strips = bo1_rows_made_by (
      arena, make_strip, self, pitch * sizeof (float), bo1_ring_for (TAPS));
  self->after = bo1_arena_buffer (arena, pitch, sizeof (float));
  self->before =
      bo1_arena_buffer (arena, pitch * self->down.step, sizeof (float));
  self->line = bo1_arena_buffer (arena, padded, sizeof (float));
  self->even = bo1_arena_buffer (arena, padded, sizeof (float));
}

Bo1Retouch *
bo1_retouch_open (const Bo1RetouchJob *job, Bo1Arena *arena)
{
  /* Wrinkles and shading hardly show in chroma, so it gets only the tone. */
  const bool is_chroma = !job->ridges;
  const int apart = rows_apart (job->format, job->component);
  const size_t pitch = bo1_pitch (job->size.width);
  Bo1Retouch *self = bo1_arena_object (arena, sizeof *self);
  /* `texture` will boost all of the correction, but these two are exact. */
  const float unboosted = 1 / (1 + job->texture.boost);

  *self = (Bo1Retouch){ .dsp = job->dsp,
    .filtered = job->filtered,
    .size = job->size,
    .top = BO1_MAX (job->top / apart - job->texture.reach, 0),
    .bottom = BO1_MIN (bo1_divide_up (job->bottom, apart) + job->texture.reach,
        job->size.height),
    .softening = is_chroma ? 0 : unboosted * job->retouching.softening,
    .fall = is_chroma ? 1
                      : job->retouching.fall *
            (job->format->model == BO1_MODEL_RGB ? FALL_IN_RGB : 1),
    .tone_unit =
        unboosted * BO1_TONE_UNIT * bo1_format_levels (job->format).span,
    .down.step =
        bo1_retouch_strip (job->retouching, job->format, job->component),
    .original = job->original,
    .ridges = job->ridges,
    .tone = job->tone };

  self->kept = bo1_rows_made_by (arena, keep_row, self, pitch * sizeof (float),
      is_chroma ? 1 : bo1_ring_for ((REACH + 2) * self->down.step));
  self->coarse =
      bo1_rows_made_by (arena, make_coarse, self, pitch * sizeof (float), 2);
  self->result = bo1_arena_buffer (arena, pitch, sizeof (float));
  self->fixed = bo1_arena_buffer (arena, pitch, sizeof (int16_t));
  if (!is_chroma)
    open_strips (self, job, arena);
  return self;
}

const void *
bo1_retouch_row (void *retouch, int y)
{
  Bo1Retouch *self = retouch;
  /* Counted from the strip before the first, so that it is positive. */
  const float at = ((float) y + 0.5f) / (float) self->down.step + 0.5f,
              lower = at - (float) (int) at;
  const float taps[] = { 1 - lower, lower, 1 - self->softening };
  const void *sources[3];

  /* The filter only goes down, so the order matters. */
  sources[0] = bo1_rows_get (self->coarse, strip_within (self, (int) at - 1));
  sources[1] = bo1_rows_get (self->coarse, strip_within (self, (int) at));
  sources[2] = bo1_rows_get (self->kept, y);
  if (!self->filtered.fixed) {
    self->dsp->fir->fir (
        self->result, (const float **) sources, taps, 3, self->size.width);
    return self->result;
  }
  /* The sum could overflow, so it is made in halves. */
  self->dsp->fir->fir_fixed (self->fixed, (const int16_t **) sources,
      (const int16_t[]){ (int16_t) lrintf (16384 * taps[0]),
          (int16_t) lrintf (16384 * taps[1]),
          (int16_t) lrintf (16384 * taps[2]) },
      3, self->size.width);
  self->dsp->texture->join (self->fixed, self->fixed, false, self->size.width);
  return self->fixed;
}
