/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Denoises one component. Each pixel keeps a running mean, and each block the
 * share of the noise that is left in it. Where the blocks around differ from
 * their means by no more than noise would, the mean takes in a little of the
 * new frame; where they differ more, it takes more, up to all. A separable
 * bilateral filter then smooths the mean, as hard as noise is left in it. */
#include "effects/denoise/plane.h"

#include "dsp/denoise/denoise.h"
#include "effects/denoise/meter.h"

#include <string.h>

/* The filter has two rounds, which take the pixels 1 and 2 away. */
#define ROUNDS 2
#define REACH 3

/* Of each of those pixels, of 32768. */
static const int16_t weights[ROUNDS] = { 8000, 7500 };

/* Values before a row, for the filter to reach into. */
#define MARGIN 32

struct Bo1Plane {
  const Bo1PlaneJob *job;
  const Bo1DenoiseDsp *dsp;
  Bo1Size size;
  int blocks, strips; /* across and down */
  Bo1Rows *samples, *tones;
  Bo1Rows *now, *means, *smoothed;
  Bo1Rows *changes, *trusts; /* a row for each strip of blocks */
  int32_t *squares, *sums;
  float *noise, *unknown, *floats;
  int16_t *between, *result;
};

static int
blocks_in (int pixels)
{
  return bo1_divide_up (pixels, BO1_BLOCK);
}

/* Bytes in a row of words for each pixel, and of floats for each block. */
static size_t
pixel_pitch (Bo1Size size)
{
  return bo1_round_up (size.width * (int) sizeof (int16_t), BO1_ALIGN);
}

static size_t
block_pitch (Bo1Size size)
{
  return blocks_in (size.width) * sizeof (float);
}

/* A past holds the means, and then what is left of the noise. */
static size_t
left_offset (Bo1Size size, int strip)
{
  return size.height * pixel_pitch (size) + strip * block_pitch (size);
}

size_t
bo1_plane_past_size (Bo1Size size)
{
  return bo1_padded (left_offset (size, blocks_in (size.height)));
}

static size_t
part_size (const Bo1Plane *plane)
{
  return bo1_padded (pixel_pitch (plane->size));
}

static int
row_within (const Bo1Plane *plane, int y)
{
  return BO1_CLAMP (y, 0, plane->size.height - 1);
}

static void
make_now (void *context, int y, void *row)
{
  const Bo1Plane *plane = context;
  int16_t *values = row;

  plane->dsp->widen (values, bo1_rows_get (plane->samples, y),
      plane->size.depth, plane->size.width);
  for (int x = plane->size.width; x < BO1_BLOCK * plane->blocks; x++)
    values[x] = values[x - 1];
}

static const int16_t *
past_row (const Bo1Plane *plane, int y)
{
  return plane->job->past
      ? (const int16_t *) (plane->job->past + y * pixel_pitch (plane->size))
      : bo1_rows_get (plane->now, y);
}

static void
make_changes (void *context, int strip, void *row)
{
  const Bo1Plane *plane = context;
  const int16_t *now[BO1_BLOCK], *past[BO1_BLOCK];

  for (int r = 0; r < BO1_BLOCK; r++) {
    const int y = row_within (plane, BO1_BLOCK * strip + r);
    now[r] = bo1_rows_get (plane->now, y);
    past[r] = past_row (plane, y);
  }
  plane->dsp->compare (
      plane->squares, plane->sums, now, past, 2 * plane->blocks);
  plane->dsp->gather (row, (float *) row + plane->blocks + 2, plane->squares,
      plane->sums, plane->blocks);
}

/* One pixel tells a block's brightness well enough. */
static void
look_up_noise (const Bo1Plane *plane, int strip)
{
  const Bo1PlaneJob *job = plane->job;
  const Bo1Component *c = &job->picture.frame->format.component[job->component];
  const void *tones =
      bo1_rows_get (plane->tones, BO1_BLOCK * strip << c->sub_y);
  const ptrdiff_t step = BO1_BLOCK << c->sub_x, count = plane->blocks;
  const int shift = plane->size.depth - 8;
  float *noise = plane->noise;

  if (shift) {
    for (ptrdiff_t i = 0; i < count; i++)
      noise[i] = job->noise[((const uint16_t *) tones)[i * step] >> shift];
    return;
  }
#pragma GCC unroll 4
  for (ptrdiff_t i = 0; i < count; i++)
    noise[i] = job->noise[((const uint8_t *) tones)[i * step]];
}

static Bo1Trust
trust_in (const Bo1Plane *plane, const void *row)
{
  int16_t *words = (int16_t *) row;
  const size_t part = part_size (plane) / sizeof *words;

  return (Bo1Trust){ .keep = words,
    .past_limit = words + part,
    .limits = { words + 2 * part, words + 3 * part },
    .left = (float *) (words + 4 * part) };
}

static void
make_trust (void *context, int strip, void *row)
{
  const Bo1Plane *plane = context;
  const Bo1PlaneJob *job = plane->job;
  const Bo1Trust trust = trust_in (plane, row);
  Bo1Evidence evidence = { .noise = plane->noise,
    .left = job->past
        ? (const float *) (job->past + left_offset (plane->size, strip))
        : plane->unknown,
    .boost = job->boost,
    .hold = job->repeats };

  /* With no past, its noise is as good as infinite. */
  for (int i = 0; !job->past && i < plane->blocks; i++)
    plane->unknown[i] = 1e6f;
  for (int r = 0; r < 3; r++) {
    evidence.energy[r] = bo1_rows_get (
        plane->changes, BO1_CLAMP (strip + r - 1, 0, plane->strips - 1));
    evidence.drift[r] = evidence.energy[r] + plane->blocks + 2;
  }
  look_up_noise (plane, strip);
  plane->dsp->trust (&trust, &evidence, plane->blocks);
}

