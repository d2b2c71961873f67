/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A run of either model costs as much as filtering a whole frame. So faces are
 * followed cheaply on every frame, and both models run a few times a second.
 * Only the pictures and their times decide this, never a clock, so every run
 * gives the same output. */
#include "analysis/faces/tracker.h"

#include "analysis/faces/squares.h"

#include <math.h>
#include <string.h>

/* In seconds. */
#define LEARNING 0.3f /* a person's colour, anew */
#define FADE_IN 0.2f
#define FADE_OUT 0.25f
#define SEARCH_EVERY 0.21f
#define MESH_EVERY 0.26f /* and up to twice that while the expression stays */

/* The template's mismatch above which the expression has changed, and above
 * which it has lost the face. */
#define CHANGED 0.08f
#define LOST 0.35f

/* After a correction of this share of its size, the mesh saw the face so far
 * off centre that it is run again. */
#define OFF_CENTRE 0.08f

#define LEAST_PIXELS 12

/* The detector's finds that are looked at, in one square. */
#define MOST_FINDS 16

/* A face must be this much larger than another to take its place, so that two
 * of a size do not take turns. */
#define CLEARLY_LARGER 1.2f

static Bo1Face *
face_at (Bo1Tracker *tracker, Bo1Pose pose, const Bo1Face *except)
{
  for (Bo1Face *face = tracker->faces; face < tracker->faces + BO1_FACE_SLOTS;
       face++) {
    if (face == except || (!face->present && face->strength == 0))
      continue;
    const Bo1Point own = bo1_pose_undo (face->pose, pose.centre);
    if (hypotf (own.x, own.y) < 0.45f)
      return face;
  }
  return NULL;
}

static bool
is_in_frame (Bo1Pose pose, const Bo1Scene *scene)
{
  const float width = scene->width, height = scene->height;
  const float size = bo1_pose_size (pose);

  return size >= LEAST_PIXELS && size <= 2 * fmaxf (width, height) &&
      fabsf (pose.centre.x - width / 2) < width / 2 + size / 4 &&
      fabsf (pose.centre.y - height / 2) < height / 2 + size / 4;
}

static void
move_towards (Bo1Point *point, Bo1Point to, float share)
{
  point->x += share * (to.x - point->x);
  point->y += share * (to.y - point->y);
}

/* Runs the mesh model near a pose, at most `runs` times. False if it finds no
 * face of its own. */
static bool
fit (Bo1Tracker *tracker, Bo1Face *face, const Bo1Scene *scene, Bo1Pose pose,
    int runs)
{
  Bo1Point landmarks[BO1_LANDMARKS];

  for (int run = 0; run < runs; run++) {
    const Bo1Pose before = pose;
    if (!bo1_find_landmarks (&tracker->detector, scene, &pose, landmarks) ||
        !is_in_frame (pose, scene))
      return false;
    if (bo1_pose_distance (before, pose) < OFF_CENTRE)
      break;
  }

  const Bo1Face *other = face_at (tracker, pose, face);
  if (other && other->present)
    return false;

  /* The model jitters from run to run, so small corrections count less. */
  const float share = face->present ? 0.3f +
          0.7f *
              fmaxf (bo1_smooth_ramp (
                         bo1_pose_distance (face->pose, pose), 0.01f, 0.04f),
                  bo1_smooth_ramp (face->mismatch, 0, CHANGED))
                                    : 1;
  move_towards (&face->pose.centre, pose.centre, share);
  move_towards (&face->pose.axis, pose.axis, share);
  for (int i = 0; i < BO1_LANDMARKS; i++)
    move_towards (&face->landmarks[i], landmarks[i], share);
  face->age = face->mismatch = 0;
  bo1_template_learn (&face->appearance, scene, face->pose);
  bo1_face_shape (&face->shape, face->landmarks);
  return true;
}

static Bo1Face *
free_slot (Bo1Tracker *tracker)
{
  for (Bo1Face *face = tracker->faces; face < tracker->faces + BO1_FACE_SLOTS;
       face++)
    if (!face->present && face->strength == 0)
      return face;
  return NULL;
}

