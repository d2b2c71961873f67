/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Making a frame's thumbnail. */
#include "analysis/thumbnail.h"

#include "frame/hdr.h"
#include "frame/rgb.h"

/* Blocks grow by this many pixels with each 640 of the frame's longer side, so
 * that the usual sizes all give 160 across. */
#define BLOCK_STEP 4

void
bo1_thumbnail_lay_out (Bo1Thumbnail *self, const Bo1Format *format,
    bool with_colors, uint8_t *memory, size_t *used)
{
  const int steps = (BO1_MAX (format->width, format->height) + 256) / 640;
  float **planes[] = { &self->luma, &self->last_luma, &self->visible,
    &self->spare[0], &self->spare[1], &self->spare[2], &self->rgb[0],
    &self->rgb[1], &self->rgb[2], &self->last_rgb[0], &self->last_rgb[1],
    &self->last_rgb[2], &self->level };
  const int colors = 7;

  self->blocks = bo1_blocks_of (format, BLOCK_STEP * BO1_MAX (steps, 1));
  for (int i = 0; i < BO1_COUNT (planes) - (with_colors ? 0 : colors); i++)
    *planes[i] =
        bo1_take (memory, used, sizeof (float) * bo1_thumbnail_size (self));
}

static void
swap (float **a, float **b)
{
  float *first = *a;

  *a = *b;
  *b = first;
}

/* What counts is alpha against the largest in the frame, so that one which is
 * the same everywhere hides nothing. */
static Bo1Status
find_visible (const Bo1Thumbnail *self, const Bo1Request *request)
{
  const int n = bo1_thumbnail_size (self);
  const Bo1Frame *alpha = request->extras->alpha;
  const Bo1Status status = alpha
      ? bo1_blocks_average (&self->visible, self->blocks, alpha, request)
      : BO1_OK;
  float *visible = self->visible, most = 0;

#pragma omp simd reduction(max : most)
  for (int i = 0; i < (alpha ? n : 0); i++)
    most = bo1_larger (most, visible[i]);
#pragma omp simd
  for (int i = 0; i < n; i++)
    visible[i] = visible[i] >= 0.9f * most;
  return status;
}

static void
find_luma (const Bo1Thumbnail *self, const Bo1Format *format)
{
  const bool is_rgb = format->model == BO1_MODEL_RGB;
  const float *first = self->spare[0], *second = self->spare[is_rgb],
              *third = self->spare[is_rgb ? 2 : 0], *visible = self->visible;
  const float scale = 1 / (float) (1 << (format->depth - 8));
  const int n = bo1_thumbnail_size (self);
  float *luma = self->luma;
  double k[3] = { 1 };

  if (is_rgb)
    bo1_luma_weights (format, k);
#pragma omp simd
  for (int i = 0; i < n; i++)
    luma[i] = visible[i] * scale *
        ((float) k[0] * first[i] + (float) k[1] * second[i] +
            (float) k[2] * third[i]);
}

static void
find_colors (Bo1Thumbnail *self, const Bo1Format *format, const Bo1Dsp *dsp)
{
  const Bo1Mixing mixing = bo1_mixing_for (format);
  const int n = bo1_thumbnail_size (self);
  const float *components[3];

  for (int c = 0; c < 3; c++) {
    swap (&self->rgb[c], &self->last_rgb[c]);
    components[c] = self->spare[c % bo1_components (format)];
  }
  dsp->convert->to_rgb (self->rgb, components, &mixing, n);
  bo1_hdr_to_srgb (self->rgb, n, format->transfer, dsp);

  float *red = self->rgb[0], *green = self->rgb[1], *blue = self->rgb[2],
        *level = self->level;
  const float *visible = self->visible;
#pragma omp simd
  for (int i = 0; i < n; i++) {
    red[i] = visible[i] * bo1_within (red[i], 0, 255);
    green[i] = visible[i] * bo1_within (green[i], 0, 255);
    blue[i] = visible[i] * bo1_within (blue[i], 0, 255);
    level[i] = bo1_color_level ((Bo1Color){ red[i], green[i], blue[i] });
  }
}

Bo1Status
bo1_thumbnail_update (Bo1Thumbnail *self, const Bo1Request *request)
{
  Bo1Frame frame = *request->in;

  if (!self->level && frame.format.model == BO1_MODEL_YUV)
    frame.format.model = BO1_MODEL_GRAY;

  Bo1Status status =
      bo1_blocks_average (self->spare, self->blocks, &frame, request);
  if (status == BO1_OK)
    status = find_visible (self, request);
  if (status != BO1_OK)
    return status;
  swap (&self->luma, &self->last_luma);
  find_luma (self, &frame.format);
  if (self->level)
    find_colors (self, &frame.format, &request->plan->dsp);
  return BO1_OK;
}
