/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Histogram back-projection (Swain and Ballard 1991), on blocks. A block is
 * skin as far as its colour is common on the faces and rare in the room, so a
 * hand is found wherever it is, and a wall of the face's colour is not. The
 * joint bilateral filter then fills the gaps in that, up to the picture's
 * edges. */
#include "light/person.h"

#include "effects/work.h"

#include <math.h>
#include <string.h>

#define BLOCKS_HIGH 160

/* Bins along each axis of a histogram: brightness, and two of colour. The
 * faces' mean lies in the middle. */
#define SIDE 16
#define BINS (SIDE * SIDE * SIDE)
/* A bin's width in colour, as a share of the brightness. */
#define COLOR_STEP 0.022f

/* How much likelier a block is to be room than skin, before its colour is seen.
 */
#define ODDS_ON_PERSON 0.4f
#define ODDS_ELSEWHERE 1.5f
/* A colour with less than this share of a face is not its skin's. */
#define RARE 0.0002f

/* Hands and necks are lit a little differently, so the faces' histogram is
 * blurred this many times, and the room's only once. */
#define FACE_BLURS 3

/* Seconds in which the histograms are learned anew. */
#define LEARNING_TIME 0.4f
/* They learn from one block in this many. */
#define LEARNING_STEP 3

typedef enum {
  ABOVE, /* the room, above the eyes */
  BESIDE,
  PERSON,
  FACE,
} Place;

/* Starts the block; the planes of Planes come after it. */
typedef struct {
  float centre[3]; /* the faces' mean colour */
  float face[BINS], room[BINS];
  float counts[2][BINS], spare[BINS];
} Memory;

/* Each has a value for each block. */
typedef struct {
  Bo1Blocks blocks;
  Memory *memory;
  Bo1Colors colors; /* only the means */
  uint16_t *bins;
  uint8_t *places, *guide, *likely, *filtered, *mask;
} Planes;

static Bo1Format
format_of (Bo1Blocks blocks)
{
  return (Bo1Format){ .width = blocks.width,
    .height = blocks.height,
    .depth = 8,
    .component = { { .step = 1 } } };
}

Bo1Status
bo1_person_plan (Bo1Plan *plan, Bo1Error *error)
{
  const Bo1Format format =
      format_of (bo1_blocks_for (&plan->format, BLOCKS_HIGH));
  Bo1Settings settings = bo1_default_settings;

  settings.sigma_s = 3.5;
  settings.sigma_r = 16;
  settings.quality = BO1_QUALITY_FAST;
  settings.guided = true;
  return bo1_plan_inner (plan, &format, &settings, error);
}

static void *
take (uint8_t **next, size_t size)
{
  *next += size;
  return *next - size;
}

static bool
lay_out (Planes *planes, const Bo1Request *request)
{
  const Bo1Blocks blocks = bo1_blocks_for (&request->plan->format, BLOCKS_HIGH);
  const size_t head = bo1_padded (sizeof (Memory)),
               bytes = bo1_padded ((size_t) blocks.width * blocks.height);
  uint8_t *next = bo1_workspace_shared (request->workspace, BO1_SHARED_PERSON,
      head + (3 * sizeof (float) + sizeof (uint16_t) + 5) * bytes,
      request->error);

  if (!next)
    return false;
  planes->blocks = blocks;
  planes->memory = take (&next, head);
  for (int c = 0; c < 3; c++)
    planes->colors.means[c] = take (&next, sizeof (float) * bytes);
  planes->bins = take (&next, sizeof (uint16_t) * bytes);
  planes->places = take (&next, bytes);
  planes->guide = take (&next, bytes);
  planes->likely = take (&next, bytes);
  planes->filtered = take (&next, bytes);
  planes->mask = take (&next, bytes);
  return true;
}

Bo1Status
bo1_person_reserve (const Bo1Request *request)
{
  Planes planes;

  return lay_out (&planes, request) ? BO1_OK : BO1_ERROR_MEMORY;
}

/* Replaces the means by brightness, 0 to 1, and by two measures of colour that
 * do not change with it. */
