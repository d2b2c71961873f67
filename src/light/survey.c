/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measuring the light in one frame, from a few thousand samples. */
#include "light/survey.h"

#if BO1_HAVE_FACES
#include "analysis/faces/tracker.h"
#endif

#include <math.h>
#include <string.h>

/* Samples along the longer side of the frame. */
#define ROOM_SIDE 80

/* From these levels up, a thing may be a lamp or a window, and it is clipped.
 */
#define LAMP 205
#define BLOWN 248

/* A face under this share of the largest one's size, such as a photo on the
 * wall, has no say. */
#define LEAST_SIZE 0.5f

/* In a face's own coordinates: the line above which hair may begin, and the
 * line between the forehead and the cheeks. */
#define HAIRLINE (-0.47f)
#define EYE_LINE (-0.2f)

typedef struct {
  int counts[256], total;
} Histogram;

static void
count_level (Histogram *histogram, float level)
{
  histogram->counts[(int) BO1_CLAMP (level + 0.5f, 0, 255)]++;
  histogram->total++;
}

/* It interpolates within a level, so that it moves smoothly. */
static float
quantile (const Histogram *histogram, float share)
{
  float left = share * (float) histogram->total;

  for (int level = 0; level < 256; level++) {
    const float count = (float) histogram->counts[level];
    if (count > 0 && left <= count)
      return bo1_larger ((float) level - 0.5f + left / count, 0);
    left -= count;
  }
  return 255;
}

typedef struct {
  float sums[BO1_ZONES];
  int counts[BO1_ZONES];
} Zones;

/* The place is from 0 to 1 each way. */
static void
add_to_zone (Zones *zones, float x, float y, float level)
{
  const int last = BO1_ZONES_ACROSS - 1;
  const int zone =
      BO1_CLAMP ((int) (y * BO1_ZONES_ACROSS), 0, last) * BO1_ZONES_ACROSS +
      BO1_CLAMP ((int) (x * BO1_ZONES_ACROSS), 0, last);

  zones->sums[zone] += bo1_larger (level, 0.01f);
  zones->counts[zone]++;
}

static void
find_zone_means (float means[BO1_ZONES], const Zones *zones)
{
  for (int i = 0; i < BO1_ZONES; i++)
    means[i] = zones->sums[i] / (float) BO1_MAX (zones->counts[i], 1);
}

typedef struct {
  Bo1Color sum;
  float weight;
} Mean;

static void
add_color (Mean *mean, Bo1Color color, float weight)
{
  mean->sum.red += weight * color.red;
  mean->sum.green += weight * color.green;
  mean->sum.blue += weight * color.blue;
  mean->weight += weight;
}

static Bo1Color
color_of (Mean mean)
{
  const float scale = 1 / (mean.weight + 1e-6f);

  return (Bo1Color){ scale * mean.sum.red, scale * mean.sum.green,
    scale * mean.sum.blue };
}

/* Of a cell of the room's grid, in the scene. */
static Bo1Point
centre_of (Bo1Grid grid, int x, int y)
{
  return (Bo1Point){ grid.cell * ((float) x + 0.5f),
    grid.cell * ((float) y + 0.5f) };
}

static void
view_row (const Bo1Scene *scene, const Bo1HdrCurves *hdr, Bo1Pose pose,
    Bo1Grid grid, int row, Bo1Color colors[ROOM_SIDE])
{
  float rgb[3 * ROOM_SIDE + BO1_SLACK], spare[3 * ROOM_SIDE + BO1_SLACK];
  const int n = grid.width;

  grid.corner.y += grid.cell * (float) row;
  grid.height = 1;
  bo1_view_rgb (scene, pose, grid, rgb, spare);
  if (hdr)
    scene->request->plan->dsp.skin->hdr_to_srgb (
        (float *[]){ rgb, rgb + n, rgb + 2 * n }, hdr, n);
  for (int i = 0; i < n; i++)
    colors[i] = (Bo1Color){ rgb[i], rgb[n + i], rgb[2 * n + i] };
}

/* With `on_face`, the face itself must be there. */
static bool
is_on_person (const Bo1FaceLight *faces, Bo1Point point, bool on_face)
{
  for (int i = 0; i < faces->count; i++) {
    const Bo1Point own = bo1_pose_undo (faces->poses[i], point);
    if (on_face ? own.x * own.x / 0.2f + own.y * own.y / 0.5f < 1
                : bo1_is_near_face (own))
      return true;
  }
  return false;
}

static bool
is_near_lamp (uint8_t levels[ROOM_SIDE][ROOM_SIDE], Bo1Grid grid, int x, int y)
{
  for (int v = BO1_MAX (y - 1, 0); v <= BO1_MIN (y + 1, grid.height - 1); v++)
    for (int u = BO1_MAX (x - 1, 0); u <= BO1_MIN (x + 1, grid.width - 1); u++)
      if (levels[v][u] >= LAMP)
        return true;
  return false;
}

/* A lamp says nothing of the light that falls on things, nor does its glow. But
 * a bright thing on a person is a white shirt, which says a great deal. */
static void
find_white (
    Bo1LightSurvey *survey, uint8_t levels[ROOM_SIDE][ROOM_SIDE], Bo1Grid grid)
{
  Histogram lit = { 0 };
  int lamps = 0;

  for (int y = 0; y < grid.height; y++) {
    for (int x = 0; x < grid.width; x++) {
      const Bo1Point centre = centre_of (grid, x, y);
      if (is_near_lamp (levels, grid, x, y) &&
          !is_on_person (&survey->faces, centre, false))
        lamps++;
      else if (!is_on_person (&survey->faces, centre, true))
        count_level (&lit, levels[y][x]);
    }
  }
  survey->room.white = quantile (&lit, 0.992f);
  survey->room.lamps = (float) lamps / (float) (grid.width * grid.height);
}

