/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Making the grid, a row of nodes at a time. */
#include "light/grid.h"

#include "base/rows.h"
#include "dsp/fir/fir.h"
#include "frame/format.h"
#include "frame/hdr.h"

#include <math.h>

/* The deviation of the range kernel, in levels. */
#define RANGE 10.0f

/* The curve is straight until its result is KNEE, and then bends to leave TOP
 * as it is. Above that, detail would have no room. */
#define KNEE 176.0f
#define TOP 224.0f

/* The key is the level, or this share of the largest of R, G and B if that is
 * more. So no gain clips a strong colour, which would turn its hue. */
#define LARGEST_SHARE 0.9f

/* From this many times the brightest skin, a person's tint begins to fade. */
#define CLOTHING 1.2f

/* A colour this far behind the face's is not skin; see find_skin (). */
#define UNLIKE_SKIN 0.6f

/* What the lookup's integers can hold. */
#define MOST_GAIN 7.0f

/* Half of the thumbnail's pixels are enough, like the dark squares of a chess
 * board. So two of its rows make one, and a node sums this many of those. */
#define ROWS_PER_NODE BO1_GRID_CELL

typedef struct {
  Bo1GridJob job;
  int nodes;
  Bo1Rows *splats; /* of each pair of rows */
  Bo1GridSums *sums;
} Maker;

void
bo1_grid_plan (Bo1GridPlan *grid, const Bo1Plan *plan)
{
  const Bo1Levels levels = bo1_format_levels (&plan->format);
  const float unit = (float) (1 << (plan->format.depth - 8));
  float greys[3][BO1_GRID_LEVELS + BO1_SLACK] = { 0 };

  for (int l = 0; l < BO1_GRID_LEVELS; l++) {
    for (int luma = 0; luma < 256; luma++) {
      const float away = ((float) (luma - l * BO1_GRID_STEP) + 0.5f) / RANGE;
      grid->likeness[luma][l] = fabsf (away) < 4 ? expf (-away * away / 2) : 0;
    }
    greys[0][l] = greys[1][l] = greys[2][l] = bo1_within (
        255 * ((float) (l * BO1_GRID_STEP) * unit - levels.black) / levels.span,
        0, 255);
  }
  bo1_hdr_to_srgb ((float *[]){ greys[0], greys[1], greys[2] }, BO1_GRID_LEVELS,
      plan->format.transfer, &plan->dsp);
  for (int l = 0; l < BO1_GRID_LEVELS; l++)
    grid->keys[l] = greys[1][l];
  for (int level = 0; level < BO1_COUNT (grid->signals); level++)
    grid->signals[level] =
        bo1_signal_of_level (plan->format.transfer, (float) level);
}

BO1_INLINE float
key_of (Bo1Color color)
{
  return bo1_larger (bo1_color_level (color),
      LARGEST_SHARE *
          bo1_larger (color.red, bo1_larger (color.green, color.blue)));
}

/* The tint's share of each component. It leaves luma as it is. */
static void
split_tint (float parts[3], Bo1Tint tint, const Bo1Format *format)
{
  const Bo1Levels levels = bo1_format_levels (format);
  /* BT.2020's wider primaries and these flatter curves need less of it. */
  const float scale = (float[]){
    [BO1_TRANSFER_SDR] = 1, [BO1_TRANSFER_PQ] = 0.3f, [BO1_TRANSFER_HLG] = 0.7f
  }[format->transfer];
  const float green = -bo1_color_level ((Bo1Color){ tint.red, 0, tint.blue }) /
      bo1_color_level ((Bo1Color){ 0, 1, 0 });
  double k[3];

  bo1_luma_weights (format, k);
  const float luma =
                  (float) (k[0] * tint.red + k[1] * green + k[2] * tint.blue),
              chroma = levels.chroma_span / levels.span / 2;
  const bool rgb = format->model == BO1_MODEL_RGB;

  parts[0] = rgb ? scale * tint.red : 0;
  parts[1] =
      scale * (rgb ? green : chroma * (tint.blue - luma) / (float) (1 - k[2]));
  parts[2] = scale *
      (rgb ? tint.blue : chroma * (tint.red - luma) / (float) (1 - k[0]));
}

