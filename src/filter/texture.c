/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Giving back the finest detail. */
#include "filter/texture.h"

#include "dsp/convert/convert.h"
#include "dsp/fir/fir.h"
#include "dsp/texture/texture.h"

#define REACH BO1_TEXTURE_REACH
#define TAPS (2 * REACH + 1)

static const float binomial[TAPS] = { 0.0625f, 0.25f, 0.375f, 0.25f, 0.0625f };

static const int16_t fixed_binomial[TAPS] = { 2048, 8192, 12288, 8192, 2048 };

struct Bo1Texture {
  const Bo1Dsp *dsp;
  Bo1Filtered filtered;
  Bo1Rows *original;
  Bo1Size size;
  float share, boost;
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
              *sources[TAPS];
  float *base = row, *blurred = base + bo1_pitch (width),
        *correction = (float *) self->line + REACH;

  dsp->convert->to_float (
      base, bo1_rows_get (self->original, y), self->size.depth > 8, width);
  dsp->fir->fir (correction, (const float *[]){ filtered, base },
      (const float[]){ 1, -1 }, 2, width);
  dsp->fir->fir (base, (const float *[]){ filtered, correction },
      (const float[]){ 1, -self->share }, 2, width);
  for (int i = 0; i < REACH; i++) {
    correction[-1 - i] = correction[0];
    correction[width + i] = correction[width - 1];
  }
  for (int i = 0; i < TAPS; i++)
    sources[i] = correction + i - REACH;
  dsp->fir->fir (blurred, sources, binomial, TAPS, width);
}

static void
split_fixed_row (void *context, int y, void *row)
{
  const Bo1Texture *self = context;
  const int width = self->size.width;
  const int16_t *filtered = self->filtered.row (self->filtered.band, y),
                *sources[TAPS];
  int16_t *correction = (int16_t *) self->line + REACH;

  self->dsp->texture->split (row, correction, filtered,
      bo1_rows_get (self->original, y), self->size.depth,
      (int16_t) (self->share * 32767), width);
  for (int i = 0; i < REACH; i++) {
    correction[-1 - i] = correction[0];
    correction[width + i] = correction[width - 1];
  }
  for (int i = 0; i < TAPS; i++)
    sources[i] = correction + i - REACH;
  self->dsp->fir->fir_fixed ((int16_t *) row + bo1_pitch (width), sources,
      fixed_binomial, TAPS, width);
}

Bo1Texture *
bo1_texture_open (const Bo1Dsp *dsp, Bo1Filtered filtered, Bo1Rows *original,
    Bo1Size size, float share, float boost, Bo1Arena *arena)
{
  Bo1Texture *self = bo1_arena_object (arena, sizeof *self);

  *self = (Bo1Texture){ .dsp = dsp,
    .filtered = filtered,
    .original = original,
    .size = size,
    .share = share,
    .boost = boost };
  self->parts =
      bo1_rows_made_by (arena, filtered.fixed ? split_fixed_row : split_row,
          self, 2 * bo1_pitch (size.width) * sizeof (float), TAPS);
  self->line = bo1_arena_buffer (arena, size.width + TAPS, sizeof (float));
  self->result =
      bo1_arena_buffer (arena, bo1_pitch (size.width), sizeof (float));
  return self;
}

static const void *
parts_near (Bo1Texture *self, int y, int tap)
{
  return bo1_rows_get (
      self->parts, BO1_CLAMP (y + tap - REACH, 0, self->size.height - 1));
}

static void
join_floats (Bo1Texture *self, int y)
{
  const float *sources[TAPS + 1];
  float taps[TAPS + 1];

  for (int i = 0; i < TAPS; i++) {
    sources[i] =
        (const float *) parts_near (self, y, i) + bo1_pitch (self->size.width);
    taps[i] = (self->share + self->boost) * binomial[i];
  }
  sources[TAPS] = parts_near (self, y, REACH);
  taps[TAPS] = 1;
  self->dsp->fir->fir (self->result, sources, taps, TAPS + 1, self->size.width);
}

/* dst = base + share * blur (c). With no base, that of the parts serves. */
static void
add_blurred (
    Bo1Texture *self, int y, int16_t *dst, const int16_t *base, float share)
{
  const int16_t *sources[TAPS];
  int16_t taps[TAPS];

  for (int i = 0; i < TAPS; i++) {
    sources[i] = (const int16_t *) parts_near (self, y, i) +
        bo1_pitch (self->size.width);
    taps[i] = (int16_t) (share * (float) fixed_binomial[i]);
  }
  self->dsp->fir->fir_fixed (dst, sources, taps, TAPS, self->size.width);
  self->dsp->texture->join (
      dst, base ? base : parts_near (self, y, REACH), self->size.width);
}

/* Shares that add up to more than 1 could overflow in one step. */
static void
join_fixed (Bo1Texture *self, int y)
{
  int16_t *result = self->result,
          *half_way = result + bo1_pitch (self->size.width);

  add_blurred (self, y, self->boost > 0 ? half_way : result, NULL, self->share);
  if (self->boost > 0)
    add_blurred (self, y, result, half_way, self->boost);
}

const void *
bo1_texture_row (void *texture, int y)
{
  Bo1Texture *self = texture;

  (self->filtered.fixed ? join_fixed : join_floats) (self, y);
  return self->result;
}
