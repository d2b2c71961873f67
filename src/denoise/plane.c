/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Denoises one component. Each pixel keeps a running mean, and each block the
 * share of the noise that is left in it. Where the blocks around differ from
 * their means by no more than noise would, the mean takes in a little of the
 * new frame; where they differ more, it takes more, up to all. A separable
 * bilateral filter then smooths the mean, as hard as noise is left in it. */
#include "denoise/plane.h"

#include "denoise/meter.h"
#include "dsp/denoise/denoise.h"

#include <string.h>

/* Rows that a ring of means or of a round's results holds. The result lags the
 * means by the steps of both rounds, and a round reads a step each way. */
#define MEANS 8
#define BETWEEN_ROUNDS 9

/* Values before a row, for the filter to reach into. */
#define MARGIN 32

struct Bo1Plane {
  const Bo1PlaneJob *job;
  const Bo1DenoiseDsp *dsp;
  Bo1Size size;
  int blocks, strips; /* across and down */
  Bo1Rows *samples, *tones;
  Bo1Rows *now;
  /* The means, and then what the first of two rounds makes of them. */
  Bo1Rows *stages[BO1_ROUNDS];
  int made[BO1_ROUNDS];      /* rows of each */
  bool in_place;             /* the means are made in the past itself */
  Bo1Rows *changes, *trusts; /* a row for each strip of blocks */
  void *unblurred;
  float *noise, *unknown, *floats;
  int16_t *between, *result;
};

/* Bytes in a row of fixed values. */
static size_t
row_pitch (Bo1Size size)
{
  return bo1_past_stride (size) * sizeof (int16_t);
}

/* Bytes in a row of floats, one for each block. */
static size_t
block_pitch (Bo1Size size)
{
  return bo1_blocks_in (size.width) * sizeof (float);
}

static size_t
part_size (const Bo1Plane *plane)
{
  return bo1_padded (row_pitch (plane->size));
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
  if (plane->job->offsets)
    plane->dsp->add (
        values, (int16_t) -plane->job->offsets[y], plane->size.width);
  for (int x = plane->size.width; x <= BO1_BLOCK * plane->blocks; x++)
    values[x] = values[x - 1];
}

static const int16_t *
past_row (const Bo1Plane *plane, int y)
{
  return plane->job->past.memory ? bo1_past_means (plane->job->past, y)
                                 : bo1_rows_get (plane->now, y);
}

/* With no past, its noise is as good as infinite. */
static const float *
past_left (const Bo1Plane *plane, int strip)
{
  if (plane->job->past.memory)
    return bo1_past_left (plane->job->past, strip);
  for (int i = 0; i < 2 * plane->blocks; i++)
    plane->unknown[i] = 1e6f;
  return plane->unknown;
}

/* Bytes in each of the five parts of a row of changes, with room on both sides.
 */
static size_t
changes_part (Bo1Size size)
{
  return bo1_round_up ((int) block_pitch (size), BO1_ALIGN) + 2 * BO1_ALIGN;
}

static Bo1Changes
changes_in (const Bo1Plane *plane, const void *row)
{
  float *floats = (float *) row + BO1_ALIGN / sizeof (float);
  const size_t part = changes_part (plane->size) / sizeof (float);

  return (Bo1Changes){ .energy = floats,
    .drift = floats + part,
    .novelty = floats + 2 * part,
    .texture = floats + 3 * part,
    .level = floats + 4 * part };
}

static Bo1Changes
changes_at (const Bo1Plane *plane, int strip)
{
  return changes_in (plane,
      bo1_rows_get (plane->changes, BO1_CLAMP (strip, 0, plane->strips - 1)));
}

static void
make_changes (void *context, int strip, void *row)
{
  const Bo1Plane *plane = context;
  const Bo1Changes changes = changes_in (plane, row);
  Bo1Changes sharp = changes_in (plane, plane->unblurred);
  Bo1Comparison rows = { .last_level =
                             past_left (plane, strip) + plane->blocks };

  for (int r = 0; r < BO1_BLOCK; r++) {
    const int y = row_within (plane, BO1_BLOCK * strip + r);
    rows.now[r] = bo1_rows_get (plane->now, y);
    rows.past[r] = past_row (plane, y);
  }
  sharp.level = changes.level;
  plane->dsp->compare (&sharp, &rows, plane->blocks);
  plane->dsp->blur (changes.energy, sharp.energy, plane->blocks);
  plane->dsp->blur (changes.drift, sharp.drift, plane->blocks);
  plane->dsp->blur (changes.novelty, sharp.novelty, plane->blocks);
  if (plane->job->tuning.rounds)
    plane->dsp->blur (changes.texture, sharp.texture, plane->blocks);
}