static void
survey_room (
    Bo1LightSurvey *survey, const Bo1Scene *scene, const Bo1HdrCurves *hdr)
{
  const float cell = fmaxf (scene->width, scene->height) / ROOM_SIDE;
  const Bo1Pose pose = { .axis = { 1, 0 } };
  const Bo1Grid grid = { .width =
                             BO1_MAX ((int) (scene->width / cell + 0.5f), 1),
    .height = BO1_MAX ((int) (scene->height / cell + 0.5f), 1),
    .cell = cell };
  const float each = 1 / (float) (grid.width * grid.height);
  Bo1RoomLight *room = &survey->room;
  uint8_t levels[ROOM_SIDE][ROOM_SIDE] = { { 0 } };
  Zones zones = { 0 };
  Histogram all = { 0 };
  Mean mean = { 0 };

  for (int y = 0; y < grid.height; y++) {
    Bo1Color colors[ROOM_SIDE];
    view_row (scene, hdr, pose, grid, y, colors);
    for (int x = 0; x < grid.width; x++) {
      const Bo1Color own = colors[x], left = colors[BO1_MAX (x - 1, 0)];
      const float level = BO1_CLAMP (bo1_color_level (own), 0, 255);

      levels[y][x] = (uint8_t) (level + 0.5f);
      count_level (&all, level);
      add_to_zone (&zones, (float) x / (float) grid.width,
          (float) y / (float) grid.height, level);
      if (!is_on_person (&survey->faces, centre_of (grid, x, y), false))
        add_color (&mean, own, 1);
      room->blown += level >= BLOWN ? each : 0;
      room->flat += own.red == left.red && own.blue == left.blue ? each : 0;
      room->color +=
          each * (fabsf (own.red - own.green) + fabsf (own.blue - own.green));
    }
  }
  find_zone_means (room->zones, &zones);
  room->mean = color_of (mean);
  room->black = quantile (&all, 0.005f);
  room->peak = quantile (&all, 0.997f);
  find_white (survey, levels, grid);
}

#if BO1_HAVE_FACES
/* It takes every other cell of the face's grid, each way. */
static void
survey_face (Bo1FaceLight *faces, Mean parts[2], const Bo1Face *face,
    const Bo1Scene *scene, const Bo1HdrCurves *hdr)
{
  const Bo1Grid fine = bo1_face_grid (),
                grid = { fine.width / 2, fine.height / 2, 2 * fine.cell,
                  fine.corner };
  const float area = bo1_pose_size (face->pose) * bo1_pose_size (face->pose);
  Histogram skin = { 0 };
  Zones zones = { 0 };

  for (int y = (int) ((HAIRLINE - grid.corner.y) / grid.cell);
       grid.corner.y + grid.cell * (float) y < 0.5f; y++) {
    const bool is_forehead = grid.corner.y + grid.cell * (float) y < EYE_LINE;
    Bo1Color colors[ROOM_SIDE];
    view_row (scene, hdr, face->pose, grid, y, colors);
    for (int x = 0; x < grid.width; x++) {
      const int i = 2 * y * fine.width + 2 * x;
      const float level = bo1_color_level (colors[x]);
      /* A clipped highlight has lost its colour. */
      const float weight = area * bo1_ramp (level, BLOWN, LAMP);

      if (face->shape.allowed[i] - face->shape.neck[i] < 0.9f)
        continue;
      count_level (&skin, level);
      add_to_zone (&zones, 0.5f + grid.corner.x + grid.cell * (float) x,
          0.5f + grid.corner.y + grid.cell * (float) y, level);
      if (face->shape.sure[i] > 0.5f)
        add_color (&parts[0], colors[x], weight);
      else if (is_forehead && BO1_MAX (x, grid.width - x) < 0.7 * grid.width)
        add_color (&parts[1], colors[x], weight);
    }
  }
  if (quantile (&skin, 0.95f) >= faces->highlight) {
    faces->highlight = quantile (&skin, 0.95f);
    faces->glint = quantile (&skin, 0.995f);
    faces->middle = quantile (&skin, 0.6f);
    find_zone_means (faces->zones, &zones);
  }
  faces->poses[faces->count++] = face->pose;
}

static void
survey_faces (
    Bo1FaceLight *faces, const Bo1Scene *scene, const Bo1HdrCurves *hdr)
{
  const Bo1Tracker *tracker =
      scene->request->workspace->shared[BO1_SHARED_FACES].memory;
  Mean parts[2] = { 0 };
  float largest = 0;

  for (int i = 0; tracker && i < BO1_FACE_SLOTS; i++)
    if (tracker->faces[i].present)
      largest = fmaxf (largest, bo1_pose_size (tracker->faces[i].pose));
  for (int i = 0; tracker && i < BO1_FACE_SLOTS; i++)
    if (tracker->faces[i].present && faces->count < BO1_MOST_FACES &&
        bo1_pose_size (tracker->faces[i].pose) >= LEAST_SIZE * largest)
      survey_face (faces, parts, &tracker->faces[i], scene, hdr);
  faces->cheeks = color_of (parts[0]);
  faces->forehead = color_of (parts[1]);
}
#endif

void
bo1_survey_light (Bo1LightSurvey *survey, const Bo1Scene *scene,
    const Bo1Frame *raw, const Bo1HdrCurves *hdr)
{
  Bo1Request request = *scene->request;
  Bo1Scene room = *scene;

  memset (survey, 0, sizeof *survey);
#if BO1_HAVE_FACES
  survey_faces (&survey->faces, scene, hdr);
#endif
  request.in = raw;
  room.request = &request;
  survey_room (survey, &room, hdr);
}
