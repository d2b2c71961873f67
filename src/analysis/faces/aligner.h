/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Following a face between two runs of the mesh model, at a hundredth of its
 * cost: a small picture of the face is aligned with each new frame. */
#pragma once

#include "analysis/view.h"

#define BO1_TEMPLATE_SIDE 32
#define BO1_TEMPLATE_CELLS (BO1_TEMPLATE_SIDE * BO1_TEMPLATE_SIDE)

typedef struct {
  float picture[BO1_TEMPLATE_CELLS]; /* with mean 0 and variance 1 */
  /* Their dot products with a view's difference from the picture give its
   * offset in x, y, size and angle. */
  float solvers[4][BO1_TEMPLATE_CELLS];
} Bo1Template;

void bo1_template_learn (
    Bo1Template *appearance, const Bo1Scene *scene, Bo1Pose pose);

/* Moves the pose to where the face now is. Returns how unlike its picture it
 * is there: 0 for the same, and about 2 for something unrelated. */
float bo1_template_align (
    const Bo1Template *appearance, const Bo1Scene *scene, Bo1Pose *pose);