/* Chroma goes by one pixel of luma, which tells the brightness well enough. */
static void
look_up_noise (const Bo1Plane *plane, int strip, const float *level)
{
  const Bo1PlaneJob *job = plane->job;
  const Bo1Component *c = &job->picture.frame->format.component[job->component];
  const ptrdiff_t step = BO1_BLOCK << c->sub_x, count = plane->blocks;
  const int shift = plane->size.depth - 8;
  const float *table = job->tuning.noise;
  float *noise = plane->noise;

  if (!plane->tones) {
    BO1_UNROLL (4)
    for (ptrdiff_t i = 0; i < count; i++)
      noise[i] = table[(int) level[i] >> 7];
    return;
  }

  const void *tones =
      bo1_rows_get (plane->tones, BO1_BLOCK * strip << c->sub_y);
  if (shift) {
    for (ptrdiff_t i = 0; i < count; i++)
      noise[i] = table[((const uint16_t *) tones)[i * step] >> shift];
    return;
  }
  BO1_UNROLL (4)
  for (ptrdiff_t i = 0; i < count; i++)
    noise[i] = table[((const uint8_t *) tones)[i * step]];
}

static Bo1Trust
trust_in (const Bo1Plane *plane, const void *row)
{
  int16_t *words = (int16_t *) row;
  const size_t part = part_size (plane) / sizeof *words;

  return (Bo1Trust){
    .keep = words, .limit = words + part, .left = (float *) (words + 2 * part)
  };
}

/* The levels go after `left`, so that the two lie as they do in a past. */
static void
make_trust (void *context, int strip, void *row)
{
  const Bo1Plane *plane = context;
  const Bo1Trust trust = trust_in (plane, row);
  Bo1Evidence evidence = { .rules = plane->job->tuning.rules,
    .noise = plane->noise,
    .left = past_left (plane, strip) };

  evidence.above = changes_at (plane, strip - 1);
  evidence.own = changes_at (plane, strip);
  evidence.below = changes_at (plane, strip + 1);
  look_up_noise (plane, strip, evidence.own.level);
  plane->dsp->trust (&trust, &evidence, plane->blocks);
  memcpy (trust.left + plane->blocks, evidence.own.level,
      block_pitch (plane->size));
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
      trust.keep, plane->job->tuning.past_limit, BO1_BLOCK * plane->blocks);
}

/* No row may be made twice or out of order, since the past that it came from
 * may have been overwritten by then. */
static void
make_rows (Bo1Plane *plane, int stage, int first, int last)
{
  int *made = &plane->made[stage];

  for (*made = BO1_MAX (*made, first); *made <= row_within (plane, last);
       ++*made)
    if (stage == 0 && plane->in_place)
      make_mean (plane, *made, bo1_past_means (plane->job->next, *made));
    else
      bo1_rows_get (plane->stages[stage], *made);
}

static void
smooth_row (Bo1Plane *plane, int round, int y, int16_t *dst)
{
  const Bo1PlaneJob *job = plane->job;
  const Bo1Round own = job->tuning.round[round];
  const int step = own.step, width = plane->size.width;
  Bo1Rows *source = plane->stages[round];
  int16_t *between = plane->between + MARGIN;
  Bo1Smoothing smoothing = { .reach = own.reach, .weight = own.weight };

  make_rows (plane, round, y - step, y + step);
  smoothing.neighbours[0] = bo1_rows_get (source, row_within (plane, y - step));
  smoothing.own = bo1_rows_get (source, y);
  smoothing.neighbours[1] = bo1_rows_get (source, row_within (plane, y + step));
  smoothing.limit = trust_at (plane, y).limit;

  /* Smoothing is the slowest step, so it has time to prefetch the rows of the
   * past, the input and the output that the quick steps would wait for. */
  const int soon = row_within (plane, y + 3 * BO1_BLOCK);
  const uint8_t *past = (const uint8_t *) bo1_past_means (
      job->past.memory ? job->past : job->next, soon);
  const void *ahead[2][2] = { { past, past + width },
    { bo1_frame_row (
          job->picture.frame, job->component, job->picture.field, soon),
        bo1_frame_row (job->out, job->component, job->picture.field, y) } };

  smoothing.ahead = ahead[round > 0][0];
  plane->dsp->smooth (between, &smoothing, width);
  for (int i = 1; i <= step; i++) {
    between[-i] = between[0];
    between[width - 1 + i] = between[width - 1];
  }
  smoothing.own = between;
  smoothing.neighbours[0] = between - step;
  smoothing.neighbours[1] = between + step;
  smoothing.ahead = ahead[round > 0][1];
  plane->dsp->smooth (dst, &smoothing, width);
}

