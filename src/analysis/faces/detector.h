/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding faces and their landmarks with the two models. */
#pragma once

#include "analysis/view.h"
#include "models/network.h"

#define BO1_LANDMARKS 468

/* A face's pose has its eyes level, and the size of the longer side of the
 * landmarks' box, which is usually from mid forehead to chin. */
#define BO1_WIDTH_PER_SIZE 0.83f

typedef struct {
  Bo1Network boxes, mesh;
  float *rgb, *spare; /* each holds three planes of the widest grid */
} Bo1Detector;

bool bo1_detector_init (Bo1Detector *detector, Bo1Pool *pool);

/* Rough poses of up to `most` faces in a square of the frame, the surest first.
 * Returns their number, and the score of the first. */
int bo1_find_faces (Bo1Detector *detector, const Bo1Scene *scene,
    Bo1Pose square, Bo1Pose *poses, int most, float *surest);

/* Corrects a rough pose, and gives the landmarks in its own coordinates. False,
 * with nothing changed, if no face is there. */
bool bo1_find_landmarks (Bo1Detector *detector, const Bo1Scene *scene,
    Bo1Pose *pose, Bo1Point landmarks[BO1_LANDMARKS]);
