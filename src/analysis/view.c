/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Small upright views of part of a frame. */
#include "analysis/view.h"

#include "frame/rgb.h"

#include <math.h>

Bo1Scene
bo1_scene_of (const Bo1Request *request, float pixel_aspect)
{
  const Bo1Format *format = &request->plan->format;
  const float stretch = pixel_aspect > 0 ? sqrtf (pixel_aspect) : 1;
  const Bo1Point to_buffer = { 1 / stretch,
    format->scan == BO1_SCAN_FIELD ? stretch / 2 : stretch };

  return (Bo1Scene){ .frame = request->in,
    .dsp = &request->plan->dsp,
    .width = (float) format->width / to_buffer.x,
    .height = (float) format->height / to_buffer.y,
    .to_buffer = to_buffer };
}

float
bo1_pose_size (Bo1Pose pose)
{
  return hypotf (pose.axis.x, pose.axis.y);
}

Bo1Pose
bo1_pose_within (Bo1Pose outer, Bo1Pose inner)
{
  return (Bo1Pose){ bo1_pose_apply (outer, inner.centre),
    bo1_pose_apply ((Bo1Pose){ .axis = outer.axis }, inner.axis) };
}

float
bo1_pose_distance (Bo1Pose from, Bo1Pose to)
{
  return (hypotf (to.centre.x - from.centre.x, to.centre.y - from.centre.y) +
             hypotf (to.axis.x - from.axis.x, to.axis.y - from.axis.y) / 2) /
      bo1_pose_size (from);
}

/* The two samples along one axis that each cell of a row is made of. */
typedef struct {
  int first[BO1_WIDEST_GRID];
  float share[BO1_WIDEST_GRID]; /* of the second */
  int apart;
} Pairs;

/* Small cells interpolate between neighbours. Large ones take samples half a
 * cell apart, which keeps most fine patterns from aliasing. */
static void
find_pairs (Pairs *pairs, float start, float step, float cell, int size, int n)
{
  const int apart = BO1_MIN (BO1_MAX ((int) (cell / 2 + 0.5f), 1), size - 1);
  const float last = (float) (size - 1 - apart),
              scale = 1 / (float) BO1_MAX (apart, 1);

  start -= 0.5f + (float) (apart - 1) / 2;
  pairs->apart = apart;
#pragma omp simd
  for (int i = 0; i < n; i++) {
    const float at = start + step * (float) i;
    const int first = (int) bo1_smaller (bo1_larger (at, 0), last);
    const float share = (at - (float) first + (float) (apart - 1) / 2) * scale;
    pairs->first[i] = first;
    pairs->share[i] = bo1_smaller (bo1_larger (share, 0), 1);
  }
}

BO1_INLINE void
sample_row (float *values, const Bo1Frame *frame, int component,
    const Pairs *across, const Pairs *down, int n, bool deep)
{
  const Bo1Component c = frame->format.component[component];
  const uint8_t *origin = (const uint8_t *) frame->data[c.plane] + c.offset;
  const ptrdiff_t stride = frame->stride[c.plane];
  const ptrdiff_t right = (ptrdiff_t) across->apart * c.step,
                  below = down->apart * stride;
  const int shift = deep ? frame->format.shift : 0;
  const bool swapped = deep && frame->format.swapped;
  int corners[4][BO1_WIDEST_GRID];

  for (int i = 0; i < n; i++) {
    const uint8_t *at = origin + down->first[i] * stride +
        (ptrdiff_t) across->first[i] * c.step;
    for (int k = 0; k < 4; k++) {
      const int word = bo1_sample (at + k % 2 * right + k / 2 * below, 0, deep);
      corners[k][i] =
          (swapped ? __builtin_bswap16 ((uint16_t) word) : word) >> shift;
    }
  }
#pragma omp simd
  for (int i = 0; i < n; i++) {
    const float upper = (float) corners[0][i] +
        across->share[i] * (float) (corners[1][i] - corners[0][i]);
    const float lower = (float) corners[2][i] +
        across->share[i] * (float) (corners[3][i] - corners[2][i]);
    values[i] = upper + down->share[i] * (lower - upper);
  }
}

/* Of `count` components of one size, as planes one after the other. */
static void
view_components (const Bo1Scene *scene, int component, int count, Bo1Pose pose,
    Bo1Grid grid, float *values)
{
  const Bo1Format *format = &scene->frame->format;
  const Bo1Component *c = &format->component[component];
  const float scale_x = (c->sub_x ? 0.5f : 1) * scene->to_buffer.x,
              scale_y = (c->sub_y ? 0.5f : 1) * scene->to_buffer.y;
  const float cell = grid.cell * bo1_pose_size (pose);
  Pairs across, down;

  for (int y = 0; y < grid.height; y++, values += grid.width) {
    const Bo1Point start = bo1_pose_apply (pose,
        (Bo1Point){ grid.corner.x + grid.cell / 2,
            grid.corner.y + grid.cell * ((float) y + 0.5f) });
    find_pairs (&across, start.x * scale_x, pose.axis.x * grid.cell * scale_x,
        cell * scale_x, bo1_divide_up (format->width, 1 << c->sub_x),
        grid.width);
    find_pairs (&down, start.y * scale_y, pose.axis.y * grid.cell * scale_y,
        cell * scale_y, bo1_divide_up (format->height, 1 << c->sub_y),
        grid.width);
    for (int i = 0; i < count; i++) {
      float *row = values + i * grid.width * grid.height;
      if (format->depth > 8)
        sample_row (
            row, scene->frame, component + i, &across, &down, grid.width, true);
      else
        sample_row (row, scene->frame, component + i, &across, &down,
            grid.width, false);
    }
  }
}

void
bo1_view_component (const Bo1Scene *scene, int component, Bo1Pose pose,
    Bo1Grid grid, float *values)
{
  view_components (scene, component, 1, pose, grid, values);
}

void
bo1_view_rgb (
    const Bo1Scene *scene, Bo1Pose pose, Bo1Grid grid, float *rgb, float *spare)
{
  const Bo1Format *format = &scene->frame->format;
  const Bo1Mixing mixing = bo1_mixing_for (format);
  const int n = grid.width * grid.height;
  const float *components[3];

  for (int c = 0; c < 3; c++)
    components[c] = c < bo1_components (format) ? spare + c * n : spare;
  view_components (scene, 0, 1, pose, grid, spare);
  if (bo1_components (format) > 1)
    view_components (scene, 1, 2, pose, grid, spare + n);
  scene->dsp->convert->to_rgb (
      (float *[]){ rgb, rgb + n, rgb + 2 * n }, components, &mixing, n);
}
