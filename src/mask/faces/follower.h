/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Following a face between two runs of the mesh model, at a hundredth of its
 * cost: a small picture of the face is aligned with each new frame. */
#pragma once

#include "mask/faces/view.h"

#define BO1_FOLLOWER_SIDE 32
#define BO1_FOLLOWER_CELLS (BO1_FOLLOWER_SIDE * BO1_FOLLOWER_SIDE)

typedef struct {
  float picture[BO1_FOLLOWER_CELLS]; /* with mean 0 and variance 1 */
  /* Their dot products with a view's difference from the picture give its
   * offset in x, y, size and angle. */
  float solvers[4][BO1_FOLLOWER_CELLS];
} Bo1Follower;

void bo1_follower_learn (
    Bo1Follower *follower, const Bo1Scene *scene, Bo1Pose pose);

/* Moves the pose to where the face now is. Returns how unlike its picture it
 * is there: 0 for the same, and about 2 for something unrelated. */
float bo1_follower_follow (
    const Bo1Follower *follower, const Bo1Scene *scene, Bo1Pose *pose);
