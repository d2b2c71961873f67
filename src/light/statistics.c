/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measuring the light on the room and on a face. */
#include "light/statistics.h"

#include "analysis/histogram.h"
#include "frame/hdr.h"

#include <math.h>
#include <string.h>

/* Every other pixel of the thumbnail is sampled, each way. */
#define SPARSE 2

/* From this level up, a thing is clipped, and may be a lamp or a window. */
#define CLIPPED 246.0f
/* What is within this share of the white is one of the brightest things. */
#define NEAR_WHITE 0.85f

/* In a picture this dark, rounding leaves no noise to tell it from a drawing.
 */
#define NEARLY_BLACK 45.0f

/* A face under this share of the largest one's size, such as a photo on the
 * wall, has no say. */
#define LEAST_SIZE 0.5f

/* In a face's own coordinates: the line above which hair may begin. */
#define HAIRLINE (-0.47f)

/* A wall with a tint of this size counts half as much as a grey one. */
#define PAINTED 0.5f

/* The darkest or the brightest level within a pixel each way. `dst` may be
 * `src`. */
static void
spread (
    float *dst, const float *src, const Bo1Thumbnail *thumbnail, bool brightest)
{
  const int width = thumbnail->blocks.width, height = thumbnail->blocks.height;
  const float sign = brightest ? 1 : -1;
  float *across = thumbnail->spare[2];

  for (int y = 0; y < height; y++) {
    const float *row = src + y * width;
    float *to = across + y * width;
    to[0] = bo1_larger (sign * row[0], sign * row[width > 1]);
    to[width - 1] =
        bo1_larger (sign * row[width - 1], sign * row[BO1_MAX (width - 2, 0)]);
#pragma omp simd
    for (int x = 1; x < width - 1; x++)
      to[x] = bo1_larger (
          bo1_larger (sign * row[x - 1], sign * row[x]), sign * row[x + 1]);
  }
  for (int y = 0; y < height; y++) {
    const float *above = across + BO1_MAX (y - 1, 0) * width,
                *own = across + y * width,
                *below = across + BO1_MIN (y + 1, height - 1) * width;
#pragma omp simd
    for (int x = 0; x < width; x++)
      dst[y * width + x] =
          sign * bo1_larger (bo1_larger (above[x], own[x]), below[x]);
  }
}

/* A walk over the sampled pixels that are visible. */
#define EACH_PIXEL(analysis, x, y, i)                                          \
  for (int y = (analysis)->area.top; y < (analysis)->area.bottom; y += SPARSE) \
    for (int x = (analysis)->area.left,                                        \
             i = y * (analysis)->thumbnail.blocks.width + x;                   \
         x < (analysis)->area.right; x += SPARSE, i += SPARSE)                 \
      if ((analysis)->thumbnail.visible[i] > 0)

static bool
is_person (const Bo1Analysis *analysis, int i)
{
  return analysis->person && analysis->person[i] > 0.5f;
}

/* From a pixel of the thumbnail to a face's own coordinates. */
static Bo1Point
place_on (const Bo1Face *face, const Bo1Analysis *analysis, int x, int y)
{
  const float block = (float) analysis->thumbnail.blocks.block;

  return bo1_pose_undo (face->pose,
      (Bo1Point){ ((float) x + 0.5f) * block / analysis->scene.to_buffer.x,
          ((float) y + 0.5f) * block / analysis->scene.to_buffer.y });
}

/* At most 1 on the head. */
static float
distance_from (const Bo1Face *face, const Bo1Analysis *analysis, int x, int y)
{
  const Bo1Point own = place_on (face, analysis, x, y);

  return own.x * own.x / 0.2f + own.y * own.y / 0.5f;
}

static void
add_color (Bo1Color *sum, Bo1Color color, float weight)
{
  sum->red += weight * color.red;
  sum->green += weight * color.green;
  sum->blue += weight * color.blue;
}

static Bo1Color
mean_color (Bo1Color sum, float weight)
{
  /* The constant keeps it from being black. */
  Bo1Color mean = { 0.5f, 0.5f, 0.5f };

  add_color (&mean, sum, 1 / (weight + 1e-6f));
  return mean;
}

static void
find_zones (Bo1Color zones[BO1_ZONES], const Bo1Analysis *analysis)
{
  const Bo1Area area = analysis->area;
  const int per_column = 65536 * BO1_ZONES_ACROSS / (area.right - area.left),
            per_row = 65536 * BO1_ZONES_ACROSS / (area.bottom - area.top);
  float counts[BO1_ZONES] = { 0 };

  EACH_PIXEL (analysis, x, y, i) {
    const int zone = ((y - area.top) * per_row >> 16) * BO1_ZONES_ACROSS +
        ((x - area.left) * per_column >> 16);
    add_color (&zones[zone], bo1_thumbnail_color (&analysis->thumbnail, i), 1);
    counts[zone]++;
  }
  for (int zone = 0; zone < BO1_ZONES; zone++)
    zones[zone] = mean_color (zones[zone], counts[zone]);
}

