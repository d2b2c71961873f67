/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws the skin of the tracked faces into the frame's mask. */
#include "skin/faces.h"

#include "analysis/faces/tracker.h"
#include "base/error.h"
#include "skin/canvas.h"
#include "skin/flaws.h"
#include "skin/ridges.h"

#include <math.h>
#include <string.h>

/* Seconds in which a person's colour is learned anew. */
#define LEARNING_TIME 0.3f

/* The mesh's landmarks at the tops of the brows, and how far above them their
 * edge still shows. */
#define BROW_ON_LEFT 105
#define BROW_ON_RIGHT 334
#define ABOVE_BROWS 0.07f

/* Shares of skin around a cell. At a straight edge it is a half. */
#define MOSTLY_SKIN 0.6f
#define ALL_BUT_A_SPOT 0.82f

/* More would leave spots by the nose and mouth. */
#define CRISPNESS 0.6f

Bo1Status
bo1_faces_load (Bo1Workspace *workspace, Bo1Error *error)
{
  Bo1Block *block = &workspace->shared[BO1_SHARED_FACES];

  if (!block->memory) {
    Bo1Tracker *tracker = bo1_workspace_shared (
        workspace, BO1_SHARED_FACES, sizeof *tracker, NULL);
    if (tracker && !bo1_detector_init (&tracker->detector, &block->pool))
      bo1_block_clear (block);
  }
  if (block->memory)
    return BO1_OK;
  return bo1_fail (
      error, BO1_ERROR_MEMORY, "out of memory for the face models");
}

/* A spot or a highlight is unlike the skin, but what skin surrounds is skin. */
static void
close_holes (
    float *closed, const float *likeness, const Bo1Dsp *dsp, float *spare)
{
  bo1_blur_cells (dsp, closed, likeness, 1, spare);
  bo1_blur_cells (dsp, closed, closed, 2, spare);
#pragma omp simd
  for (int i = 0; i < BO1_FACE_CELLS; i++)
    closed[i] = bo1_larger (
        likeness[i], bo1_smooth_ramp (closed[i], MOSTLY_SKIN, ALL_BUT_A_SPOT));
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

/* The mask on the face's own grid. */
static void
find_skin (float *values, const Bo1Face *face, const Bo1Dsp *dsp, float shape,
    float *spare)
{
  close_holes (values, face->skin.likeness, dsp, spare);
  stop_at_hairline (values, face->landmarks);
#pragma omp simd
  for (int i = 0; i < BO1_FACE_CELLS; i++) {
    const float allowed = face->shape.allowed[i], neck = face->shape.neck[i];
    /* The jaw, where face meets neck, is kept even if it is faint. */
    const float jaw = bo1_ramp (neck * (allowed - neck), 0, 0.12f);
    /* Near the outline, a ridge is likelier to be fair hair or cloth than a
     * wrinkle. In a hollow it is a feature, and should stay crisp. */
    const float strand = face->skin.ridges[i] *
        bo1_larger (face->shape.rim[i], CRISPNESS * face->shape.hollows[i]);
    values[i] *=
        face->strength * allowed * (1 - shape * bo1_larger (jaw, strand));
  }
}

Bo1Status
bo1_faces_track (const Bo1Request *request, Bo1FaceOptions options, bool fresh)
{
  const Bo1Status status = bo1_faces_load (request->workspace, request->error);
  Bo1Tracker *tracker = request->workspace->shared[BO1_SHARED_FACES].memory;
  const Bo1Scene scene = bo1_scene_of (request, options.pixel_aspect);

  if (status != BO1_OK)
    return status;
  fresh = fresh || tracker->tagged_turns != options.turns;
  tracker->tagged_turns = options.turns;
  if (fresh)
    bo1_tracker_start (tracker, &scene);
  else
    bo1_tracker_advance (tracker, &scene, bo1_request_elapsed (request));
  return BO1_OK;
}

Bo1Status
bo1_faces_draw (const Bo1Request *request, Bo1FaceOptions options, bool fresh,
    Bo1Blocks blocks, float *mask, uint8_t *touches, Bo1FaceBoxes *found)
{
  const Bo1Status status = request->faces_tracked
      ? BO1_OK
      : bo1_faces_track (request, options, fresh);
  Bo1Tracker *tracker = request->workspace->shared[BO1_SHARED_FACES].memory;
  const float elapsed = bo1_request_elapsed (request);
  const Bo1Scene scene = bo1_scene_of (request, options.pixel_aspect);
  const Bo1Canvas canvas = { .blocks = blocks,
    .block = { (float) blocks.block / scene.to_buffer.x,
        (float) blocks.block / scene.to_buffer.y },
    .mask = mask,
    .touches = touches };

  if (status != BO1_OK)
    return status;
  bo1_canvas_clear (&canvas);
  for (Bo1Face *face = tracker->faces; face < tracker->faces + BO1_FACE_SLOTS;
       face++) {
    /* The detector's buffers each have room for twelve planes. */
    float *values = tracker->detector.rgb, *ridges = values + BO1_FACE_PITCH,
          *tone[3], *traits[BO1_TRAITS], *spare = values + 5 * BO1_FACE_PITCH;
    if (face->strength == 0)
      continue;
    /* Once a face has gone, what is in its place must not be learned. */
    bo1_face_skin_update (&face->skin, &face->shape, &tracker->detector, &scene,
        face->pose, face->present ? fminf (elapsed / LEARNING_TIME, 1) : 0,
        touches != NULL, traits);
    find_skin (values, face, &request->plan->dsp, options.shape, spare);
    if (touches) {
      bo1_spare_lines (values, &request->plan->dsp, traits, face->skin.usual,
          options.shape, spare);
      for (int c = 0; c < 3; c++)
        tone[c] = values + (2 + c) * BO1_FACE_PITCH;
      memcpy (ridges, face->skin.ridges, sizeof face->skin.ridges);
      bo1_correct_flaws (tone, ridges, &request->plan->dsp, traits, values,
          &face->shape, &face->skin, spare);
      bo1_gather_touches (spare, ridges, tone, &request->plan->format, options);
    }

    const Bo1FaceBox box = bo1_draw_cells (&canvas, face->pose, values, spare);
    if (box.left >= box.right || box.top >= box.bottom)
      continue;
    /* Scaling the mask up spreads it by half a block. */
    found->boxes[found->count++] =
        (Bo1FaceBox){ .left = (box.left - 1) * blocks.block,
          .top = (box.top - 1) * blocks.block,
          .right = (box.right + 1) * blocks.block,
          .bottom = (box.bottom + 1) * blocks.block,
          .face_width = BO1_WIDTH_PER_SIZE * bo1_pose_size (face->pose),
          .softening = options.shape * bo1_softening_for (&face->skin) };
  }
  return BO1_OK;
}