static Bo1GridLight
light_for (Bo1Adjustment adjustment, float haze, const Bo1Format *format)
{
  const float gain =
      bo1_within (adjustment.gain, TOP / (TOP - haze), MOST_GAIN);
  Bo1GridLight light = { .gain = gain,
    .knee = KNEE / gain,
    .bend = gain / (TOP - KNEE) - 1 / (TOP - haze - KNEE / gain),
    .dimming = bo1_smaller (adjustment.gain / gain, 1),
    .saturation = adjustment.saturation };

  split_tint (light.tint, adjustment.tint, format);
  return light;
}

static void
set_range (Bo1GridRules *rules, int table, float low, float high)
{
  /* The lookup's `range` is at most 8 gains. */
  rules->low[table] = bo1_larger (low, -2);
  rules->scale[table] =
      255 / bo1_within (high - rules->low[table], 0.01f, 7.9f);
}

/* A table's bytes span only the values that this frame can have, which makes
 * their steps fine. */
static void
set_ranges (Bo1GridRules *rules)
{
  const Bo1GridLight *a = &rules->room, *b = &rules->person;
  const float least = fminf (a->dimming, b->dimming),
              most = fmaxf (a->gain * a->dimming, b->gain * b->dimming),
              rest = rules->is_rgb
      ? most * (1 - fminf (a->saturation, b->saturation))
      : 0;

  set_range (rules, BO1_GAIN, least - 1, most - 1);
  set_range (rules, BO1_COLOR_GAIN, least - 1, most - 1);
  for (int c = 0; c < 3; c++)
    set_range (rules, BO1_FROM_LUMA + c,
        most * fminf (fminf (a->tint[c], b->tint[c]), 0),
        rest + most * fmaxf (fmaxf (a->tint[c], b->tint[c]), 0));
  rules->low[BO1_RESIDUE] = -BO1_GRID_STEP;
  rules->scale[BO1_RESIDUE] = 128.0f / BO1_GRID_STEP;
}

Bo1GridRules
bo1_grid_rules (const Bo1GridPlan *grid, const Bo1Format *format,
    const Bo1Correction *correction)
{
  const bool is_hdr = format->transfer != BO1_TRANSFER_SDR;
  /* An HDR signal gives half its range to shadows, which haze would crush. */
  const float haze = is_hdr ? 0 : correction->haze;
  Bo1GridRules rules = { .room = light_for (correction->room, haze, format),
    .person = light_for (correction->person, haze, format),
    .haze = haze,
    .top = TOP,
    .hdr = is_hdr ? grid->signals : NULL,
    .is_rgb = format->model == BO1_MODEL_RGB };

  for (int l = 0; l < BO1_GRID_LEVELS; l++)
    rules.keys[l] = grid->keys[l];
  set_ranges (&rules);
  return rules;
}

typedef struct {
  float rgb[3][BO1_WIDEST_THUMBNAIL], luma[BO1_WIDEST_THUMBNAIL],
      visible[BO1_WIDEST_THUMBNAIL], person[BO1_WIDEST_THUMBNAIL];
} Woven;

/* Takes pixels from a pair of rows in turn. A missing plane is all zero. */
static void
weave (float *dst, const float *plane, Bo1Blocks blocks, int pair)
{
  static const float none[BO1_WIDEST_THUMBNAIL];
  const float *even = plane ? plane + 2 * pair * blocks.width : none,
              *odd = plane && 2 * pair + 1 < blocks.height ? even + blocks.width
                                                           : even;

#pragma omp simd
  for (int x = 0; x < blocks.width; x++) {
    const float first = even[x], second = odd[x];
    dst[x] = x & 1 ? second : first;
  }
}

BO1_INLINE Bo1Color
color_in (const Woven *row, int x)
{
  return (Bo1Color){ row->rgb[0][x], row->rgb[1][x], row->rgb[2][x] };
}

/* How much of the person's own tint each pixel gets. Colours are placed along
 * that tint's way, in units of its length. A hand in other light than the face
 * is taken only as far as the face's colour. Hair and clothes, which lie behind
 * the face, are taken only as far as grey, and what is much brighter than the
 * face is clothing too. */
