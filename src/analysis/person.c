/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The person's mask. */
#include "analysis/person.h"

#include "analysis/lift.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The model's logits at which a pixel is surely room, and surely a person. */
#define SURE 3.0f

/* A pixel whose colour has changed by this many levels, in all, has moved. It
 * is looked for this far away, in such steps, and going further costs as much
 * as this many levels a step. */
#define MOVED 9.0f
#define REACH 6
#define STEP 2
#define DISTANCE_COST 0.7f
/* The model's edge is soft. A pixel on it is settled by the like ones nearby
 * that are sure, or it would be left behind as a trail. */
#define DOUBT_COST 40.0f
#define IN_DOUBT 0.2f

/* The model's input is no wider. */
#define WIDEST 256

/* A rectangle of floats, with any steps across and down. */
typedef struct {
  float *first;
  ptrdiff_t across, down;
  int width, height;
} View;

/* The area of a plane as it is seen once the frame is upright. */
static View
upright (float *plane, int pitch, Bo1Area area, int turns)
{
  View view = { plane + area.top * pitch + area.left, 1, pitch,
    area.right - area.left, area.bottom - area.top };

  for (; turns > 0; turns--)
    view = (View){ view.first + (view.height - 1) * view.down, -view.down,
      view.across, view.height, view.width };
  return view;
}

/* Where sample i of `to` lies among `from`. */
static float
place_of (int i, int to, int from)
{
  return bo1_within (((float) i + 0.5f) * (float) from / (float) to - 0.5f, 0,
      (float) from - 1);
}

/* Bilinear. */
static void
resample (View to, View from)
{
  float line[WIDEST + 1] = { 0 }, shares[WIDEST];
  int firsts[WIDEST];

  for (int x = 0; x < to.width; x++) {
    const float place = place_of (x, to.width, from.width);
    firsts[x] = (int) place;
    shares[x] = place - (float) firsts[x];
  }
  for (int y = 0; y < to.height; y++) {
    const float place = place_of (y, to.height, from.height),
                lower = place - (float) (int) place;
    const float *above = from.first + (int) place * from.down,
                *below = above + (lower > 0 ? from.down : 0);
    float *row = to.first + y * to.down;
    for (int x = 0; x < from.width; x++)
      line[x] =
          bo1_towards (above[x * from.across], below[x * from.across], lower);
    for (int x = 0; x < to.width; x++)
      row[x * to.across] =
          bo1_towards (line[firsts[x]], line[firsts[x] + 1], shares[x]);
  }
}

static float
distance (
    const Bo1Thumbnail *thumbnail, float *const before[3], int now, int last)
{
  float sum = 0;

  for (int c = 0; c < 3; c++)
    sum += fabsf (thumbnail->rgb[c][now] - before[c][last]);
  return sum;
}

/* 1 half way between room and person. */
static float
doubt_of (float share)
{
  return 4 * share * (1 - share);
}

/* The pixel nearby in the colours `before` that is most like this one. */
static int
origin_of (const Bo1Thumbnail *thumbnail, float *const before[3],
    const float *found, int x, int y)
{
  const int width = thumbnail->blocks.width, own = y * width + x;
  float least = INFINITY;
  int best = own;

  for (int v = -BO1_MIN (REACH, y / STEP * STEP);
       v <= REACH && y + v < thumbnail->blocks.height; v += STEP)
    for (int u = -BO1_MIN (REACH, x / STEP * STEP); u <= REACH && x + u < width;
         u += STEP) {
      const float cost =
          distance (thumbnail, before, own, own + v * width + u) +
          DISTANCE_COST * (float) (abs (u) + abs (v)) +
          DOUBT_COST * doubt_of (found[own + v * width + u]);
      best = cost < least ? own + v * width + u : best;
      least = bo1_smaller (least, cost);
    }
  return best;
}

/* Whether the outline passes within reach. */
static bool
is_near_outline (const float *mask, Bo1Blocks blocks, int x, int y)
{
  const int xs[] = { BO1_MAX (x - REACH, 0), x,
    BO1_MIN (x + REACH, blocks.width - 1) },
            ys[] = { BO1_MAX (y - REACH, 0), y,
              BO1_MIN (y + REACH, blocks.height - 1) };
  float apart = 0;

  for (int i = 0; i < 9; i++)
    apart += fabsf (mask[ys[i / 3] * blocks.width + xs[i % 3]] -
        mask[y * blocks.width + x]);
  return apart > 0.1f;
}