/* What is bright shows the light's colour best, and what is
 * nearly grey better than what is painted. */
static Bo1Color
color_of_walls (const Bo1Analysis *analysis)
{
  Bo1Color sum = { 0 };
  float all = 0;

  EACH_PIXEL (analysis, x, y, i) {
    const Bo1Color color = bo1_thumbnail_color (&analysis->thumbnail, i);
    if (is_person (analysis, i) ||
        bo1_larger (color.red, bo1_larger (color.green, color.blue)) > CLIPPED)
      continue;
    const float level = analysis->thumbnail.level[i] + 1,
                red = color.red - level, blue = color.blue - level,
                paint = (red * red + blue * blue) /
        (level * level * PAINTED * PAINTED),
                weight = level * level / (1 + paint * paint);
    add_color (&sum, color, weight);
    all += weight;
  }
  return mean_color (sum, all);
}

/* Only broad things count, so a caption is no light. A lamp says nothing of the
 * light that falls on things, nor does its glow. But a bright thing on a person
 * is a white shirt, which says a great deal. */
static float
find_white (const Bo1Analysis *analysis, const Bo1Face *face,
    const float *broad, const float *glow, float lamp)
{
  Bo1Histogram lit = { 0 };

  EACH_PIXEL (analysis, x, y, i) {
    if (is_person (analysis, i)
            ? !face || distance_from (face, analysis, x, y) > 1
            : glow[i] < lamp)
      bo1_histogram_add (&lit, broad[i]);
  }
  return bo1_quantile (&lit, 0.993f);
}

static void
measure_room (
    Bo1Statistics *statistics, const Bo1Analysis *analysis, const Bo1Face *face)
{
  const Bo1Thumbnail *thumbnail = &analysis->thumbnail;
  float *broad = thumbnail->spare[0], *glow = thumbnail->spare[1];
  Bo1RoomLevels *room = &statistics->room;
  Bo1Histogram all = { 0 }, levels = { 0 }, parts[2] = { 0 };

  spread (broad, thumbnail->level, thumbnail, false);
  spread (glow, broad, thumbnail, true);
  spread (glow, glow, thumbnail, true);
  EACH_PIXEL (analysis, x, y, i) {
    bo1_histogram_add (&all, broad[i]);
    bo1_histogram_add (&levels, thumbnail->level[i]);
    room->key += thumbnail->level[i];
    bo1_histogram_add (&parts[is_person (analysis, i)], broad[i]);
  }
  room->key /= (float) BO1_MAX (all.total, 1);
  room->black = bo1_quantile (&levels, 0.005f);
  room->peak = bo1_quantile (&all, 0.997f);
  room->backdrop = bo1_quantile (&parts[0], 0.9f);
  room->person = bo1_quantile (&parts[1], 0.98f);
  room->white = find_white (analysis, face, broad, glow, CLIPPED);
  room->next_white =
      find_white (analysis, face, broad, glow, NEAR_WHITE * room->white);
  room->walls = color_of_walls (analysis);
  find_zones (room->zones, analysis);
  for (int level = (int) (NEAR_WHITE * room->white); level < 256; level++)
    statistics->shares.white +=
        (float) parts[0].counts[level] / (float) BO1_MAX (all.total, 1);
  statistics->shares.paper = analysis->area.paper *
      bo1_ramp (room->peak, NEARLY_BLACK, 1.5f * NEARLY_BLACK);
  statistics->shares.person =
      (float) parts[1].total / (float) BO1_MAX (all.total, 1);
}

/* A toned photo has colour, but all of it follows from the brightness. This is
 * the deviation of the rest, on and around the head. */
static void
measure_head (
    Bo1Statistics *statistics, const Bo1Analysis *analysis, const Bo1Face *face)
{
  double sums[3] = { 0 }, squares[3] = { 0 }, products[3] = { 0 }, n = 1e-6,
         rest = 0;

  EACH_PIXEL (analysis, x, y, i) {
    if (distance_from (face, analysis, x, y) > 4)
      continue;
    const Bo1Color color = bo1_thumbnail_color (&analysis->thumbnail, i);
    const double level = analysis->thumbnail.level[i],
                 values[] = { level, color.red - level, color.blue - level };
    for (int c = 0; c < 3; c++) {
      sums[c] += values[c];
      squares[c] += values[c] * values[c];
      products[c] += values[c] * level;
    }
    n++;
  }
  for (int c = 1; c < 3; c++) {
    const double shared = products[c] - sums[c] * sums[0] / n;
    rest += squares[c] - sums[c] * sums[c] / n -
        shared * shared / (squares[0] - sums[0] * sums[0] / n + 1);
  }
  statistics->face.variety = (float) sqrt (fmax (rest / n, 0));
}

