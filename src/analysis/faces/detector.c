/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding faces with BlazeFace (Bazarevsky et al. 2019), and their landmarks
 * with the face mesh (Kartynnik et al. 2019). */
#include "analysis/faces/detector.h"

#include "analysis/lift.h"

#include <math.h>

#define DETECTOR_SIDE 128
#define MESH_SIDE 192
/* The mesh model expects a square of this many face sizes. */
#define MESH_EXTENT 1.5f

/* As logits. The detector may be generous, as the mesh must confirm it. */
#define LEAST_DETECTION (-0.4f)
#define LEAST_PRESENCE 0.0f

/* The mesh's landmarks at the outer corners of the eyes. */
#define EYE_ON_LEFT 33
#define EYE_ON_RIGHT 263

bool
bo1_detector_init (Bo1Detector *detector, Bo1Pool *pool)
{
  const size_t floats = (size_t) 3 * BO1_WIDEST_GRID * BO1_WIDEST_GRID;

  detector->rgb = bo1_pool_alloc (pool, floats, sizeof (float));
  detector->spare = bo1_pool_alloc (pool, floats, sizeof (float));
  return detector->rgb && detector->spare &&
      bo1_network_init (&detector->boxes, &bo1_detector_model, pool) &&
      bo1_network_init (&detector->mesh, &bo1_mesh_model, pool);
}

/* Blackens what lies beyond the scene, and gives the number of cells left. */
static int
blacken_outside (float *rgb, const Bo1Scene *scene, Bo1Pose pose, Bo1Grid grid)
{
  const int n = grid.width * grid.height;
  int inside = 0;

  for (int y = 0; y < grid.height; y++) {
    const Bo1Point start = bo1_pose_apply (pose,
        (Bo1Point){ grid.corner.x + grid.cell / 2,
            grid.corner.y + grid.cell * ((float) y + 0.5f) });
    float *row = rgb + y * grid.width;
#pragma omp simd reduction(+ : inside)
    for (int x = 0; x < grid.width; x++) {
      const float across = start.x + pose.axis.x * grid.cell * (float) x,
                  down = start.y + pose.axis.y * grid.cell * (float) x;
      const int shown = (across >= 0) & (across <= scene->width) & (down >= 0) &
          (down <= scene->height);
      for (int c = 0; c < 3; c++)
        row[c * n + x] *= (float) shown;
      inside += shown;
    }
  }
  return inside;
}

/* Runs a network on a view, with black at `black` and white at 1. In their own
 * pipeline the detector sees black beyond the frame, and the mesh its edge. */
static void
run_model (Bo1Detector *detector, const Bo1Network *network,
    const Bo1Scene *scene, Bo1Pose pose, Bo1Grid grid, float black)
{
  const int n = grid.width * grid.height;
  const float *rgb = detector->rgb;

  bo1_view_rgb (scene, pose, grid, detector->rgb, detector->spare);

  const int shown = network == &detector->boxes
      ? blacken_outside (detector->rgb, scene, pose, grid)
      : n;
  bo1_lift (detector->rgb, n, shown, black);
  for (int y = 0; y < grid.height; y++, rgb += grid.width) {
    float *input = network->input + y * network->input_pitch;
    for (int x = 0; x < grid.width; x++)
      for (int c = 0; c < 3; c++)
        input[3 * x + c] = rgb[c * n + x];
  }
  bo1_network_run (network, scene->dsp);
}

/* The detector has two grids of anchors. Each anchor gives a score, then a box
 * and six points, of which the first two are the eyes. */
static const struct {
  int side, anchors; /* per cell */
} anchor_grids[] = { { 16, 2 }, { 8, 6 } };

