/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Small upright views of part of a frame, at any place, size and angle. */
#pragma once

#include "plan/plan.h"

typedef struct {
  float x, y;
} Bo1Point;

/* A frame as it is shown: with square pixels, and whole even if the buffer
 * holds one field. It has the area that the whole frame has. */
typedef struct {
  const Bo1Frame *frame;
  const Bo1Dsp *dsp;
  float width, height;
  Bo1Point to_buffer; /* the buffer's pixels in one of the scene's */
} Bo1Scene;

/* `pixel_aspect` is as in Bo1Settings. */
Bo1Scene bo1_scene_of (const Bo1Request *request, float pixel_aspect);

/* Where something is in the scene: its centre, and the vector along its own x
 * axis whose length is its size. */
typedef struct {
  Bo1Point centre, axis;
} Bo1Pose;

/* From the pose's own coordinates to the scene's. */
static inline Bo1Point
bo1_pose_apply (Bo1Pose pose, Bo1Point own)
{
  return (Bo1Point){ pose.centre.x + own.x * pose.axis.x - own.y * pose.axis.y,
    pose.centre.y + own.x * pose.axis.y + own.y * pose.axis.x };
}

/* And back. */
static inline Bo1Point
bo1_pose_undo (Bo1Pose pose, Bo1Point point)
{
  const float x = point.x - pose.centre.x, y = point.y - pose.centre.y;
  const float scale =
      1 / (pose.axis.x * pose.axis.x + pose.axis.y * pose.axis.y);

  return (Bo1Point){ (x * pose.axis.x + y * pose.axis.y) * scale,
    (y * pose.axis.x - x * pose.axis.y) * scale };
}

float bo1_pose_size (Bo1Pose pose);

/* The pose that `inner` describes in the coordinates of `outer`. */
Bo1Pose bo1_pose_within (Bo1Pose outer, Bo1Pose inner);

/* How far `to` is from `from`, in place, size and angle, as a share of its
 * size. */
float bo1_pose_distance (Bo1Pose from, Bo1Pose to);

#define BO1_WIDEST_GRID 192

/* Square cells in a pose's own coordinates. */
typedef struct {
  int width, height;
  float cell;
  Bo1Point corner;
} Bo1Grid;

/* `side` cells each way, across `extent` around the centre. */
static inline Bo1Grid
bo1_square_grid (int side, float extent)
{
  return (Bo1Grid){ .width = side,
    .height = side,
    .cell = extent / (float) side,
    .corner = { -extent / 2, -extent / 2 } };
}

/* A component of the frame, a float per cell. Beyond the frame, its
 * edge repeats. */
void bo1_view_component (const Bo1Scene *scene, int component, Bo1Pose pose,
    Bo1Grid grid, float *values);

/* R, G and B in 8-bit levels, as three planes one after the other. `spare` is
 * as large. */
void bo1_view_rgb (const Bo1Scene *scene, Bo1Pose pose, Bo1Grid grid,
    float *rgb, float *spare);