static void
make_first_round (void *plane, int y, void *row)
{
  smooth_row (plane, 0, y, row);
}

/* The rows in use span up to three strips, and a trust needs three of changes:
 * 4 each, as a power of two spares a division. Changes are made a strip ahead
 * of the means, which takes two strips of `now`. */
Bo1Plane *
bo1_plane_open (const Bo1PlaneJob *job, Bo1Arena *arena)
{
  const Bo1Size size = bo1_picture_size (job->picture, job->component);
  const size_t pitch = row_pitch (size);
  const int blocks = bo1_blocks_in (size.width);
  const int tone =
      bo1_tone_component (&job->picture.frame->format, job->component);
  Bo1Plane *plane = bo1_arena_object (arena, sizeof *plane);

  *plane = (Bo1Plane){ .job = job,
    .dsp = job->picture.dsp->denoise,
    .size = size,
    .blocks = blocks,
    .strips = bo1_blocks_in (size.height),
    .in_place = job->past.memory == job->next.memory };
  plane->samples = bo1_read_component (job->picture, job->component, 1, arena);
  if (tone != job->component)
    plane->tones = bo1_read_component (job->picture, tone, 1, arena);
  plane->now = bo1_rows_made_by (arena, make_now, plane, pitch, 2 * BO1_BLOCK);
  plane->changes =
      bo1_rows_made_by (arena, make_changes, plane, 5 * changes_part (size), 4);
  plane->trusts = bo1_rows_made_by (arena, make_trust, plane,
      2 * part_size (plane) + 2 * block_pitch (size), 4);
  plane->stages[0] = bo1_rows_made_by (arena, make_mean, plane, pitch, MEANS);

  /* Both are laid out, so that scratch memory does not grow later. */
  Bo1Rows *past =
      bo1_rows_in_memory (arena, job->next.memory, (ptrdiff_t) pitch);
  plane->stages[0] = plane->in_place ? past : plane->stages[0];
  plane->stages[1] =
      bo1_rows_made_by (arena, make_first_round, plane, pitch, BETWEEN_ROUNDS);
  plane->unblurred = bo1_arena_buffer (arena, 5, changes_part (size));
  plane->noise = bo1_arena_buffer (arena, blocks, sizeof (float));
  plane->unknown = bo1_arena_buffer (arena, blocks, 2 * sizeof (float));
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
  const Bo1Past next = plane->job->next;
  const int rounds = plane->job->tuning.rounds;

  if (rounds)
    smooth_row (plane, rounds - 1, y, plane->result);
  else
    make_rows (plane, 0, y, y);

  const int16_t *means = bo1_rows_get (plane->stages[0], y);
  if (!plane->in_place)
    memcpy (bo1_past_means (next, y), means,
        sizeof (int16_t) * BO1_BLOCK * plane->blocks);
  if (y % BO1_BLOCK == 0)
    memcpy (bo1_past_left (next, y / BO1_BLOCK), trust_at (plane, y).left,
        2 * block_pitch (size));
  return rounds ? plane->result : means;
}

const float *
bo1_plane_floats (Bo1Plane *plane, int y, const int16_t *row)
{
  const uint16_t *samples = bo1_rows_get (plane->samples, y);
  /* Fixed values have 15 bits, so a 16-bit sample gets its lowest back. */
  const int lost = plane->size.depth == 16;
  const float scale = (float) (1 << plane->size.depth) / 32768;

#pragma omp simd
  for (int x = 0; x < plane->size.width; x++)
    plane->floats[x] = (float) row[x] * scale + (float) (samples[x] & lost);
  return plane->floats;
}
