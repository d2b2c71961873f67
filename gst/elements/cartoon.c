/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bilateralo1cartoon
 *
 * Turns video into flat colours and dark lines.
 *
 * Since: 0.1
 */
#include "base/singleinput.h"
#include "elements.h"

GST_BO1_DEFINE_ELEMENT (bilateralo1cartoon, GstBilateralO1Cartoon,
    GstBo1SingleInput, gst_bo1_single_input_get_type ());

static const GstBo1Property properties[] = {
  { "sigma-s", "Spatial sigma",
      "How far flattening reaches, in pixels; lines widen with it",
      GST_BO1_DOUBLE, GST_BO1_FIELD (cartoon.sigma_s), 0, 512 },
  { "sigma-r", "Range sigma",
      "How large a difference is flattened, in 8-bit levels", GST_BO1_DOUBLE,
      GST_BO1_FIELD (cartoon.sigma_r), 0, 1000 },
  { "iterations", "Iterations", "Number of flattening passes", GST_BO1_UINT,
      GST_BO1_FIELD (cartoon.iterations), 1, 10 },
  { "steps", "Steps",
      "Number of brightness steps from black to white; 0 for none",
      GST_BO1_UINT, GST_BO1_FIELD (cartoon.steps), 0, 64 },
  { "lines", "Lines", "Darkness of the lines, from 0 for none to 1 for black",
      GST_BO1_DOUBLE, GST_BO1_FIELD (cartoon.lines), 0, 1 },
  { NULL },
};

static void
set_defaults (GstBo1Values *values)
{
  values->cartoon.sigma_s = 4;
  values->cartoon.sigma_r = 18;
  values->cartoon.iterations = 3;
  values->cartoon.steps = 8;
  values->cartoon.lines = 0.85;
}

static Bo1Status
plan (GstBo1Runner *runner, const Bo1Format *format, Bo1Plan **made,
    Bo1Error *error)
{
  const GstBo1Values *values = &runner->current;

  return bo1_plan_new_cartoon (format, values->cartoon.sigma_s,
      values->cartoon.sigma_r, values->cartoon.iterations,
      values->cartoon.steps, values->cartoon.lines, made, error);
}

static void
gst_bilateralo1cartoon_class_init (GstBilateralO1CartoonClass *klass)
{
  static const GstBo1Effect effect = { .properties = properties,
    .set_defaults = set_defaults,
    .is_neutral = NULL,
    .plan = plan };

  gst_bo1_single_input_class_set_up (klass, &effect, GST_BO1_ALL_FORMATS,
      "Cartoon", "Turns video into flat colours and dark lines");
}
