/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where a face's landmarks say that skin may be, on a grid that moves with it.
 */
#pragma once

#include "analysis/faces/detector.h"

#define BO1_FACE_COLUMNS 80
#define BO1_FACE_ROWS 108
#define BO1_FACE_CELLS (BO1_FACE_COLUMNS * BO1_FACE_ROWS)

/* From above the forehead down to the neck. */
static inline Bo1Grid
bo1_face_grid (void)
{
  return (Bo1Grid){ .width = BO1_FACE_COLUMNS,
    .height = BO1_FACE_ROWS,
    .cell = 1.0f / 64,
    .corner = { -0.625f, -0.78f } };
}

/* Values are from 0 to 1. */
typedef struct {
  float allowed[BO1_FACE_CELLS]; /* head and neck, less eyes, brows and lips */
  float sure[BO1_FACE_CELLS];    /* cheeks and nose; negative on the jaw */
  float neck[BO1_FACE_CELLS];
  float under_eyes[BO1_FACE_CELLS];
  float hollows[BO1_FACE_CELLS]; /* where every face has dark spots */
  float rim[BO1_FACE_CELLS]; /* of the head above the chin, where hair falls */
  Bo1Point bridge;           /* of the nose, between the eyes and the brows */
} Bo1FaceShape;

void bo1_face_shape (
    Bo1FaceShape *shape, const Bo1Point landmarks[BO1_LANDMARKS]);
