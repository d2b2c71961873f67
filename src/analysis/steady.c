/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compares the mean colours of some parts of the picture, and of each face. */
#include "analysis/steady.h"

#include <math.h>

/* Each way. */
#define PARTS 3

/* A mean may stray by this share, and by these levels. */
#define SHARE 0.025f
#define LEVELS 0.25f

/* Of a face's size, each way from its centre. */
#define FACE_REACH 0.35f

typedef struct {
  float before, change;
} Sums;

static bool
stays (Sums *all, const Bo1Thumbnail *thumbnail, Bo1Area part, float leeway)
{
  for (int c = 0; c < 3; c++) {
    const float *now = thumbnail->rgb[c], *last = thumbnail->last_rgb[c];
    float before = 0, change = 0, count = 0;
    for (int y = part.top; y < part.bottom; y += 3) {
      const int start = y * thumbnail->blocks.width;
#pragma omp simd reduction(+ : before, change)
      for (int at = start + part.left; at < start + part.right; at++) {
        before += last[at];
        change += now[at] - last[at];
      }
      count += (float) (part.right - part.left);
    }
    if (fabsf (change) > leeway * (SHARE * before + LEVELS * count))
      return false;
    all->before += before;
    all->change += change;
  }
  return true;
}

static Bo1Area
area_of (const Bo1Face *face, const Bo1Analysis *analysis)
{
  const Bo1Blocks blocks = analysis->thumbnail.blocks;
  const Bo1Point centre = face->pose.centre,
                 scale = { analysis->scene.to_buffer.x / (float) blocks.block,
                   analysis->scene.to_buffer.y / (float) blocks.block };
  const float reach = FACE_REACH * bo1_pose_size (face->pose);

  return (Bo1Area){ .left = (int) bo1_within (
                        (centre.x - reach) * scale.x, 0, (float) blocks.width),
    .top = (int) bo1_within (
        (centre.y - reach) * scale.y, 0, (float) blocks.height),
    .right = (int) bo1_within (
        (centre.x + reach) * scale.x, 0, (float) blocks.width),
    .bottom = (int) bo1_within (
        (centre.y + reach) * scale.y, 0, (float) blocks.height) };
}

bool
bo1_is_steady (Bo1Analysis *analysis, float leeway)
{
  const Bo1Thumbnail *thumbnail = &analysis->thumbnail;
  const int width = thumbnail->blocks.width, height = thumbnail->blocks.height;
  Sums all = { 1e-3f }, faces = { 0 };

  for (int i = 0; i < PARTS * PARTS; i++) {
    const Bo1Area part = { .left = width * (i % PARTS) / PARTS,
      .top = height * (i / PARTS) / PARTS,
      .right = width * (i % PARTS + 1) / PARTS,
      .bottom = height * (i / PARTS + 1) / PARTS };
    if (!stays (&all, thumbnail, part, leeway))
      return false;
  }
  for (int i = 0; i < BO1_FACE_SLOTS; i++)
    if (analysis->faces[i].present &&
        !stays (
            &faces, thumbnail, area_of (&analysis->faces[i], analysis), leeway))
      return false;
  analysis->drift = 1 + all.change / all.before;
  return true;
}