/* Gives the number of faces that are present, and the smallest of them. */
static int
count_faces (Bo1Tracker *tracker, Bo1Face **smallest)
{
  int count = 0;

  for (Bo1Face *face = tracker->faces; face < tracker->faces + BO1_FACE_SLOTS;
       face++)
    if (face->present &&
        (!count++ ||
            bo1_pose_size (face->pose) < bo1_pose_size ((*smallest)->pose)))
      *smallest = face;
  return count;
}

/* Whether the mesh model confirms a face there, and it is among the largest. */
static bool
admit (Bo1Tracker *tracker, Bo1Face *face, const Bo1Scene *scene, Bo1Pose pose)
{
  Bo1Face *smallest = NULL;

  face->skin.frames = face->strength > 0 ? face->skin.frames : 0;
  face->present = fit (tracker, face, scene, pose, 2);
  if (count_faces (tracker, &smallest) > BO1_MOST_FACES)
    smallest->present = false;
  return face->present;
}

static int
find_in_square (Bo1Tracker *tracker, const Bo1Scene *scene, int turns,
    int square, Bo1Pose poses[MOST_FINDS], float *surest)
{
  return bo1_find_faces (&tracker->detector, scene,
      bo1_square (scene, turns, square), poses, MOST_FINDS, surest);
}

/* A tag can outlive its meaning: videoflip before GStreamer 1.24 turns the
 * picture and passes the tag on. So while there is no face, the detector tries
 * the picture both ways, and the surer way holds. */
static int
find (Bo1Tracker *tracker, const Bo1Scene *scene, int square,
    Bo1Pose poses[MOST_FINDS])
{
  Bo1Pose untagged[MOST_FINDS];
  Bo1Face *smallest;
  float surest[2];

  if (count_faces (tracker, &smallest) || !tracker->tagged_turns)
    return find_in_square (tracker, scene,
        tracker->tagged_turns ? tracker->turns : 0, square, poses, surest);

  const int counts[] = { find_in_square (tracker, scene, tracker->tagged_turns,
                             square, poses, &surest[0]),
    find_in_square (tracker, scene, 0, square, untagged, &surest[1]) };
  const bool stale = surest[1] > surest[0];

  tracker->turns = stale ? 0 : tracker->tagged_turns;
  if (stale)
    memcpy (poses, untagged, sizeof *poses * counts[1]);
  return counts[stale];
}

/* The slot for a face at this pose; or NULL if it is known, or there is none.
 */
static Bo1Face *
slot_for (Bo1Tracker *tracker, Bo1Pose pose)
{
  Bo1Face *face = face_at (tracker, pose, NULL), *smallest = NULL;

  face = face ? face : free_slot (tracker);
  if (!face || face->present ||
      (count_faces (tracker, &smallest) == BO1_MOST_FACES &&
          bo1_pose_size (pose) <
              CLEARLY_LARGER * bo1_pose_size (smallest->pose)))
    return NULL;
  return face;
}

static void
admit_all (Bo1Tracker *tracker, const Bo1Scene *scene, int square)
{
  Bo1Pose poses[MOST_FINDS];
  const int count = find (tracker, scene, square, poses);

  for (int i = 0, tries = 0; i < count && tries < 2 * BO1_MOST_FACES; i++) {
    Bo1Face *face = slot_for (tracker, poses[i]);
    tries += face != NULL;
    if (face)
      admit (tracker, face, scene, poses[i]);
  }
}

/* Every other search is of the whole scene. */
static void
search (Bo1Tracker *tracker, const Bo1Scene *scene)
{
  const int turn = (int) (tracker->searches++ % 65536),
            parts = bo1_squares (scene, tracker->turns) - 1;
  Bo1Pose poses[MOST_FINDS];
  const int count = find (
      tracker, scene, turn % 2 && parts ? 1 + turn / 2 % parts : 0, poses);

  /* Taking turns keeps a lasting false alarm from hiding a real face. */
  for (int i = 0; i < count && !tracker->has_candidate; i++) {
    tracker->candidate = poses[(i + turn / 2) % count];
    tracker->has_candidate = slot_for (tracker, tracker->candidate);
  }
  tracker->until_search = SEARCH_EVERY;
}

