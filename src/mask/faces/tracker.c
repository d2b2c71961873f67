/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A run of either model costs as much as filtering a whole frame. So faces are
 * followed cheaply on every frame, the mesh runs when one has changed, and the
 * detector looks for new ones a few times a second. Only the pictures and their
 * times decide this, never a clock, so every run gives the same output. */
#include "mask/faces/tracker.h"

#include <math.h>
#include <string.h>

/* In seconds. */
#define FADE_IN 0.2f
#define FADE_OUT 0.25f
#define SEARCH_EVERY 0.19f
#define MESH_EVERY 0.26f
#define MESH_SOONEST 0.09f

/* Of the follower: the expression has changed, or it has lost the face. */
#define CHANGED 0.08f
#define LOST 0.35f

/* After a correction of this share of its size, the mesh saw the face so far
 * off centre that it is run again. */
#define OFF_CENTRE 0.08f

/* Faces below this share of the searched square are easily missed. */
#define SMALL_FACE 0.15f
#define LEAST_PIXELS 12

static Bo1Face *
face_at (Bo1Tracker *tracker, Bo1Pose pose, const Bo1Face *except)
{
  for (Bo1Face *face = tracker->faces; face < tracker->faces + BO1_MOST_FACES;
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
is_in_frame (Bo1Pose pose, const Bo1Format *format)
{
  const float width = (float) format->width,
              height = (float) format->height * bo1_rows_per_row (format);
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

/* Runs the mesh model near a pose. False if it finds no face of its own. */
static bool
fit (Bo1Tracker *tracker, Bo1Face *face, const Bo1Call *call, Bo1Pose pose)
{
  Bo1Point landmarks[BO1_LANDMARKS];

  for (int run = 0; run < 2; run++) {
    const Bo1Pose before = pose;
    if (!bo1_find_landmarks (&tracker->finder, call, &pose, landmarks) ||
        !is_in_frame (pose, &call->plan->format))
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
  bo1_follower_learn (&face->follower, call, face->pose);
  bo1_face_shape (&face->shape, face->landmarks);
  return true;
}

/* The detector sees a square: view 0 holds the whole frame, and views 1 and 2
 * its two ends, where small faces are larger. */
static Bo1Pose
square_for (const Bo1Format *format, unsigned view)
{
  const float width = (float) format->width,
              height = (float) format->height * bo1_rows_per_row (format);
  const float longer = fmaxf (width, height),
              side = view
      ? fminf (fmaxf (fminf (width, height), 0.56f * longer), longer)
      : longer;
  const float off = (view == 1 ? -0.5f : 0.5f) * (longer - side);

  return (Bo1Pose){ .centre = { width / 2 + (width > height ? off : 0),
                        height / 2 + (width > height ? 0 : off) },
    .axis = { side, 0 } };
}

static Bo1Face *
free_slot (Bo1Tracker *tracker)
{
  for (Bo1Face *face = tracker->faces; face < tracker->faces + BO1_MOST_FACES;
       face++)
    if (!face->present && face->strength == 0)
      return face;
  return NULL;
}

/* Tries at most `tries` new faces, and returns how many were confirmed. */
static int
search (Bo1Tracker *tracker, const Bo1Call *call, unsigned view, int tries)
{
  Bo1Pose poses[2 * BO1_MOST_FACES];
  const int count = bo1_find_faces (&tracker->finder, call,
      square_for (&call->plan->format, view), poses, BO1_COUNT (poses));
  int confirmed = 0;

  for (int i = 0; i < count && tries > 0; i++) {
    /* Taking turns keeps a lasting false alarm from hiding a real face. */
    const Bo1Pose pose = poses[(i + tracker->searches / 2) % count];
    Bo1Face *face = face_at (tracker, pose, NULL);
    face = face ? face : free_slot (tracker);
    if (!face || face->present)
      continue;
    tries--;
    face->skin.learned = face->skin.learned && face->strength > 0;
    face->present = fit (tracker, face, call, pose);
    confirmed += face->present;
  }
  return confirmed;
}

void
bo1_tracker_start (Bo1Tracker *tracker, const Bo1Call *call)
{
  const float small =
      SMALL_FACE * bo1_pose_size (square_for (&call->plan->format, 0));

  memset (tracker->faces, 0, sizeof tracker->faces);
  tracker->searches = 0;
  tracker->until_search = SEARCH_EVERY;
  if (!search (tracker, call, 0, 2 * BO1_MOST_FACES) ||
      bo1_pose_size (tracker->faces[0].pose) < small)
    for (unsigned view = 1; view <= 2; view++)
      search (tracker, call, view, BO1_MOST_FACES);
  for (int i = 0; i < BO1_MOST_FACES; i++)
    tracker->faces[i].strength = tracker->faces[i].present;
}

/* Returns whether that needed the mesh model. */
static bool
follow (Bo1Tracker *tracker, Bo1Face *face, const Bo1Call *call)
{
  Bo1Pose pose = face->pose;

  face->mismatch = bo1_follower_follow (&face->follower, call, &pose);
  if (face->mismatch < LOST) {
    face->pose = pose;
    return false;
  }
  face->present =
      fit (tracker, face, call, face->pose) || fit (tracker, face, call, pose);
  if (!face->present)
    tracker->until_search = 0;
  return true;
}

void
bo1_tracker_advance (Bo1Tracker *tracker, const Bo1Call *call, float elapsed)
{
  Bo1Face *const end = tracker->faces + BO1_MOST_FACES, *due = NULL;
  bool busy = false, full = true;

  for (Bo1Face *face = tracker->faces; face < end; face++) {
    face->age += elapsed;
    if (face->present)
      busy |= follow (tracker, face, call);
    if (face->present &&
        face->age > (face->mismatch > CHANGED ? MESH_SOONEST : MESH_EVERY) &&
        (!due || face->age > due->age))
      due = face;
    full = full && face->present;
  }

  /* Work that can wait is spread out, one model to a frame, unless frames are
   * so far apart that it would never be done. */
  tracker->until_search -= elapsed;
  if (tracker->until_search <= (busy ? -SEARCH_EVERY / 2 : 0) && !full) {
    const unsigned turn = tracker->searches;
    /* After a find, the same view may hold more. */
    const bool found =
        search (tracker, call, turn % 2 ? 1 + turn / 2 % 2 : 0, 1);
    tracker->searches += !found;
    tracker->until_search = found ? 0 : SEARCH_EVERY;
    busy = elapsed < SEARCH_EVERY / 2;
  }
  if (due && !busy)
    due->present = fit (tracker, due, call, due->pose);

  for (Bo1Face *face = tracker->faces; face < end; face++)
    face->strength = BO1_CLAMP (
        face->strength + elapsed / (face->present ? FADE_IN : -FADE_OUT), 0, 1);
}
