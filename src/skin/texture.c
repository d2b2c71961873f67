/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Giving back the finest detail. */
#include "skin/texture.h"

#include "dsp/convert/convert.h"
#include "dsp/fir/fir.h"
#include "dsp/texture/texture.h"

#include <math.h>

#define MOST_TAPS (2 * BO1_TEXTURE_MOST_REACH + 1)

struct Bo1Texture {
  const Bo1Dsp *dsp;
  Bo1Filtered filtered;
  Bo1Rows *original;
  Bo1Size size;
  float share, boost, limit;
  int reach, taps;
  float binomial[MOST_TAPS];
  int16_t fixed_binomial[MOST_TAPS];
  /* Each has in + (1 - share) * c, and after it c blurred across. */
  Bo1Rows *parts;
  void *line, *result; /* fixed if the filter's rows are, else floats */
};

static void
split_row (void *context, int y, void *row)
{
  const Bo1Texture *self = context;
  const Bo1Dsp *dsp = self->dsp;
  const int width = self->size.width;
  const float *filtered = self->filtered.row (self->filtered.band, y),
              *sources[MOST_TAPS];
  float *base = row, *blurred = base + bo1_pitch (width),
        *correction = (float *) self->line + self->reach;

  dsp->convert->to_float (
      base, bo1_rows_get (self->original, y), self->size.depth > 8, width);
  dsp->fir->fir (correction, (const float *[]){ filtered, base },
      (const float[]){ 1, -1 }, 2, width);
  if (self->limit < 1)
    dsp->texture->limit (correction,
        self->limit * (float) bo1_sample_max (self->size.depth), width);
  dsp->fir->fir (base, (const float *[]){ filtered, correction },
      (const float[]){ 1, -self->share }, 2, width);
  for (int i = 0; i < self->reach; i++) {
    correction[-1 - i] = correction[0];
    correction[width + i] = correction[width - 1];
  }
  for (int i = 0; i < self->taps; i++)
    sources[i] = correction + i - self->reach;
  dsp->fir->fir (blurred, sources, self->binomial, self->taps, width);
}

static void
split_fixed_row (void *context, int y, void *row)
{
  const Bo1Texture *self = context;
  const int width = self->size.width;
  const int16_t *filtered = self->filtered.row (self->filtered.band, y),
                *sources[MOST_TAPS];
  int16_t *correction = (int16_t *) self->line + self->reach;

  self->dsp->texture->split (row, correction, filtered,
      bo1_rows_get (self->original, y), self->size.depth,
      (int16_t) (self->share * 32767), (int16_t) (self->limit * 32767), width);
  for (int i = 0; i < self->reach; i++) {
    correction[-1 - i] = correction[0];
    correction[width + i] = correction[width - 1];
  }
  for (int i = 0; i < self->taps; i++)
    sources[i] = correction + i - self->reach;
  self->dsp->fir->fir_fixed ((int16_t *) row + bo1_pitch (width), sources,
      self->fixed_binomial, self->taps, width);
}

Bo1Texture *
bo1_texture_open (const Bo1Dsp *dsp, Bo1Filtered filtered, Bo1Rows *original,
    Bo1Size size, Bo1TextureOptions options, Bo1Arena *arena)
{
  /* Beyond about 2.4 deviations, the taps of the binomial are left out. */
  const int reach = BO1_MIN (options.reach,
                (int) ceilf (1.7f * sqrtf ((float) options.reach))),
            skipped = options.reach - reach;
  Bo1Texture *self = bo1_arena_object (arena, sizeof *self);
  float sum = 0;

  *self = (Bo1Texture){ .dsp = dsp,
    .filtered = filtered,
    .original = original,
    .size = size,
    .share = options.share,
    .boost = options.boost,
    .limit = options.limit,
    .reach = reach,
    .taps = 2 * reach + 1 };
  for (int i = 0; i < self->taps; i++) {
    self->binomial[i] = i ? self->binomial[i - 1] *
            (float) (self->taps + skipped - i) / (float) (skipped + i)
                          : 1;
    sum += self->binomial[i];
  }
  for (int i = 0; i < self->taps; i++) {
    self->binomial[i] /= sum;
    self->fixed_binomial[i] = (int16_t) (32768 * self->binomial[i]);
  }
  self->parts = bo1_rows_made_by (arena,
      filtered.fixed ? split_fixed_row : split_row, self,
      2 * bo1_pitch (size.width) * sizeof (float), bo1_ring_for (self->taps));
  self->line =
      bo1_arena_buffer (arena, size.width + self->taps, sizeof (float));
  self->result =
      bo1_arena_buffer (arena, bo1_pitch (size.width), sizeof (float));
  return self;
}

static const void *
parts_near (Bo1Texture *self, int y, int tap)
{
  return bo1_rows_get (
      self->parts, BO1_CLAMP (y + tap - self->reach, 0, self->size.height - 1));
}

static void
join_floats (Bo1Texture *self, int y)
{
  const float *sources[MOST_TAPS + 1];
  float taps[MOST_TAPS + 1];

  for (int i = 0; i < self->taps; i++) {
    sources[i] =
        (const float *) parts_near (self, y, i) + bo1_pitch (self->size.width);
    taps[i] = (self->share + self->boost) * self->binomial[i];
  }
  sources[self->taps] = parts_near (self, y, self->reach);
  taps[self->taps] = 1;
  self->dsp->fir->fir (
      self->result, sources, taps, self->taps + 1, self->size.width);
}

/* A boosted share is above 1 and could overflow, so it is added in halves. */
static void
join_fixed (Bo1Texture *self, int y)
{
  const int width = self->size.width;
  const bool halved = self->boost > 0;
  const float share = halved ? (self->share + self->boost) / 2 : self->share;
  const int16_t *sources[MOST_TAPS];
  int16_t taps[MOST_TAPS], *result = self->result;

  for (int i = 0; i < self->taps; i++) {
    sources[i] = (const int16_t *) parts_near (self, y, i) + bo1_pitch (width);
    taps[i] = (int16_t) (share * (float) self->fixed_binomial[i]);
  }
  self->dsp->fir->fir_fixed (result, sources, taps, self->taps, width);

  self->dsp->texture->join (
      result, parts_near (self, y, self->reach), halved, width);
}

const void *
bo1_texture_row (void *texture, int y)
{
  Bo1Texture *self = texture;

  (self->filtered.fixed ? join_fixed : join_floats) (self, y);
  return self->result;
}
