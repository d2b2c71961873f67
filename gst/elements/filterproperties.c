/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral filter as an effect: its defaults and its planning. */
#include "elements/filterproperties.h"

#include "elements/filtertable.h"

static void
set_defaults (GstBo1Values *values)
{
  bo1_settings_init (&values->filter);
}

static gboolean
is_neutral (const GstBo1Values *values)
{
  return gst_bo1_filter_is_neutral (&values->filter);
}

/* If this fails, the first frame tries again and says why. */
static void
start (const GstBo1Values *values, Bo1Workspace *workspace)
{
  if (values->filter.faces)
    bo1_workspace_load_faces (workspace, NULL);
}

static Bo1Status
plan (GstBo1Runner *runner, const Bo1Format *format, Bo1Plan **made,
    Bo1Error *error)
{
  Bo1Settings settings = runner->current.filter;

  settings.guided = runner->current.has.guide;
  settings.scaled = runner->current.has.scale;
  settings.alpha = runner->current.has.alpha;
  if (settings.faces) {
    settings.pixel_aspect = CLAMP (runner->current.pixel_aspect, 0.02f, 50);
    settings.turns = runner->current.turns;
  }
  /* The same weights, and far sooner. */
  if (settings.guided && !runner->current.has.color_guide &&
      settings.color_mode == BO1_COLOR_COLOR)
    settings.color_mode = BO1_COLOR_LUMA_GUIDED;
  settings.regions_only = runner->current.region_type != 0;
  if (format->depth == 8 && settings.sigma_r > 0 && settings.sigma_r < 1)
    gst_bo1_runner_warn (runner, "units",
        "sigma-r=%g does almost nothing, as it is in levels of 0 to 255. For "
        "FFmpeg's sigmaR=%g, set sigma-r=%g.",
        settings.sigma_r, settings.sigma_r, settings.sigma_r * 255);

  if (!runner->current.needs_auto) {
    const Bo1Status status = bo1_plan_new (format, &settings, made, error);
    if (status != BO1_ERROR_CONFLICT)
      return status;
    gst_bo1_runner_warn_of_conflict (runner, error);
  }
  settings.algorithm = BO1_ALGORITHM_AUTO;
  settings.order = settings.subsample = 0;
  return bo1_plan_new (format, &settings, made, error);
}

const GstBo1Effect gst_bo1_filter_effect = { .properties =
                                                 gst_bo1_filter_properties,
  .set_defaults = set_defaults,
  .is_neutral = is_neutral,
  .amount = GST_BO1_FIELD (filter.blend),
  .start = start,
  .plan = plan };
