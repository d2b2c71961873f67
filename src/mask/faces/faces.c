/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws the skin of the tracked faces into the frame's mask. */
#include "mask/faces/faces.h"

#include "base/error.h"
#include "mask/faces/tracker.h"

#include <math.h>
#include <string.h>

/* Seconds in which a person's colour is learned anew. */
#define LEARNING_TIME 0.3f

/* The mesh's landmarks at the tops of the brows, and how far above them their
 * edge still shows. */
#define BROW_ON_LEFT 105
#define BROW_ON_RIGHT 334
#define ABOVE_BROWS 0.07f

static void
clear (void *tracker)
{
  bo1_finder_clear (&((Bo1Tracker *) tracker)->finder);
}

Bo1Status
bo1_faces_load (Bo1Workspace *workspace, Bo1Error *error)
{
  Bo1Block *block = &workspace->shared[BO1_SHARED_FACES];

  if (!block->memory) {
    Bo1Tracker *tracker = bo1_workspace_shared (
        workspace, BO1_SHARED_FACES, sizeof *tracker, NULL);
    block->clear = clear;
    if (tracker && !bo1_finder_init (&tracker->finder, &block->pool))
      bo1_block_clear (block);
  }
  if (block->memory)
    return BO1_OK;
  return bo1_fail (error, BO1_ERROR_MEMORY,
      "XNNPACK cannot load the face models: out of memory, or an unknown CPU");
}

/* Fair hair can pass for skin, but the shadow at its edge does not. So a cell
 * of the forehead counts only as far as skin leads up to it. */
static void
stop_at_hairline (float *likeness, const Bo1Point *landmarks)
{
  const Bo1Grid grid = bo1_face_grid ();
  const float start =
      fminf (landmarks[BROW_ON_LEFT].y, landmarks[BROW_ON_RIGHT].y) -
      ABOVE_BROWS;

  for (int y = (int) ((start - grid.corner.y) / grid.cell); y >= 0; y--) {
    float *row = likeness + y * grid.width;
    const float *below = row + grid.width;
#pragma omp simd
    for (int x = 2; x < grid.width - 2; x++)
      row[x] = bo1_smaller (row[x],
          bo1_larger (bo1_larger (below[x - 2], below[x]), below[x + 2]));
  }
}

/* The blocks that hold the part of the grid that is not zero. `block` is
 * the size of one in the scene. */
static Bo1FaceBox
find_box (const float *values, Bo1Pose pose, Bo1Blocks blocks, Bo1Point block)
{
  const Bo1Grid grid = bo1_face_grid ();
  Bo1Point low = { INFINITY, INFINITY }, high = { -INFINITY, -INFINITY };

  for (int y = 0; y < grid.height; y++, values += grid.width) {
    int ends[2] = { 0, grid.width - 1 };
    while (ends[0] <= ends[1] && values[ends[0]] < 0.002f)
      ends[0]++;
    while (ends[0] < ends[1] && values[ends[1]] < 0.002f)
      ends[1]--;
    for (int i = 0; i < 2 && ends[0] <= ends[1]; i++) {
      const Bo1Point point = bo1_pose_apply (pose,
          (Bo1Point){ grid.corner.x + grid.cell * ((float) ends[i] + 0.5f),
              grid.corner.y + grid.cell * ((float) y + 0.5f) });
      low = (Bo1Point){ bo1_smaller (low.x, point.x),
        bo1_smaller (low.y, point.y) };
      high = (Bo1Point){ bo1_larger (high.x, point.x),
        bo1_larger (high.y, point.y) };
    }
  }

  const float cell = grid.cell * bo1_pose_size (pose);
  return (Bo1FaceBox){
    .left = (int) BO1_CLAMP ((low.x - cell) / block.x, 0, blocks.width),
    .top = (int) BO1_CLAMP ((low.y - cell) / block.y, 0, blocks.height),
    .right = (int) BO1_CLAMP ((high.x + cell) / block.x + 1, 0, blocks.width),
    .bottom = (int) BO1_CLAMP ((high.y + cell) / block.y + 1, 0, blocks.height)
  };
}

