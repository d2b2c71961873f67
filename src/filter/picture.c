/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Plans the passes of one picture. */
#include "filter/picture.h"

#include "algorithms/common/curve.h"
#include "algorithms/common/range.h"

#include <math.h>

static Bo1ColorMode
resolve_mode (const Bo1Settings *settings, const Bo1Format *format, int field)
{
  const Bo1ColorMode mode = settings->color_mode;
  const Bo1Model model = format->model;

  if (model == BO1_MODEL_GRAY)
    return mode == BO1_COLOR_COLOR && settings->guided ? mode : BO1_COLOR_LUMA;
  if (bo1_component_size (format, 1, field).height == 0)
    return BO1_COLOR_LUMA;
  /* Each channel has holes of its own, so each needs its own weights. */
  if (settings->holes &&
      (mode == BO1_COLOR_COLOR ||
          (mode == BO1_COLOR_LUMA && model == BO1_MODEL_RGB)))
    return settings->guided ? BO1_COLOR_LUMA_GUIDED : BO1_COLOR_CHANNELS;
  if (mode == BO1_COLOR_AUTO)
    return model == BO1_MODEL_YUV ? BO1_COLOR_LUMA : BO1_COLOR_CHANNELS;
  return mode;
}

static Bo1Status
plan_pass (Bo1PicturePlan *picture, Bo1Plan *plan, const Bo1Settings *settings,
    int component, int field, Bo1Error *error)
{
  const Bo1ColorMode mode = picture->mode;
  const Bo1Format *format = &plan->format;
  const Bo1Component *c = &format->component[component];
  const Bo1Size size = bo1_component_size (format, component, field);
  const bool box = settings->spatial_kernel == BO1_SPATIAL_BOX;
  const bool is_luma = component == 0 && format->model != BO1_MODEL_RGB;
  const int fields = format->scan != BO1_SCAN_PROGRESSIVE;
  Bo1Problem problem = {
    .dsp = &plan->dsp,
    .width = size.width,
    .height = size.height,
    .depth = size.depth,
    .channels = mode == BO1_COLOR_COLOR ? 3 : 1,
    .outputs = mode == BO1_COLOR_COLOR ? bo1_components (format) : 1,
    .weighted = settings->alpha || settings->holes,
    .fill = settings->holes == BO1_HOLES_FILL,
    .joint = settings->guided || (mode == BO1_COLOR_LUMA_GUIDED && !is_luma),
    .x = { ldexp (settings->sigma_s, -c->sub_x), box },
    .y = { ldexp (settings->sigma_s, -c->sub_y - fields), box },
    .quality = settings->quality,
    .tolerance = settings->tolerance,
    .order = settings->order,
    .subsample = settings->subsample,
    .in_patches = settings->faces,
  };

  /* Chroma that guides itself has no brightness to adapt to. */
  const bool adaptive = settings->adaptive && mode != BO1_COLOR_COLOR &&
      (problem.joint || component == 0 || format->model == BO1_MODEL_RGB);
  if (adaptive) {
    const Bo1Levels levels = bo1_format_levels (format);
    problem.curve =
        bo1_curve_for (size.depth, levels.black, levels.black + levels.span);
    problem.self_curved = !problem.joint;
    problem.joint = true;
  }

  if (!bo1_range_plan (
          &problem, settings, adaptive ? bo1_curve_slope () : 1, &plan->pool))
    return bo1_no_memory (error);
  return bo1_pass_plan (component ? &picture->rest : &picture->first, &problem,
      settings->algorithm, picture->method, &plan->pool, error);
}

Bo1Status
bo1_picture_plan (Bo1PicturePlan *picture, Bo1Plan *plan,
    const Bo1Settings *settings, const Bo1Method *method, int field,
    Bo1Error *error)
{
  const Bo1Format *format = &plan->format;

  *picture = (Bo1PicturePlan){ .method = method, .first.strip = 1 };
  if (!settings)
    return BO1_OK;

  const Bo1ColorMode mode = resolve_mode (settings, format, field);
  picture->mode = mode;
  const Bo1Status status = plan_pass (picture, plan, settings, 0, field, error);
  picture->guided = settings->guided;
  picture->alpha = settings->alpha;
  picture->holes = settings->holes;
  picture->passes = 1;
  if (status != BO1_OK || mode == BO1_COLOR_LUMA)
    return status;

  picture->passes = bo1_components (format);
  if (mode == BO1_COLOR_COLOR && settings->adaptive)
    picture->first.warning =
        "adaptive=true has no effect with color-mode=color";
  if (settings->holes && settings->color_mode && mode != settings->color_mode)
    picture->first.warning =
        "With holes, each channel of a colour format is filtered by itself";
  if (format->model == BO1_MODEL_YUV && mode != BO1_COLOR_COLOR)
    return plan_pass (picture, plan, settings, 1, field, error);
  picture->rest = picture->first;
  return BO1_OK;
}

static int
common_multiple (int a, int b)
{
  int multiple = a;

  while (multiple % b)
    multiple += a;
  return multiple;
}

/* A patch's cells line up with the whole frame's, so that the result does not
 * depend on where it lies. */
Bo1PatchRules
bo1_picture_patch_rules (
    const Bo1PicturePlan *picture, const Bo1Format *format, int block)
{
  Bo1PatchRules rules = { .unit = block };

  for (int c = 0; c < BO1_MIN (picture->passes, 2); c++) {
    const Bo1Pass *pass = c ? &picture->rest : &picture->first;
    const int sub =
        picture->mode == BO1_COLOR_COLOR ? 0 : format->component[c].sub_x;
    const int reach =
        bo1_axis_radius (pass->problem.x) + 2 * pass->cell_size + 2;
    rules.reach = BO1_MAX (rules.reach, BO1_MAX (reach << sub, block));
    rules.unit = rules.unit && pass->method->any_width
        ? common_multiple (rules.unit, pass->cell_size << sub)
        : 0;
  }
  return rules;
}