/* `before` has the colours that the planes were made for. */
static void
settle (
    Bo1Person *person, const Bo1Thumbnail *thumbnail, float *const before[3])
{
  const Bo1Blocks blocks = thumbnail->blocks;
  const size_t bytes = sizeof (float) * bo1_thumbnail_size (thumbnail);
  const float *found = memcpy (person->spare[0], person->found, bytes),
              *mask = memcpy (person->spare[1], person->mask, bytes);

  for (int y = 0, i = 0; y < blocks.height; y++)
    for (int x = 0; x < blocks.width; x++, i++)
      if (doubt_of (found[i]) > IN_DOUBT ||
          (distance (thumbnail, before, i, i) > MOVED &&
              is_near_outline (mask, blocks, x, y))) {
        const int origin = origin_of (thumbnail, before, found, x, y);
        person->found[i] = found[origin];
        person->mask[i] = mask[origin];
      }
}

void
bo1_person_follow (Bo1Person *person, const Bo1Thumbnail *thumbnail)
{
  settle (person, thumbnail, thumbnail->last_rgb);
}

/* Fills the model's input from a copy of the area, which is lifted. */
static void
show (const Bo1Network *segmenter, const Bo1Thumbnail *thumbnail, Bo1Area area,
    int turns)
{
  const Bo1Area copy = { .right = area.right - area.left,
    .bottom = area.bottom - area.top };
  const int n = copy.right * copy.bottom;
  float *rgb = thumbnail->spare[0];

  for (int c = 0; c < 3; c++)
    for (int y = 0; y < copy.bottom; y++)
      memcpy (rgb + c * n + y * copy.right,
          thumbnail->rgb[c] + (area.top + y) * thumbnail->blocks.width +
              area.left,
          copy.right * sizeof *rgb);
  bo1_lift (rgb, n, n, 0);
  for (int c = 0; c < 3; c++)
    resample ((View){ segmenter->input + c, 3, segmenter->input_pitch,
                  segmenter->width, segmenter->height },
        upright (rgb + c * n, copy.right, copy, turns));
}

void
bo1_person_find (Bo1Person *person, Bo1Network *segmenter,
    const Bo1Thumbnail *thumbnail, Bo1Area area, int turns, float aspect,
    const Bo1Dsp *dsp)
{
  const View found =
      upright (person->found, thumbnail->blocks.width, area, turns);
  const bool is_tall = (aspect * (float) (area.right - area.left) <
                           (float) (area.bottom - area.top)) != turns % 2;
  float *shares = segmenter->outputs[0];

  if (is_tall != (segmenter->height > segmenter->width))
    bo1_network_transpose (segmenter);
  show (segmenter, thumbnail, area, turns);
  bo1_network_run (segmenter, dsp);

  /* Each pixel of the result has the logits of its four quarters. */
  const int width = segmenter->width / 2, height = segmenter->height / 2;
  for (ptrdiff_t i = 0; i < (ptrdiff_t) width * height; i++)
    shares[i] = bo1_smooth_ramp ((shares[4 * i] + shares[4 * i + 1] +
                                     shares[4 * i + 2] + shares[4 * i + 3]) /
            4,
        -SURE, SURE);
  memset (person->found, 0, sizeof (float) * bo1_thumbnail_size (thumbnail));
  resample (found, (View){ shares, 1, width, width, height });
  settle (person, thumbnail, thumbnail->rgb);
  person->age = 0;
}

void
bo1_person_ease (const Bo1Person *person, int n, float up, float down)
{
  const float *found = person->found;
  float *mask = person->mask;

#pragma omp simd
  for (int i = 0; i < n; i++) {
    /* Without the snap, the room would end up in slow subnormal numbers. */
    const float eased =
        bo1_towards (mask[i], found[i], found[i] > mask[i] ? up : down);
    mask[i] = eased > 1e-4f ? eased : 0;
  }
}