static void
draw (const float *values, Bo1Pose pose, Bo1FaceBox box, Bo1Blocks blocks,
    Bo1Point block, float *mask)
{
  const Bo1Grid grid = bo1_face_grid ();
  /* Its own coordinates count cells, from the middle of the first. */
  const Bo1Pose cells = bo1_pose_within (pose,
      (Bo1Pose){
          { grid.corner.x + grid.cell / 2, grid.corner.y + grid.cell / 2 },
          { grid.cell, 0 } });
  const Bo1Point step =
      bo1_pose_undo ((Bo1Pose){ .axis = cells.axis }, (Bo1Point){ block.x, 0 });

  for (int y = box.top; y < box.bottom; y++) {
    const Bo1Point start = bo1_pose_undo (
        cells, (Bo1Point){ block.x / 2, block.y * ((float) y + 0.5f) });
    float *row = mask + (size_t) y * blocks.width;
    for (int x = box.left; x < box.right; x++) {
      const float u = start.x + step.x * (float) x,
                  v = start.y + step.y * (float) x;
      if (!(u >= 0 && u < (float) grid.width - 1 && v >= 0 &&
              v < (float) grid.height - 1))
        continue;
      const float *at = values + (int) v * grid.width + (int) u;
      const float across = u - (float) (int) u, down = v - (float) (int) v;
      const float upper = at[0] + across * (at[1] - at[0]);
      const float lower =
          at[grid.width] + across * (at[grid.width + 1] - at[grid.width]);
      row[x] = bo1_larger (row[x], upper + down * (lower - upper));
    }
  }
}

Bo1Status
bo1_faces_track (const Bo1Call *call, Bo1FaceOptions options, bool fresh)
{
  const Bo1Status status = bo1_faces_load (call->workspace, call->error);
  Bo1Tracker *tracker = call->workspace->shared[BO1_SHARED_FACES].memory;
  const Bo1Scene scene = bo1_scene_of (call, options.pixel_aspect);

  if (status != BO1_OK)
    return status;
  fresh = fresh || tracker->tagged_turns != options.turns;
  tracker->tagged_turns = options.turns;
  if (fresh)
    bo1_tracker_start (tracker, &scene);
  else
    bo1_tracker_advance (tracker, &scene, bo1_call_elapsed (call));
  return BO1_OK;
}

Bo1Status
bo1_faces_draw (const Bo1Call *call, Bo1FaceOptions options, bool fresh,
    Bo1Blocks blocks, float *mask, Bo1FaceBoxes *found)
{
  const Bo1Status status =
      call->faces_tracked ? BO1_OK : bo1_faces_track (call, options, fresh);
  Bo1Tracker *tracker = call->workspace->shared[BO1_SHARED_FACES].memory;
  const float elapsed = bo1_call_elapsed (call);
  const Bo1Scene scene = bo1_scene_of (call, options.pixel_aspect);
  const Bo1Point block = { (float) blocks.block / scene.to_buffer.x,
    (float) blocks.block / scene.to_buffer.y };

  if (status != BO1_OK)
    return status;
  memset (mask, 0, sizeof *mask * blocks.width * blocks.height);
  for (Bo1Face *face = tracker->faces; face < tracker->faces + BO1_FACE_SLOTS;
       face++) {
    float *values = tracker->finder.rgb;
    if (face->strength == 0)
      continue;
    /* Once a face has gone, what is in its place must not be learned. */
    bo1_face_skin_update (&face->skin, &face->shape, &tracker->finder, &scene,
        face->pose, face->present ? fminf (elapsed / LEARNING_TIME, 1) : 0,
        options.shape > 0);
    memcpy (values, face->skin.likeness, sizeof face->skin.likeness);
    stop_at_hairline (values, face->landmarks);
    for (int i = 0; i < BO1_FACE_CELLS; i++) {
      const float allowed = face->shape.allowed[i], neck = face->shape.neck[i];
      /* The jaw, where face meets neck, is kept even if it is faint. */
      const float jaw = bo1_ramp (neck * (allowed - neck), 0, 0.12f);
      values[i] *= face->strength * allowed *
          (1 - options.shape * bo1_larger (face->skin.ridges[i], jaw));
    }

    const Bo1FaceBox box = find_box (values, face->pose, blocks, block);
    if (box.left >= box.right || box.top >= box.bottom)
      continue;
    draw (values, face->pose, box, blocks, block, mask);
    /* Scaling the mask up spreads it by half a block. */
    found->boxes[found->count++] =
        (Bo1FaceBox){ .left = (box.left - 1) * blocks.block,
          .top = (box.top - 1) * blocks.block,
          .right = (box.right + 1) * blocks.block,
          .bottom = (box.bottom + 1) * blocks.block,
          .face_width = BO1_WIDTH_PER_SIZE * bo1_pose_size (face->pose) };
  }
  return BO1_OK;
}