static void
separate_color (const Planes *planes, const Bo1Format *format)
{
  const Bo1Levels levels = bo1_format_levels (format);
  const bool rgb = format->model == BO1_MODEL_RGB;
  const float scale = 1 / levels.span;
  float *const *means = planes->colors.means;
  float *first = means[0], *second = means[1], *third = means[2];
  const int count = planes->blocks.width * planes->blocks.height;

#pragma omp simd
  for (int i = 0; i < count; i++) {
    const float luma =
        rgb ? 0.3f * first[i] + 0.59f * second[i] + 0.11f * third[i] : first[i];
    const float blue = rgb ? 0.56f * (third[i] - luma)
                           : second[i] - levels.neutral,
                red =
                    rgb ? 0.71f * (first[i] - luma) : third[i] - levels.neutral;
    const float level = bo1_larger (luma - levels.black, 0) * scale;
    /* The constant keeps noise in the dark from counting as colour. */
    const float per_level = scale / (level + 0.08f);

    first[i] = level;
    second[i] = blue * per_level;
    third[i] = red * per_level;
  }
}

static void
find_places (
    const Planes *planes, const Bo1Scene *scene, const Bo1FaceLight *faces)
{
  const Bo1Blocks blocks = planes->blocks;
  const Bo1Point size = { (float) blocks.block / scene->to_buffer.x,
    (float) blocks.block / scene->to_buffer.y };

  memset (planes->places, ABOVE, (size_t) blocks.width * blocks.height);
  for (int f = 0; f < faces->count; f++) {
    const Bo1Point step = bo1_pose_undo (
        (Bo1Pose){ .axis = faces->poses[f].axis }, (Bo1Point){ size.x, 0 });
    for (int y = 0; y < blocks.height; y++) {
      const Bo1Point start = bo1_pose_undo (faces->poses[f],
          (Bo1Point){ size.x / 2, size.y * ((float) y + 0.5f) });
      uint8_t *row = planes->places + y * blocks.width;
#pragma omp simd
      for (int x = 0; x < blocks.width; x++) {
        const Bo1Point own = { start.x + step.x * (float) x,
          start.y + step.y * (float) x };
        /* An oval that stays inside the face even when it turns. */
        const int place = own.x * own.x * (1 / 0.115f) + own.y * own.y * 5 < 1
            ? FACE
            : bo1_is_near_face (own) ? PERSON
            : own.y > -0.3f          ? BESIDE
                                     : ABOVE;
        row[x] = (uint8_t) BO1_MAX (row[x], place);
      }
    }
  }
}

static void
learn_centre (const Planes *planes, float pace)
{
  float sums[3] = { 0 }, count = 0;

  for (int i = 0; i < planes->blocks.width * planes->blocks.height;
       i += LEARNING_STEP) {
    if (planes->places[i] != FACE)
      continue;
    for (int c = 0; c < 3; c++)
      sums[c] += planes->colors.means[c][i];
    count++;
  }
  for (int c = 0; c < 3 && count > 0; c++)
    planes->memory->centre[c] =
        bo1_towards (planes->memory->centre[c], sums[c] / count, pace);
}

BO1_INLINE int
bin_at (float position)
{
  return (int) bo1_smaller (bo1_larger (position, 0), SIDE - 1);
}

/* The guide is scaled so that the face is mid grey, and the filter then finds
 * the same edges in any light. */
static void
find_bins (const Planes *planes)
{
  const float *centre = planes->memory->centre,
              *level = planes->colors.means[0], *blue = planes->colors.means[1],
              *red = planes->colors.means[2];
  const float scale = 1 / (centre[0] + 0.02f), usual_blue = centre[1],
              usual_red = centre[2];
  const int count = planes->blocks.width * planes->blocks.height;
  uint16_t *bins = planes->bins;
  uint8_t *guide = planes->guide;

#pragma omp simd
  for (int i = 0; i < count; i++) {
    const float relative = sqrtf (level[i] * scale);
    bins[i] =
        (uint16_t) ((bin_at (relative * SIDE / 2) * SIDE +
                        bin_at ((blue[i] - usual_blue) * (1 / COLOR_STEP) +
                            SIDE / 2.0f)) *
                SIDE +
            bin_at ((red[i] - usual_red) * (1 / COLOR_STEP) + SIDE / 2.0f));
    guide[i] = (uint8_t) (int) bo1_smaller (relative * 160, 255);
  }
}

/* Along one axis. It treats the bins as one long row, which spoils only the
 * outermost ones, where no skin is. */
static void
blur_bins (float *bins, float *spare, int stride)
{
  memcpy (spare, bins, BINS * sizeof *bins);
#pragma omp simd
  for (int i = stride; i < BINS - stride; i++)
    bins[i] = 0.25f * (spare[i - stride] + spare[i + stride]) + 0.5f * spare[i];
}

