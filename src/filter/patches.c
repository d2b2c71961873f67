/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Covering what a mask shows with few rectangles. */
#include "filter/patches.h"

/* Adds a patch for each run of tiles. False if there are too many. */
static bool
add_runs (Bo1Patches *patches, uint64_t shown, int top, int bottom, int tile,
    int width, Bo1PatchRules rules)
{
  Bo1Patch *last = NULL;

  for (; shown; shown &= shown - 1) {
    const int x = __builtin_ctzll (shown) * tile;
    const int left =
        rules.unit ? BO1_MAX (x - rules.reach, 0) / rules.unit * rules.unit : 0;
    const int right = rules.unit
        ? BO1_MIN (bo1_round_up (x + tile + rules.reach, 32), width)
        : width;
    if (!last || left > last->right) {
      if (patches->count == BO1_COUNT (patches->patch))
        return false;
      last = &patches->patch[patches->count++];
      *last = (Bo1Patch){ .left = left, .top = top, .bottom = bottom };
    }
    last->right = right;
  }
  return true;
}

/* Each patch also sums the rows within reach above and below it. */
static int64_t
cost_of (uint64_t shown, int rows, const Bo1Tiles *tiles, Bo1PatchRules rules)
{
  const int runs = __builtin_popcountll (shown & ~(shown << 1));
  const int width =
      __builtin_popcountll (shown) * tiles->width + 2 * runs * rules.reach;

  return (int64_t) BO1_MIN (width, BO1_TILES * tiles->width) *
      (rows * tiles->height + rules.reach);
}

void
bo1_patches_of_tiles (Bo1Patches *patches, const Bo1Tiles *tiles,
    const Bo1Format *format, Bo1PatchRules rules)
{
  const int rows = bo1_divide_up (format->height, tiles->height);
  int64_t cost = 0;
  bool fits = true;

  patches->count = 0;
  for (int top = 0, bottom; top < rows && fits; top = bottom) {
    uint64_t shown = tiles->shown[top];
    /* Takes in the next row of tiles while that is cheaper than starting anew.
     */
    for (bottom = top + 1; bottom < rows && shown && tiles->shown[bottom];
         bottom++) {
      const uint64_t next = tiles->shown[bottom];
      if (cost_of (shown | next, bottom + 1 - top, tiles, rules) >
          cost_of (shown, bottom - top, tiles, rules) +
              cost_of (next, 1, tiles, rules))
        break;
      shown |= next;
    }
    fits = add_runs (patches, shown, top * tiles->height,
        BO1_MIN (bottom * tiles->height, format->height), tiles->width,
        format->width, rules);
  }

  for (const Bo1Patch *p = patches->patch; p < patches->patch + patches->count;
       p++)
    cost += (int64_t) (p->right - p->left) * (p->bottom - p->top + rules.reach);
  if (!fits || cost > (int64_t) format->width * format->height * 9 / 10) {
    patches->count = 1;
    patches->patch[0] =
        (Bo1Patch){ .right = format->width, .bottom = format->height };
  }
}

static bool
overlap (Bo1Patch a, Bo1Patch b)
{
  return a.left < b.right && b.left < a.right && a.top < b.bottom &&
      b.top < a.bottom;
}

void
bo1_patches_of_faces (
    Bo1Patches *patches, const Bo1Mask *mask, const Bo1Format *format)
{
  patches->count = 0;
  for (int f = 0; f < mask->faces.count; f++) {
    const Bo1FaceBox box = mask->faces.boxes[f];
    /* Rows go in fours, as a row of interlaced 4:2:0 chroma covers so many. */
    Bo1Patch patch = { .left = BO1_MAX (box.left, 0),
      .top = BO1_MAX (box.top, 0) / 4 * 4,
      .right = BO1_MIN (
          box.left + bo1_round_up (box.right - box.left, 32), format->width),
      .bottom = BO1_MIN (bo1_round_up (box.bottom, 4), format->height),
      .face_width = box.face_width };

    /* Faces that touch share a patch, and so a sigma-s. */
    for (int i = 0; i < patches->count; i++) {
      const Bo1Patch other = patches->patch[i];
      if (!overlap (patch, other))
        continue;
      patch = (Bo1Patch){ .left = BO1_MIN (patch.left, other.left),
        .top = BO1_MIN (patch.top, other.top),
        .right = BO1_MAX (patch.right, other.right),
        .bottom = BO1_MAX (patch.bottom, other.bottom),
        .face_width = (patch.face_width + other.face_width) / 2 };
      patches->patch[i] = patches->patch[--patches->count];
      i = -1;
    }
    patches->patch[patches->count++] = patch;
  }
}
