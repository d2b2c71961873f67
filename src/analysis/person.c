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
 * as this many quarters of a level for each pixel. */
#define MOVED 9.0f
#define REACH 6
#define STEP 2
#define DISTANCE_COST 3
/* The model's edge is soft. A pixel on it is settled by the like ones nearby
 * that are sure, or it would be left behind as a trail. */
#define DOUBT_COST 40.0f
#define IN_DOUBT 0.2f

/* A row's candidates and one more, and a cost that no pixel has. */
#define LANES 8
#define OUTSIDE 4000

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

/* 1 half way between room and person. */
static float
doubt_of (float share)
{
  return 4 * share * (1 - share);
}

BO1_INLINE int16_t
apart (int16_t a, int16_t b)
{
  return (int16_t) (BO1_MAX (a, b) - BO1_MIN (a, b));
}

/* The colours that the mask was made for, and the cost of each pixel's doubt,
 * in quarters of a level. Even columns come first and then odd ones, so that
 * the candidates in a row lie side by side. Beyond the edges, the cost is too
 * high.
 */
typedef struct {
  int16_t *planes[4];
  int half; /* values in each half of a row */
} Candidates;

static int
half_of (Bo1Blocks blocks)
{
  return (blocks.width + 1) / STEP + LANES;
}

size_t
bo1_person_spare_size (Bo1Blocks blocks)
{
  return 4 * sizeof (int16_t) * STEP * half_of (blocks) * blocks.height;
}

static Candidates
list_candidates (
    const Bo1Person *person, Bo1Blocks blocks, float *const before[3])
{
  Candidates list = { .half = half_of (blocks) };
  const int pitch = STEP * list.half;
  int16_t line[BO1_WIDEST_THUMBNAIL + STEP * LANES + STEP];

  for (int c = 0; c < 4; c++) {
    list.planes[c] = person->candidates + c * pitch * blocks.height;
    for (int x = 0; x < pitch; x++)
      line[x] = c < 3 ? 0 : OUTSIDE;
    for (int y = 0; y < blocks.height; y++) {
      const float *from =
          (c < 3 ? before[c] : person->found) + y * blocks.width;
      int16_t *to = list.planes[c] + y * pitch;
#pragma omp simd
      for (int x = 0; x < blocks.width; x++)
        line[REACH + x] = (int16_t) (int) (4 *
            (c < 3 ? from[x] : DOUBT_COST * doubt_of (from[x])));
#pragma omp simd
      for (ptrdiff_t x = 0; x < list.half; x++) {
        to[x] = line[STEP * x];
        to[list.half + x] = line[STEP * x + 1];
      }
    }
  }
  return list;
}

/* The candidate nearby that is most like this pixel. A cost carries its row in
 * its low bits, so that each lane need only keep the least. */
static int
origin_of (const Bo1Thumbnail *thumbnail, const Candidates *list, int x, int y)
{
  static const int16_t away[LANES] = { 6 * DISTANCE_COST, 4 * DISTANCE_COST,
    2 * DISTANCE_COST, 0, 2 * DISTANCE_COST, 4 * DISTANCE_COST,
    6 * DISTANCE_COST, OUTSIDE };
  const int width = thumbnail->blocks.width, own = y * width + x;
  const int16_t red = (int16_t) (4 * thumbnail->rgb[0][own]),
                green = (int16_t) (4 * thumbnail->rgb[1][own]),
                blue = (int16_t) (4 * thumbnail->rgb[2][own]);
  int16_t least[LANES];
  int best = INT32_MAX;

  for (int i = 0; i < LANES; i++)
    least[i] = INT16_MAX;
  for (int v = -BO1_MIN (REACH, y / STEP * STEP);
       v <= REACH && y + v < thumbnail->blocks.height; v += STEP) {
    const int at = (STEP * (y + v) + x % STEP) * list->half + x / STEP;
    const int16_t *reds = list->planes[0] + at, *greens = list->planes[1] + at,
                  *blues = list->planes[2] + at, *doubts = list->planes[3] + at;
    const int16_t down = (int16_t) (DISTANCE_COST * abs (v)),
                  row = (int16_t) ((v + REACH) / STEP);
#pragma omp simd
    for (int i = 0; i < LANES; i++) {
      const int16_t cost =
          (int16_t) (apart (reds[i], red) + apart (greens[i], green) +
              apart (blues[i], blue) + doubts[i] + away[i] + down);
      const int16_t tagged =
          (int16_t) (BO1_MIN (cost, (int16_t) OUTSIDE) * LANES + row);
      least[i] = BO1_MIN (least[i], tagged);
    }
  }
  for (int i = 0; i < LANES; i++)
    best = BO1_MIN (best, least[i] * LANES + i);
  return own + (best / LANES % LANES * STEP - REACH) * width +
      best % LANES * STEP - REACH;
}

/* Whether the outline passes within reach. */
static bool
is_near_outline (const float *mask, Bo1Blocks blocks, int x, int y)
{
  const int xs[] = { BO1_MAX (x - REACH, 0), x,
    BO1_MIN (x + REACH, blocks.width - 1) },
            ys[] = { BO1_MAX (y - REACH, 0), y,
              BO1_MIN (y + REACH, blocks.height - 1) };
  float sum = 0;

  for (int i = 0; i < 9; i++)
    sum += fabsf (mask[ys[i / 3] * blocks.width + xs[i % 3]] -
        mask[y * blocks.width + x]);
  return sum > 0.1f;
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
  const Candidates list = list_candidates (person, blocks, before);

  for (int y = 0; y < blocks.height; y++) {
    const int first = y * blocks.width;
    int reasons[BO1_WIDEST_THUMBNAIL]; /* 1 if it has moved, and 2 if in doubt
                                        */
#pragma omp simd
    for (int i = first; i < first + blocks.width; i++)
      reasons[i - first] = 2 * (doubt_of (found[i]) > IN_DOUBT) +
          (fabsf (thumbnail->rgb[0][i] - before[0][i]) +
                  fabsf (thumbnail->rgb[1][i] - before[1][i]) +
                  fabsf (thumbnail->rgb[2][i] - before[2][i]) >
              MOVED);
    for (int x = 0; x < blocks.width; x++)
      if (reasons[x] &&
          (reasons[x] > 1 || is_near_outline (mask, blocks, x, y))) {
        const int origin = origin_of (thumbnail, &list, x, y);
        person->found[first + x] = found[origin];
        person->mask[first + x] = mask[origin];
      }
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