static void
learn_histograms (const Planes *planes, float pace)
{
  /* Hands must not outvote themselves, so the room counts less where they go.
   */
  static const float weights[] = { [ABOVE] = 1, [BESIDE] = 0.25f, [FACE] = 1 };
  Memory *memory = planes->memory;
  float *const learned[] = { memory->room, memory->face };

  memset (memory->counts, 0, sizeof memory->counts);
  for (int i = 0; i < planes->blocks.width * planes->blocks.height;
       i += LEARNING_STEP) {
    const int place = planes->places[i];
    memory->counts[place == FACE][planes->bins[i]] += weights[place];
  }
  for (int h = 0; h < 2; h++) {
    float total = 1;
#pragma omp simd reduction(+ : total)
    for (int i = 0; i < BINS; i++)
      total += memory->counts[h][i];
    for (int round = 0; round < (h ? FACE_BLURS : 1); round++)
      for (int stride = 1; stride < BINS; stride *= SIDE)
        blur_bins (memory->counts[h], memory->spare, stride);
    for (int i = 0; i < BINS; i++)
      learned[h][i] =
          bo1_towards (learned[h][i], memory->counts[h][i] / total, pace);
  }
}

static void
project_back (const Planes *planes)
{
  const Memory *memory = planes->memory;
  uint8_t chances[FACE + 1][BINS];

  for (int i = 0; i < BINS; i++) {
    const float face = memory->face[i], room = memory->room[i];
    chances[ABOVE][i] = chances[BESIDE][i] =
        (uint8_t) (255 * face / (face + ODDS_ELSEWHERE * (room + RARE)));
    chances[PERSON][i] =
        (uint8_t) (255 * face / (face + ODDS_ON_PERSON * room + RARE));
  }
  memset (chances[FACE], 255, BINS);
  for (int i = 0; i < planes->blocks.width * planes->blocks.height; i++)
    planes->likely[i] = chances[planes->places[i]][planes->bins[i]];
}

/* Noise is followed slowly and a real change at once, so that the mask neither
 * flickers nor trails. */
static void
sharpen_and_follow (const Planes *planes, float elsewhere, bool fresh)
{
  const int count = planes->blocks.width * planes->blocks.height;
  const float slowest = fresh ? 1 : 0.3f;
  const uint8_t *filtered = planes->filtered;
  uint8_t *mask = planes->mask;

#pragma omp simd
  for (int i = 0; i < count; i++) {
    const float change = 255 *
            bo1_towards (elsewhere, 1, bo1_smooth_ramp (filtered[i], 80, 190)) -
        (float) mask[i];
    mask[i] = (uint8_t) (int) ((float) mask[i] + 0.5f +
        change * bo1_towards (slowest, 1, bo1_ramp (fabsf (change), 40, 120)));
  }
}

Bo1Status
bo1_person_update (Bo1Mask *mask, const Bo1Scene *scene,
    const Bo1FaceLight *faces, float elsewhere, bool fresh)
{
  const Bo1Request *request = scene->request;
  const float pace =
      fresh ? 1 : fminf (bo1_request_elapsed (request) / LEARNING_TIME, 1);
  Planes planes;

  if (!lay_out (&planes, request))
    return BO1_ERROR_MEMORY;
  if (fresh)
    memset (planes.memory, 0, sizeof *planes.memory);

  Bo1Status status =
      bo1_colors_average (&planes.colors, planes.blocks, request);
  if (status != BO1_OK)
    return status;
  separate_color (&planes, &request->plan->format);
  find_places (&planes, scene, faces);
  learn_centre (&planes, pace);
  find_bins (&planes);
  /* While the face is lost, the person is still known by colour. */
  if (faces->count)
    learn_histograms (&planes, pace);
  project_back (&planes);

  const Bo1Format format = format_of (planes.blocks);
  status = bo1_run_inner (request,
      &(Bo1Frame){ format, { planes.likely }, { format.width } },
      &(Bo1Frame){ format, { planes.filtered }, { format.width } },
      &(Bo1Frame){ format, { planes.guide }, { format.width } });
  sharpen_and_follow (&planes, elsewhere, fresh);
  *mask = (Bo1Mask){ .blocks = planes.blocks, .values = planes.mask };
  return status;
}
