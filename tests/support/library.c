/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Running the library on planes. */
#include "library.h"

#include <math.h>
#include <string.h>

Bo1Settings
settings_for (Bo1Algorithm algorithm, double sigma_s, double sigma_r)
{
  Bo1Settings settings;

  bo1_settings_init (&settings);
  settings.algorithm = algorithm;
  settings.sigma_s = sigma_s;
  settings.sigma_r = sigma_r;
  return settings;
}

Reference
reference_for (const Bo1Settings *settings)
{
  double (*const ranges[]) (double) = { NULL, range_exponential, range_tukey };

  return (Reference){ .sigma_x = settings->sigma_s,
    .sigma_r = settings->sigma_r,
    .box = settings->spatial_kernel == BO1_SPATIAL_BOX,
    .range = ranges[settings->range_kernel],
    .blend = settings->blend };
}

static Bo1Frame *
frame_blank (const Bo1Format *format)
{
  Bo1Frame *frame = g_new0 (Bo1Frame, 1);

  frame->format = *format;
  for (int c = 0; c < (format->model == BO1_MODEL_GRAY ? 1 : 3); c++) {
    frame->stride[c] = format->width * format->component[c].step;
    size_t size = frame->stride[c] * format->height;
    frame->data[c] = memset (g_malloc (size), 0xa5, size);
  }
  return frame;
}

Bo1Frame *
frame_new (const Plane *const *planes, int count)
{
  const int depth = (int) lround (log2 (planes[0]->max + 1));
  const int step = depth > 8 ? 2 : 1;
  const Bo1Format format = { planes[0]->width, planes[0]->height,
    count == 1 ? BO1_MODEL_GRAY : BO1_MODEL_RGB, depth,
    .component = { { 0, 0, step }, { 1, 0, step }, { 2, 0, step } } };
  Bo1Frame *frame = frame_blank (&format);

  for (int c = 0; c < count; c++) {
    for (int i = 0; i < format.width * format.height; i++) {
      if (depth > 8)
        ((guint16 *) frame->data[c])[i] = (guint16) planes[c]->values[i];
      else
        ((guint8 *) frame->data[c])[i] = (guint8) planes[c]->values[i];
    }
  }
  return frame;
}

Plane *
frame_plane (const Bo1Frame *frame, int c)
{
  Plane *plane = plane_new (frame->format.width, frame->format.height, 0);

  plane->max = (1 << frame->format.depth) - 1;
  for (int i = 0; i < plane->width * plane->height; i++)
    plane->values[i] = frame->format.depth > 8 ? ((guint16 *) frame->data[c])[i]
                                               : ((guint8 *) frame->data[c])[i];
  return plane;
}

void
frame_free (Bo1Frame *frame)
{
  for (int c = 0; c < 3; c++)
    g_free (frame->data[c]);
  g_free (frame);
}

Bo1Plan *
plan_new (const Bo1Frame *frame, const Bo1Settings *settings)
{
  Bo1Plan *plan = NULL;
  Bo1Error error;

  if (bo1_plan_new (&frame->format, settings, &plan, &error) != BO1_OK)
    g_error ("%s", error.message);
  return plan;
}

Bo1Workspace *
workspace_new (int bands)
{
  Bo1Workspace *workspace = NULL;

  g_assert_cmpint (
      bo1_workspace_new (bands, NULL, NULL, &workspace, NULL), ==, BO1_OK);
  return workspace;
}

Bo1Frame *
run_plan (
    const Bo1Plan *plan, const Bo1Frame *in, const Bo1Extras *extras, int bands)
{
  g_autoptr (Bo1Workspace) workspace = workspace_new (bands);
  Bo1Frame *out = frame_blank (&in->format);
  Bo1Error error;

  if (bo1_run (plan, workspace, in, out, extras, &error) != BO1_OK)
    g_error ("%s", error.message);
  return out;
}

static Plane *
filter_with (
    const Bo1Settings *settings, const Plane *in, const Bo1Extras *extras)
{
  g_autoptr (Bo1Frame) frame = GRAY_FRAME (in);
  g_autoptr (Bo1Plan) plan = plan_new (frame, settings);
  g_autoptr (Bo1Frame) out = run_plan (plan, frame, extras, 1);

  return frame_plane (out, 0);
}

Plane *
filter_plane (const Bo1Settings *settings, const Plane *in)
{
  return filter_with (settings, in, NULL);
}

Plane *
filter_unrounded (const Bo1Settings *settings, const Plane *in)
{
  g_autofree float *values = g_new (float, in->width * in->height);
  Plane *out =
      filter_with (settings, in, &(Bo1Extras){ .unrounded = { values } });

  EACH_PIXEL (out, x, y)
    AT (out, x, y) = values[y * in->width + x];
  return out;
}

Bo1PlanInfo
plan_info_for (const Bo1Settings *settings, const Plane *in)
{
  g_autoptr (Bo1Frame) frame = GRAY_FRAME (in);
  g_autoptr (Bo1Plan) plan = plan_new (frame, settings);
  Bo1PlanInfo info = *bo1_plan_info (plan);

  info.algorithm = g_intern_string (info.algorithm);
  info.cpu = g_intern_string (info.cpu);
  info.warning = g_intern_string (info.warning);
  return info;
}

double
filter_psnr (const Bo1Settings *settings, const Plane *in)
{
  const Reference reference = reference_for (settings);
  g_autoptr (Plane) out = filter_plane (settings, in);

  return reference_psnr (&reference, in, out);
}

double
worst_psnr (const Bo1Settings *settings, int count)
{
  double worst = INFINITY;

  for (int i = 0; i < count; i++) {
    g_autoptr (Plane) in = plane_load (pictures[i], -1);
    worst = fmin (worst, filter_psnr (settings, in));
  }
  g_test_message ("sigma-s %g, sigma-r %g: %.1f dB", settings->sigma_s,
      settings->sigma_r, worst);
  return worst;
}
