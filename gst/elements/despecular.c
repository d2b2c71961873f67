/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bilateralo1despecular
 *
 * Removes white highlights from coloured surfaces.
 *
 * Since: 0.1
 */
#include "base/singleinput.h"
#include "elements.h"

GST_BO1_DEFINE_ELEMENT (bilateralo1despecular, GstBilateralO1Despecular,
    GstBo1SingleInput, gst_bo1_single_input_get_type ());

typedef struct {
  double sigma_s;
  int iterations;
} Settings;
GST_BO1_CHECK_SETTINGS (Settings);

static const GstBo1Property properties[] = {
  { "sigma-s", "Spatial sigma",
      "How far matte colour spreads in a pass, in pixels; about a highlight's "
      "width. 0 passes through",
      GST_BO1_DOUBLE, offsetof (Settings, sigma_s), 0, 512 },
  { "iterations", "Iterations", "Number of spreading passes", GST_BO1_UINT,
      offsetof (Settings, iterations), 1, 10 },
  { NULL },
};

static void
set_defaults (void *settings)
{
  *(Settings *) settings = (Settings){ .sigma_s = 24, .iterations = 4 };
}

static gboolean
is_neutral (const void *settings)
{
  return ((const Settings *) settings)->sigma_s == 0;
}

static Bo1Status
plan (GstBo1Runner *runner, const void *settings, const Bo1Format *format,
    Bo1Plan **made, Bo1Error *error)
{
  const Settings *own = settings;

  return bo1_plan_new_despecular (
      format, own->sigma_s, own->iterations, made, error);
}

static void
gst_bilateralo1despecular_class_init (GstBilateralO1DespecularClass *klass)
{
  static const GstBo1Effect effect = { .properties = properties,
    .set_defaults = set_defaults,
    .is_neutral = is_neutral,
    .plan = plan };

  gst_bo1_single_input_class_set_up (klass, &effect, GST_BO1_COLOR_FORMATS,
      "Highlight removal", "Removes white highlights from coloured surfaces");
}
