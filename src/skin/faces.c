/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws the skin of the tracked faces into the frame's mask. */
#include "skin/faces.h"

#include "skin/canvas.h"
#include "skin/flaws.h"
#include "skin/ridges.h"

#include <math.h>
#include <string.h>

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

/* The least share of the way that ridges move each time. */
#define RIDGE_PACE 0.5f

/* What is kept of a face between frames, on its own grid. */
typedef struct {
  float ridges[BO1_FACE_PITCH], values[BO1_FACE_PITCH]; /* 0 to 1 */
  float touches[BO1_TOUCHES * BO1_FACE_PITCH];
  float strength; /* that the values are for */
} Cells;

typedef struct {
  Cells faces[BO1_FACE_SLOTS];
  Bo1FaceOptions options; /* that they are for */
  float unspotted[BO1_FACE_PITCH], tone[3][BO1_FACE_PITCH];
  float spare[7 * BO1_FACE_PITCH];
} Memory;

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
find_skin (float *values, const Bo1Face *face, const float *ridges,
    const Bo1Dsp *dsp, float shape, float *spare)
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
    const float strand = ridges[i] *
        bo1_larger (face->shape.rim[i], CRISPNESS * face->shape.hollows[i]);
    values[i] *=
        face->strength * allowed * (1 - shape * bo1_larger (jaw, strand));
  }
}

static void
work_out_face (Memory *memory, const Bo1Request *request, int slot,
    Bo1FaceOptions options, bool retouches, bool fresh)
{
  const Bo1Face *face = &request->analysis->faces[slot];
  const Bo1Dsp *dsp = &request->plan->dsp;
  float *const tone[] = { memory->tone[0], memory->tone[1], memory->tone[2] };
  Cells *cells = &memory->faces[slot];
  float *ridges = cells->ridges, *values = cells->values,
        *spare = memory->spare;

  if (retouches)
    bo1_find_ridges (ridges, dsp, face->skin.traits[BO1_BRIGHTNESS],
        fresh || face->skin.frames < 2 ? 1 : RIDGE_PACE, spare);
  else
    memset (ridges, 0, sizeof cells->ridges);
  find_skin (values, face, ridges, dsp, options.shape, spare);
  if (!retouches)
    return;
  bo1_spare_lines (values, dsp, &face->skin, options.shape, spare);
  memcpy (memory->unspotted, ridges, sizeof memory->unspotted);
  bo1_correct_flaws (
      tone, memory->unspotted, dsp, values, &face->shape, &face->skin, spare);
  bo1_gather_touches (
      cells->touches, memory->unspotted, tone, &request->plan->format, options);
}

Bo1Status
bo1_faces_draw (const Bo1Request *request, Bo1FaceOptions options, bool fresh,
    Bo1Blocks blocks, float *mask, uint8_t *touches, Bo1FaceBoxes *found)
{
  Memory *memory = bo1_workspace_shared (
      request->workspace, BO1_SHARED_SKIN, sizeof *memory, request->error);
  const Bo1Point to_buffer = request->analysis->scene.to_buffer;
  const Bo1Canvas canvas = { .blocks = blocks,
    .block = { (float) blocks.block / to_buffer.x,
        (float) blocks.block / to_buffer.y },
    .mask = mask,
    .touches = touches };

  if (!memory)
    return BO1_ERROR_MEMORY;

  const bool coasts = request->analysis->coasts && !fresh &&
      options.shape == memory->options.shape &&
      options.luma_only == memory->options.luma_only;
  memory->options = options;
  bo1_canvas_clear (&canvas);
  for (int slot = 0; slot < BO1_FACE_SLOTS; slot++) {
    const Bo1Face *face = &request->analysis->faces[slot];
    Cells *cells = &memory->faces[slot];
    const bool stands = coasts && face->strength == cells->strength;
    cells->strength = face->strength;
    if (face->strength == 0)
      continue;
    if (!stands)
      work_out_face (memory, request, slot, options, touches, fresh);

    const Bo1FaceBox box =
        bo1_draw_cells (&canvas, face->pose, cells->values, cells->touches);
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