/* After a find, the same square may hold more. */
static void
try_candidate (Bo1Tracker *tracker, const Bo1Scene *scene)
{
  Bo1Face *face = slot_for (tracker, tracker->candidate);

  tracker->has_candidate = false;
  if (face && admit (tracker, face, scene, tracker->candidate)) {
    tracker->searches--;
    tracker->until_search = 0;
  }
}

/* Once a face has gone, what is in its place must not be learned. */
void
bo1_tracker_sample (
    Bo1Tracker *tracker, const Bo1Scene *scene, float elapsed, bool only_new)
{
  for (Bo1Face *face = tracker->faces; face < tracker->faces + BO1_FACE_SLOTS;
       face++)
    if (face->strength > 0 && !(only_new && face->skin.frames))
      bo1_complexion_update (&face->skin, &face->shape, &tracker->detector,
          scene, face->pose, face->present ? fminf (elapsed / LEARNING, 1) : 0);
}

void
bo1_tracker_start (Bo1Tracker *tracker, const Bo1Scene *scene, int turns)
{
  memset (tracker->faces, 0, sizeof tracker->faces);
  tracker->searches = 0;
  tracker->has_candidate = false;
  tracker->turns = tracker->tagged_turns = turns;
  tracker->until_search = SEARCH_EVERY;
  for (int square = 0; square < bo1_squares (scene, tracker->turns); square++)
    admit_all (tracker, scene, square);
  for (int i = 0; i < BO1_FACE_SLOTS; i++)
    tracker->faces[i].strength = tracker->faces[i].present;
  bo1_tracker_sample (tracker, scene, LEARNING, false);
}

/* Returns whether that needed the mesh model. */
static bool
follow (Bo1Tracker *tracker, Bo1Face *face, const Bo1Scene *scene)
{
  Bo1Pose pose = face->pose;

  face->mismatch = bo1_template_align (&face->appearance, scene, &pose);
  if (face->mismatch < LOST) {
    face->pose = pose;
    return false;
  }
  face->present = fit (tracker, face, scene, face->pose, 2) ||
      fit (tracker, face, scene, pose, 2);
  if (!face->present)
    tracker->until_search = 0;
  return true;
}

bool
bo1_tracker_advance (
    Bo1Tracker *tracker, const Bo1Scene *scene, float elapsed, float pace)
{
  Bo1Face *const end = tracker->faces + BO1_FACE_SLOTS, *due = NULL;
  const bool is_rapid = elapsed < SEARCH_EVERY / 2;
  bool busy = false;

  for (Bo1Face *face = tracker->faces; face < end; face++) {
    face->age += pace * elapsed;
    if (face->present)
      busy |= follow (tracker, face, scene);
    if (face->present &&
        face->age > MESH_EVERY * (1 + bo1_ramp (face->mismatch, CHANGED, 0)) &&
        (!due || face->age > due->age))
      due = face;
  }

  /* Work that can wait is spread out, one model to a frame, unless frames are
   * so far apart that it would never be done. */
  tracker->until_search -= pace * elapsed;
  if (!tracker->has_candidate &&
      tracker->until_search <= (busy ? -SEARCH_EVERY / 2 : 0)) {
    search (tracker, scene);
    busy = is_rapid;
  }
  if (tracker->has_candidate && (!busy || !is_rapid)) {
    try_candidate (tracker, scene);
    busy = is_rapid;
  }
  if (due && due->present && !busy) {
    due->present = fit (tracker, due, scene, due->pose, 1);
    busy = true;
  }

  for (Bo1Face *face = tracker->faces; face < end; face++)
    face->strength = BO1_CLAMP (
        face->strength + elapsed / (face->present ? FADE_IN : -FADE_OUT), 0, 1);
  return busy;
}