static void
find_skin (float *skin, const Bo1Correction *correction, const Woven *row,
    const float *keys, int width)
{
  const Bo1Tint room = correction->room.tint,
                way = { correction->person.tint.red - room.red,
                  correction->person.tint.blue - room.blue };
  const Bo1Color face = correction->brightest_skin;
  const float per_way = 1 / (way.red * way.red + way.blue * way.blue + 1e-4f),
              clothing = CLOTHING * key_of (face) + 1,
              start = (way.red * face.red + way.blue * face.blue) /
      (bo1_color_level (face) + 1),
              grey = (way.red * (1 - room.red) + way.blue * (1 - room.blue) -
                         start) *
      per_way,
              unlike = bo1_smaller (grey, -UNLIKE_SKIN);

#pragma omp simd
  for (int x = 0; x < width; x++) {
    const Bo1Color own = color_in (row, x);
    const float ahead = ((way.red * own.red + way.blue * own.blue) /
                                (bo1_color_level (own) + 1) -
                            start) *
        per_way;
    skin[x] = row->person[x] * bo1_ramp (ahead, 1.25f, 0.35f) *
        bo1_within (grey - ahead, bo1_ramp (ahead, unlike, unlike / 2), 1) *
        bo1_ramp (keys[x], 1.5f * clothing, clothing);
  }
}

static void
splat_row (void *context, int pair, void *row)
{
  const Maker *maker = context;
  const Bo1Analysis *analysis = maker->job.request->analysis;
  const Bo1Thumbnail *thumbnail = &analysis->thumbnail;
  const int width = thumbnail->blocks.width;
  float keys[BO1_WIDEST_THUMBNAIL], skin[BO1_WIDEST_THUMBNAIL];
  Woven woven;

  for (int c = 0; c < 3; c++)
    weave (woven.rgb[c], thumbnail->rgb[c], thumbnail->blocks, pair);
  weave (woven.luma, thumbnail->luma, thumbnail->blocks, pair);
  weave (woven.visible, thumbnail->visible, thumbnail->blocks, pair);
  weave (woven.person, analysis->person, thumbnail->blocks, pair);
#pragma omp simd
  for (int x = 0; x < width; x++)
    keys[x] = key_of (color_in (&woven, x));
  find_skin (skin, maker->job.correction, &woven, keys, width);
  maker->job.request->plan->dsp.light->splat (row,
      &(Bo1GridRow){ .visible = woven.visible,
          .person = woven.person,
          .skin = skin,
          .luma = woven.luma,
          .key = keys,
          .likeness = maker->job.plan->likeness },
      width);
}

static void
make_nodes (void *context, int y)
{
  const Maker *maker = context;
  const Bo1Dsp *dsp = &maker->job.request->plan->dsp;
  const int last =
      (maker->job.request->analysis->thumbnail.blocks.height - 1) / 2;
  const ptrdiff_t pitch = (ptrdiff_t) maker->nodes * BO1_GRID_LEVELS;
  const float *rows[ROWS_PER_NODE];
  float taps[ROWS_PER_NODE];

  for (int i = 0; i < ROWS_PER_NODE; i++) {
    rows[i] = bo1_rows_get (
        maker->splats, BO1_CLAMP ((y - 1) * BO1_GRID_CELL / 2 + i, 0, last));
    taps[i] = bo1_grid_tent (2 * i - BO1_GRID_CELL) +
        bo1_grid_tent (2 * i + 1 - BO1_GRID_CELL);
  }
  dsp->fir->fir ((float *) maker->sums, rows, taps, ROWS_PER_NODE,
      maker->nodes * (int) (sizeof (Bo1GridSums) / sizeof (float)));
  dsp->light->tabulate (maker->job.tables + y * BO1_TABLES * pitch, pitch,
      maker->sums, maker->job.rules, maker->nodes);
}

static void *
open_band (const void *opaque, Bo1Arena *arena)
{
  const Bo1GridJob *job = opaque;
  Maker *maker = bo1_arena_object (arena, sizeof *maker);

  *maker = (Maker){ *job,
    bo1_grid_pitch (&job->request->analysis->thumbnail) / BO1_GRID_LEVELS };
  maker->splats = bo1_rows_made_by (arena, splat_row, maker,
      maker->nodes * sizeof (Bo1GridSums), ROWS_PER_NODE);
  maker->sums = bo1_arena_buffer (arena, maker->nodes, sizeof (Bo1GridSums));
  return maker;
}

Bo1Sweep
bo1_grid_sweep (const Bo1GridJob *job)
{
  return (Bo1Sweep){ .open = open_band,
    .row = make_nodes,
    .job = job,
    .bottom = bo1_grid_height (&job->request->analysis->thumbnail),
    .strip = 1 };
}
