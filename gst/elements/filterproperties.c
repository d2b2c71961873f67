/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral filter as an effect: its defaults and its planning. The table
 * of its properties is in filtertable.c. */
#include "elements/filterproperties.h"

#include "elements/filtertable.h"

GST_BO1_CHECK_SETTINGS (GstBo1FilterSettings);

static void
set_defaults (void *settings)
{
  bo1_settings_init (&((GstBo1FilterSettings *) settings)->filter);
}

static void
load_preset (void *settings, const char *name)
{
  bo1_settings_init_preset (
      &((GstBo1FilterSettings *) settings)->filter, name, NULL);
}

static gboolean
is_neutral (const void *settings)
{
  return gst_bo1_filter_is_neutral (
      &((const GstBo1FilterSettings *) settings)->filter);
}

static GQuark
region_type (const void *settings)
{
  return ((const GstBo1FilterSettings *) settings)->region_type;
}

/* If this fails, the first frame tries again and says why. */
static void
start (const void *settings, Bo1Workspace *workspace)
{
  if (((const GstBo1FilterSettings *) settings)->filter.faces)
    bo1_workspace_load_faces (workspace, NULL);
}

static Bo1Status
plan (GstBo1Runner *runner, const void *own, const Bo1Format *format,
    Bo1Plan **made, Bo1Error *error)
{
  const GstBo1Context *context = &runner->context;
  Bo1Settings settings = ((const GstBo1FilterSettings *) own)->filter;

  settings.guided = context->guide;
  settings.scaled = context->scale;
  settings.alpha = context->alpha;
  if (settings.faces) {
    settings.pixel_aspect = context->pixel_aspect;
    settings.turns = context->turns;
  }
  /* With a grey guide, luma-guided gives the same weights and is far faster. */
  if (settings.guided && !context->color_guide &&
      settings.color_mode == BO1_COLOR_COLOR)
    settings.color_mode = BO1_COLOR_LUMA_GUIDED;
  settings.regions_only = region_type (own) != 0;
  if (format->depth == 8 && settings.sigma_r > 0 && settings.sigma_r < 1)
    gst_bo1_runner_warn (runner, "units",
        "sigma-r=%g does almost nothing, as it is in levels of 0 to 255. For "
        "FFmpeg's sigmaR=%g, set sigma-r=%g.",
        settings.sigma_r, settings.sigma_r, settings.sigma_r * 255);

  if (!context->refused) {
    const Bo1Status status = bo1_plan_new (format, &settings, made, error);
    if (status != BO1_ERROR_CONFLICT)
      return status;
    gst_bo1_runner_warn_of_conflict (runner, error);
  }
  settings.algorithm = BO1_ALGORITHM_AUTO;
  settings.order = settings.subsample = 0;
  return bo1_plan_new (format, &settings, made, error);
}

static const GstBo1Preset presets[] = { GST_BO1_FILTER_PRESETS, { NULL } };

const GstBo1Effect gst_bo1_filter_effect = { .properties =
                                                 gst_bo1_filter_properties,
  .set_defaults = set_defaults,
  .presets = presets,
  .load_preset = load_preset,
  .is_neutral = is_neutral,
  .amount = "blend",
  .region_type = region_type,
  .start = start,
  .plan = plan };
