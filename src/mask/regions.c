/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Regions of interest. Detectors jitter and miss frames, so a region is
 * steadied, held for a while after its last report, then faded. */
#include "mask/regions.h"

#include <math.h>
#include <string.h>

/* In seconds. */
#define FADE_IN 0.15f
#define HOLD 0.5f
#define FADE_OUT 0.5f

/* The share of a region's side over which its edge fades. */
#define FEATHER 0.15f

/* The track not yet seen in this frame whose box holds the middle of `box`. */
static Bo1Track *
find_track (Bo1Regions *regions, const Bo1Track *box)
{
  const float x = (box->left + box->right) / 2,
              y = (box->top + box->bottom) / 2;

  for (Bo1Track *t = regions->tracks; t < regions->tracks + regions->count; t++)
    if (t->unseen > 0 && x >= t->left && x <= t->right && y >= t->top &&
        y <= t->bottom)
      return t;
  return NULL;
}

/* Jitter is followed slowly and real movement at once. */
static void
follow (float *edge, float to, float size)
{
  *edge +=
      (0.25f + 0.75f * bo1_smooth_step (fabsf (to - *edge) / size / 0.08f)) *
      (to - *edge);
}

static void
report (Bo1Regions *regions, const Bo1Region *region, bool fresh)
{
  const float width = (float) region->width, height = (float) region->height;
  const Bo1Track box = { .left = (float) region->x,
    .top = (float) region->y,
    .right = (float) region->x + width,
    .bottom = (float) region->y + height,
    .strength = fresh };
  Bo1Track *track = find_track (regions, &box);

  if (width < 1 || height < 1)
    return;
  if (track) {
    follow (&track->left, box.left, width);
    follow (&track->right, box.right, width);
    follow (&track->top, box.top, height);
    follow (&track->bottom, box.bottom, height);
    track->unseen = 0;
  } else if (regions->count < BO1_MAX_REGIONS) {
    regions->tracks[regions->count++] = box;
  }
}

void
bo1_regions_update (Bo1Regions *regions, const Bo1Request *request, bool fresh)
{
  const Bo1Extras *extras = request->extras;
  const float elapsed = fresh ? 0 : bo1_request_elapsed (request);
  int kept = 0;

  if (fresh)
    regions->count = 0;
  for (int i = 0; i < regions->count; i++)
    regions->tracks[i].unseen += elapsed;
  for (int i = 0; i < extras->n_regions; i++)
    report (regions, &extras->regions[i], fresh);

  for (int i = 0; i < regions->count; i++) {
    Bo1Track track = regions->tracks[i];
    track.strength +=
        track.unseen > HOLD ? -elapsed / FADE_OUT : elapsed / FADE_IN;
    track.strength = fminf (track.strength, 1);
    if (track.strength > 0)
      regions->tracks[kept++] = track;
  }
  regions->count = kept;
}

/* Blocks [from, to) along one axis. */
typedef struct {
  int from, to;
} Span;

static Span
span_of (float low, float high, int block, int count)
{
  return (Span){ (int) BO1_CLAMP (low / (float) block, 0, count),
    (int) BO1_CLAMP (high / (float) block + 1, 0, count) };
}

/* `spread` is what noise of two levels would give. */
static Bo1RegionSkin
complexion_at (const Bo1Colors *colors, size_t at)
{
  const float scale = 1 /
      (fabsf (colors->rgb[0][at] + colors->rgb[1][at] + colors->rgb[2][at]) +
          12);
  return (
      Bo1RegionSkin){ .red = (colors->rgb[0][at] - colors->rgb[1][at]) * scale,
    .blue = (colors->rgb[2][at] - colors->rgb[1][at]) * scale,
    .spread = 2 * scale };
}

static float
distance (Bo1RegionSkin a, Bo1RegionSkin b)
{
  return sqrtf ((a.red - b.red) * (a.red - b.red) +
      (a.blue - b.blue) * (a.blue - b.blue));
}

/* Most of the middle of a face is skin. Each round gives less weight to what
 * lies far from the estimate, such as eyes, lips and glasses. */
static void
learn (Bo1Track *t, Bo1Blocks blocks, const Bo1Colors *colors)
{
  const float inset_x = (t->right - t->left) / 4,
              inset_y = (t->bottom - t->top) / 4;
  const Span xs = span_of (
      t->left + inset_x, t->right - inset_x, blocks.block, blocks.width);
  const Span ys = span_of (
      t->top + inset_y, t->bottom - inset_y, blocks.block, blocks.height);
  Bo1RegionSkin found = { .red = 0, .blue = 0, .spread = 1 };

  if (xs.from >= xs.to || ys.from >= ys.to)
    return;
  for (int round = 0; round < 4; round++) {
    float red = 0, blue = 0, spread = 0, total = 0;
    for (int y = ys.from; y < ys.to; y += 1 + (ys.to - ys.from) / 16) {
      for (int x = xs.from; x < xs.to; x += 1 + (xs.to - xs.from) / 16) {
        const Bo1RegionSkin here =
            complexion_at (colors, (size_t) y * blocks.width + x);
        const float away = distance (here, found),
                    ratio = away / (2 * found.spread + here.spread);
        const float weight = 1 / (1 + ratio * ratio);
        red += weight * here.red;
        blue += weight * here.blue;
        spread += weight * away;
        total += weight;
      }
    }
    found = (Bo1RegionSkin){
      .red = red / total, .blue = blue / total, .spread = spread / total
    };
  }

  const float speed = t->learned ? 0.25f : 1;
  t->complexion.red += speed * (found.red - t->complexion.red);
  t->complexion.blue += speed * (found.blue - t->complexion.blue);
  t->complexion.spread += speed * (found.spread - t->complexion.spread);
  t->learned = true;
}

static float
likeness (Bo1RegionSkin skin, Bo1RegionSkin here)
{
  const float limit = 2.5f * skin.spread + here.spread +
      0.2f * distance (skin, (Bo1RegionSkin){ 0 });
  return bo1_smooth_step (2 - distance (skin, here) / limit);
}

/* Zero within half a block of the edge; otherwise scaling the mask up would
 * carry it outside the region. */
static float
feather (int index, int block, float low, float high)
{
  const float middle = ((float) index + 0.5f) * (float) block;
  const float inside = fminf (middle - low, high - middle) - (float) block / 2;
  return bo1_smooth_step (inside / (FEATHER * (high - low)));
}

void
bo1_regions_draw (
    Bo1Regions *regions, Bo1Blocks blocks, const Bo1Colors *colors, float *mask)
{
  memset (mask, 0, sizeof *mask * blocks.width * blocks.height);
  for (Bo1Track *t = regions->tracks; t < regions->tracks + regions->count;
       t++) {
    const Span xs = span_of (t->left, t->right, blocks.block, blocks.width);
    const Span ys = span_of (t->top, t->bottom, blocks.block, blocks.height);

    /* Once the detector has lost a face, its box may hold only background,
     * whose colour must not be learned. */
    if (colors && (t->unseen == 0 || !t->learned))
      learn (t, blocks, colors);
    for (int y = ys.from; y < ys.to; y++) {
      const float down =
          t->strength * feather (y, blocks.block, t->top, t->bottom);
      for (int x = xs.from; x < xs.to; x++) {
        const size_t at = (size_t) y * blocks.width + x;
        float value = down * feather (x, blocks.block, t->left, t->right);
        if (colors)
          value *= likeness (t->complexion, complexion_at (colors, at));
        mask[at] = BO1_MAX (mask[at], value);
      }
    }
  }
}