static Bo1Pose
pose_of_anchor (const Bo1Network *boxes, int grid, int anchor)
{
  const int side = anchor_grids[grid].side,
            cell = anchor / anchor_grids[grid].anchors;
  const int row = cell / side, column = cell % side;
  /* Four numbers for the box and two for each point. */
  const float *box = boxes->outputs[2 + grid] + 16 * anchor;
  const float angle = atan2f (box[7] - box[5], box[6] - box[4]);
  const float size = BO1_CLAMP (box[2] / DETECTOR_SIDE, 0.02f, 2);

  return (Bo1Pose){ .centre = { ((float) column + 0.5f) / (float) side - 0.5f +
                            box[0] / DETECTOR_SIDE,
                        ((float) row + 0.5f) / (float) side - 0.5f +
                            box[1] / DETECTOR_SIDE },
    .axis = { size * cosf (angle), size * sinf (angle) } };
}

int
bo1_find_faces (Bo1Detector *detector, const Bo1Scene *scene, Bo1Pose square,
    Bo1Pose *poses, int most, float *surest)
{
  const Bo1Network *boxes = &detector->boxes;
  int count = 0;

  *surest = -INFINITY;
  run_model (
      detector, boxes, scene, square, bo1_square_grid (DETECTOR_SIDE, 1), -1);
  while (count < most) {
    float *best = NULL;
    for (int grid = 0; grid < 2; grid++) {
      const int n = anchor_grids[grid].side * anchor_grids[grid].side *
          anchor_grids[grid].anchors;
      for (int i = 0; i < n; i++) {
        float *score = &boxes->outputs[grid][i];
        if (*score > (best ? *best : LEAST_DETECTION)) {
          best = score;
          poses[count] =
              bo1_pose_within (square, pose_of_anchor (boxes, grid, i));
        }
      }
    }
    if (!best)
      break;
    *surest = fmaxf (*surest, *best);
    *best = -INFINITY;

    /* Many anchors see each face. */
    bool is_new = true;
    for (int i = 0; i < count; i++)
      is_new = is_new && bo1_pose_distance (poses[i], poses[count]) > 0.7f;
    count += is_new;
  }
  return count;
}

bool
bo1_find_landmarks (Bo1Detector *detector, const Bo1Scene *scene, Bo1Pose *pose,
    Bo1Point landmarks[BO1_LANDMARKS])
{
  const Bo1Grid grid = bo1_square_grid (MESH_SIDE, MESH_EXTENT);
  const float *found = detector->mesh.outputs[0];

  run_model (detector, &detector->mesh, scene, *pose, grid, 0);
  if (!(*detector->mesh.outputs[1] > LEAST_PRESENCE))
    return false;

  const float *left = found + 3 * EYE_ON_LEFT,
              *right = found + 3 * EYE_ON_RIGHT;
  const float angle = atan2f (right[1] - left[1], right[0] - left[0]);
  const Bo1Pose level = { .axis = { cosf (angle), sinf (angle) } };
  Bo1Point low = { INFINITY, INFINITY }, high = { -INFINITY, -INFINITY };

  for (int i = 0; i < BO1_LANDMARKS; i++) {
    const Bo1Point point = bo1_pose_undo (level,
        (Bo1Point){ grid.corner.x + grid.cell * found[3 * i],
            grid.corner.y + grid.cell * found[3 * i + 1] });
    low = (Bo1Point){ fminf (low.x, point.x), fminf (low.y, point.y) };
    high = (Bo1Point){ fmaxf (high.x, point.x), fmaxf (high.y, point.y) };
    landmarks[i] = point;
  }

  const Bo1Pose box = {
    .centre = { (low.x + high.x) / 2, (low.y + high.y) / 2 },
    .axis = { BO1_CLAMP (fmaxf (high.x - low.x, high.y - low.y), 0.5f, 2), 0 }
  };
  for (int i = 0; i < BO1_LANDMARKS; i++)
    landmarks[i] = bo1_pose_undo (box, landmarks[i]);
  *pose = bo1_pose_within (*pose, bo1_pose_within (level, box));
  return true;
}
