/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Decides when the models run, and keeps each face's pose and landmarks. */
#pragma once

#include "analysis/faces/aligner.h"
#include "analysis/faces/complexion.h"

#define BO1_MOST_FACES 4
/* One more may be fading out, after a larger one took its place. */
#define BO1_FACE_SLOTS (BO1_MOST_FACES + 1)

typedef struct {
  bool present;   /* else it is fading out, or the slot is free */
  float strength; /* 0 to 1 */
  Bo1Pose pose;
  float age;      /* seconds since the mesh model last ran */
  float mismatch; /* with how it looked then */
  Bo1Point landmarks[BO1_LANDMARKS];
  Bo1Template appearance;
  Bo1FaceShape shape;
  Bo1Complexion skin;
} Bo1Face;

typedef struct {
  Bo1Detector detector;
  Bo1Face faces[BO1_FACE_SLOTS];
  float until_search; /* seconds */
  unsigned searches;
  bool has_candidate; /* a find that the mesh model has yet to confirm */
  Bo1Pose candidate;
  int tagged_turns; /* as in Bo1Settings */
  int turns;        /* that faces are looked for at */
} Bo1Tracker;

/* Starts afresh on a frame. */
void bo1_tracker_start (Bo1Tracker *tracker, const Bo1Scene *scene, int turns);
/* Goes on to the next, `elapsed` seconds later. Returns whether a model ran.
 * With a `pace` below 1, they run that much less often. */
bool bo1_tracker_advance (
    Bo1Tracker *tracker, const Bo1Scene *scene, float elapsed, float pace);
/* Then this looks at the skin, which it last did `elapsed` seconds ago. */
void bo1_tracker_sample (
    Bo1Tracker *tracker, const Bo1Scene *scene, float elapsed, bool only_new);