static Bo1FaceLevels
measure_face (const Bo1Face *face, const Bo1Scene *scene)
{
  const Bo1Grid grid = bo1_face_grid ();
  const float *usual = face->skin.usual;
  const Bo1Color skin = bo1_color_of_traits (
      usual[BO1_BRIGHTNESS], usual[BO1_REDNESS], usual[BO1_BLUENESS]);
  const int top = (int) ((HAIRLINE - grid.corner.y) / grid.cell),
            side = (int) (1 / grid.cell), left = (grid.width - side) / 2;
  Bo1Histogram levels = { 0 };
  float greys[3 + BO1_ZONES] = { 0 }, *zones = greys + 3,
                  counts[BO1_ZONES] = { 0 };

  for (int y = 0; y < side; y += SPARSE)
    for (int x = 0, i = (top + y) * grid.width + left; x < side;
         x += SPARSE, i += SPARSE) {
      if (face->shape.allowed[i] - face->shape.neck[i] < 0.9f)
        continue;
      const float level = bo1_color_level (
          bo1_color_of_traits (face->skin.traits[BO1_BRIGHTNESS][i],
              face->skin.traits[BO1_REDNESS][i],
              face->skin.traits[BO1_BLUENESS][i]));
      const int zone = y * BO1_ZONES_ACROSS / side * BO1_ZONES_ACROSS +
          x * BO1_ZONES_ACROSS / side;
      bo1_histogram_add (&levels, level);
      zones[zone] += level;
      counts[zone]++;
    }
  for (int zone = 0; zone < BO1_ZONES; zone++)
    zones[zone] /= bo1_larger (counts[zone], 1);
  greys[0] = bo1_quantile (&levels, 0.995f);
  greys[1] = bo1_quantile (&levels, 0.95f);
  greys[2] = bo1_quantile (&levels, 0.6f);

  /* Faces are sampled in the frame's own signal. */
  float rgb[3][1 + BO1_COUNT (greys) + BO1_SLACK] = { { skin.red },
    { skin.green }, { skin.blue } };
  for (int c = 0; c < 3; c++)
    memcpy (rgb[c] + 1, greys, sizeof greys);
  bo1_hdr_to_srgb ((float *[]){ rgb[0], rgb[1], rgb[2] }, 1 + BO1_COUNT (greys),
      scene->frame->format.transfer, scene->dsp);

  Bo1FaceLevels result = { .glint = bo1_larger (rgb[1][1], 1),
    .highlight = bo1_larger (rgb[1][2], 1),
    .middle = bo1_larger (rgb[1][3], 1),
    .skin = { bo1_larger (rgb[0][0], 1), bo1_larger (rgb[1][0], 1),
        bo1_larger (rgb[2][0], 1) } };
  memcpy (result.zones, rgb[1] + 4, sizeof result.zones);
  return result;
}

/* Gives the best lit of the large faces, if there is one. */
static const Bo1Face *
measure_faces (Bo1FaceLevels *levels, const Bo1Analysis *analysis)
{
  const Bo1Face *faces = analysis->faces, *best = NULL;
  float largest = 0;

  for (int i = 0; faces && i < BO1_FACE_SLOTS; i++)
    if (faces[i].present)
      largest = fmaxf (largest, bo1_pose_size (faces[i].pose));
  for (int i = 0; faces && i < BO1_FACE_SLOTS; i++) {
    if (!faces[i].present ||
        bo1_pose_size (faces[i].pose) < LEAST_SIZE * largest)
      continue;
    const Bo1FaceLevels own = measure_face (&faces[i], &analysis->scene);
    if (own.highlight > levels->highlight) {
      *levels = own;
      best = &faces[i];
    }
  }
  return best;
}

void
bo1_measure_light (Bo1Statistics *statistics, const Bo1Analysis *analysis)
{
  *statistics = (Bo1Statistics){ 0 };

  const Bo1Face *face = measure_faces (&statistics->face, analysis);
  measure_room (statistics, analysis, face);
  statistics->presence = face != NULL;
  if (face)
    measure_head (statistics, analysis, face);
}