static Bo1Trust
trust_at (const Bo1Plane *plane, int y)
{
  return trust_in (plane, bo1_rows_get (plane->trusts, y / BO1_BLOCK));
}

static void
make_mean (void *context, int y, void *row)
{
  const Bo1Plane *plane = context;
  const Bo1Trust trust = trust_at (plane, y);

  plane->dsp->join (row, bo1_rows_get (plane->now, y), past_row (plane, y),
      &trust, BO1_BLOCK * plane->blocks);
}

static void
smooth_row (
    const Bo1Plane *plane, Bo1Rows *source, int round, int y, int16_t *dst)
{
  const int step = 1 << round, width = plane->size.width;
  const int16_t *above = bo1_rows_get (source, row_within (plane, y - step));
  const int16_t *own = bo1_rows_get (source, y);
  const int16_t *below = bo1_rows_get (source, row_within (plane, y + step));
  const int16_t *limit = trust_at (plane, y).limits[round];
  int16_t *between = plane->between + MARGIN;

  /* This is the slowest step, so it fetches what the quick ones would wait for.
   */
  const Bo1PlaneJob *job = plane->job;
  const int soon = row_within (plane, y + 3 * BO1_BLOCK);
  const uint8_t *past =
      (job->past ? job->past : job->next) + soon * pixel_pitch (plane->size);
  const void *ahead[ROUNDS][2] = { { past, past + width },
    { bo1_frame_row (
          job->picture.frame, job->component, job->picture.field, soon),
        bo1_frame_row (job->out, job->component, job->picture.field, y) } };

  plane->dsp->smooth (between, own, above, below, limit, weights[round],
      ahead[round][0], width);
  between[-2] = between[-1] = between[0];
  between[width + 1] = between[width] = between[width - 1];
  plane->dsp->smooth (dst, between, between - step, between + step, limit,
      weights[round], ahead[round][1], width);
}

static void
make_smoothed (void *context, int y, void *row)
{
  const Bo1Plane *plane = context;

  smooth_row (plane, plane->means, 0, y, row);
}

/* The rings hold every row that is still needed. None may be made twice, since
 * the past that it came from may have been overwritten by then. */
Bo1Plane *
bo1_plane_open (const Bo1PlaneJob *job, Bo1Arena *arena)
{
  const Bo1Size size = bo1_picture_size (job->picture, job->component);
  const size_t pitch = pixel_pitch (size);
  const int blocks = blocks_in (size.width);
  Bo1Plane *plane = bo1_arena_object (arena, sizeof *plane);

  *plane = (Bo1Plane){ .job = job,
    .dsp = job->picture.dsp->denoise,
    .size = size,
    .blocks = blocks,
    .strips = blocks_in (size.height) };
  plane->samples = bo1_read_component (job->picture, job->component, 1, arena);
  plane->tones = bo1_read_component (job->picture,
      bo1_tone_component (&job->picture.frame->format, job->component), 1,
      arena);
  plane->now = bo1_rows_made_by (arena, make_now, plane, pitch, 2 * BO1_BLOCK);
  plane->changes = bo1_rows_made_by (
      arena, make_changes, plane, 2 * sizeof (float) * (blocks + 2), 4);
  plane->trusts = bo1_rows_made_by (
      arena, make_trust, plane, 4 * part_size (plane) + block_pitch (size), 2);
  plane->means = bo1_rows_made_by (arena, make_mean, plane, pitch, REACH + 1);
  plane->smoothed = bo1_rows_made_by (arena, make_smoothed, plane, pitch, 5);
  plane->squares = bo1_arena_buffer (arena, blocks, 2 * sizeof (int32_t));
  plane->sums = bo1_arena_buffer (arena, blocks, 2 * sizeof (int32_t));
  plane->noise = bo1_arena_buffer (arena, blocks, sizeof (float));
  plane->unknown = bo1_arena_buffer (arena, blocks, sizeof (float));
  plane->floats = bo1_arena_buffer (arena, size.width, sizeof (float));
  plane->between =
      bo1_arena_buffer (arena, size.width + 2 * MARGIN, sizeof (int16_t));
  plane->result = bo1_arena_buffer (arena, pitch, 1);
  return plane;
}

const int16_t *
bo1_plane_row (Bo1Plane *plane, int y)
{
  const Bo1Size size = plane->size;
  uint8_t *next = plane->job->next;

  smooth_row (plane, plane->smoothed, 1, y, plane->result);
  memcpy (next + y * pixel_pitch (size), bo1_rows_get (plane->means, y),
      sizeof (int16_t) * BO1_BLOCK * plane->blocks);
  if (y % BO1_BLOCK == 0)
    memcpy (next + left_offset (size, y / BO1_BLOCK), trust_at (plane, y).left,
        block_pitch (size));
  return plane->result;
}

const float *
bo1_plane_floats (Bo1Plane *plane, int y, const int16_t *row)
{
  const uint16_t *samples = bo1_rows_get (plane->samples, y);
  const int lost = plane->size.depth == 16;
  const float scale = (float) (1 << plane->size.depth) / 32768;

#pragma omp simd
  for (int x = 0; x < plane->size.width; x++)
    plane->floats[x] = (float) row[x] * scale + (float) (samples[x] & lost);
  return plane->floats;
}
