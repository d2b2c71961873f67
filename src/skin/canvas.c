/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bilinear interpolation from cells to blocks. */
#include "skin/canvas.h"

#include "frame/format.h"

#include <math.h>
#include <string.h>

/* Less of the mask than this rounds to nothing. */
#define UNSEEN 0.002f

/* Blocks whose places are worked out together, which vectorises. */
#define RUN 32

void
bo1_canvas_clear (const Bo1Canvas *canvas)
{
  const size_t count = (size_t) canvas->blocks.width * canvas->blocks.height;

  memset (canvas->mask, 0, sizeof (float) * count);
  /* All that is not skin is shape, and keeps its tone. */
  for (int t = 0; canvas->touches && t < BO1_TOUCHES; t++)
    memset (canvas->touches + t * count, t == BO1_RIDGES ? 255 : 128, count);
}

static inline float
within_byte (float value)
{
  return bo1_smaller (bo1_larger (value, 0), 255);
}

void
bo1_gather_touches (float *cells, const float *ridges, float *const tone[3],
    const Bo1Format *format, Bo1FaceOptions options)
{
  const Bo1Levels levels = bo1_format_levels (format);
  const float gain = options.shape / (255 * BO1_TONE_UNIT);
  float mixing[3][3];
  double k[3];

  bo1_luma_weights (format, k);
  for (int i = 0; i < 9; i++) {
    const int c = i / 3, from = i % 3, primary = c == 1 ? 2 : 0;
    const double chroma = ((from == primary) - k[from]) /
        (2 * (1 - k[primary])) * levels.chroma_span / levels.span;
    const bool is_rgb = format->model == BO1_MODEL_RGB && !options.luma_only;
    mixing[c][from] = gain *
        (float) (is_rgb ? c == from
                : c     ? chroma
                        : k[from]);
  }

  const float *red = tone[0], *green = tone[1], *blue = tone[2];
#pragma omp simd
  for (ptrdiff_t i = 0; i < BO1_FACE_CELLS; i++) {
    cells[BO1_TOUCHES * i + BO1_RIDGES] = 255 * options.shape * ridges[i];
    for (int c = 0; c < 3; c++)
      cells[BO1_TOUCHES * i + BO1_TONE + c] =
          within_byte (128 + mixing[c][0] * red[i] + mixing[c][1] * green[i] +
              mixing[c][2] * blue[i]);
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
    while (ends[0] <= ends[1] && values[ends[0]] < UNSEEN)
      ends[0]++;
    while (ends[0] < ends[1] && values[ends[1]] < UNSEEN)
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

static inline float
interpolate (const float *at, int step, float across, float down)
{
  const float *below = at + step * BO1_FACE_COLUMNS;

  return bo1_towards (bo1_towards (at[0], at[step], across),
      bo1_towards (below[0], below[step], across), down);
}

/* Draws `n` blocks from number `first` on. They lie `step` apart on the grid.
 */
static void
draw_run (Bo1Canvas canvas, size_t first, int n, Bo1Point start, Bo1Point step,
    const float *values, const float *touches)
{
  const size_t plane = (size_t) canvas.blocks.width * canvas.blocks.height;
  float across[RUN], down[RUN];
  int cells[RUN];

#pragma omp simd
  for (int i = 0; i < n; i++) {
    const float u = start.x + step.x * (float) i,
                v = start.y + step.y * (float) i;
    const int inside = (u >= 0) & (u < BO1_FACE_COLUMNS - 1) & (v >= 0) &
        (v < BO1_FACE_ROWS - 1);
    const int column = (int) (inside ? u : -1), row = (int) (inside ? v : 0);
    cells[i] = row * BO1_FACE_COLUMNS + column;
    across[i] = u - (float) column;
    down[i] = v - (float) row;
  }
  for (int i = 0; i < n; i++) {
    if (cells[i] < 0)
      continue;
    const float value = interpolate (values + cells[i], 1, across[i], down[i]);
    int bytes[BO1_TOUCHES];
    if (value <= canvas.mask[first + i])
      continue;
    canvas.mask[first + i] = value;
    if (!canvas.touches)
      continue;
    const float *at = touches + (ptrdiff_t) cells[i] * BO1_TOUCHES;
#pragma omp simd
    for (int t = 0; t < BO1_TOUCHES; t++)
      bytes[t] =
          (int) (0.5f + interpolate (at + t, BO1_TOUCHES, across[i], down[i]));
    for (int t = 0; t < BO1_TOUCHES; t++)
      canvas.touches[t * plane + first + i] = (uint8_t) bytes[t];
  }
}

Bo1FaceBox
bo1_draw_cells (const Bo1Canvas *canvas, Bo1Pose pose, const float *values,
    const float *touches)
{
  const Bo1Grid grid = bo1_face_grid ();
  const Bo1Point block = canvas->block;
  const Bo1FaceBox box = find_box (values, pose, canvas->blocks, block);
  /* Its own coordinates count cells, from the middle of the first. */
  const Bo1Pose cells = bo1_pose_within (pose,
      (Bo1Pose){
          { grid.corner.x + grid.cell / 2, grid.corner.y + grid.cell / 2 },
          { grid.cell, 0 } });
  const Bo1Point step =
      bo1_pose_undo ((Bo1Pose){ .axis = cells.axis }, (Bo1Point){ block.x, 0 });

  for (int y = box.top; y < box.bottom; y++)
    for (int x = box.left; x < box.right; x += RUN)
      draw_run (*canvas, (size_t) y * canvas->blocks.width + x,
          BO1_MIN (RUN, box.right - x),
          bo1_pose_undo (cells,
              (Bo1Point){
                  block.x * ((float) x + 0.5f), block.y * ((float) y + 0.5f) }),
          step, values, touches);
  return box;
}
