/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bilateralo1cartoon
 *
 * Turns video into flat colours and dark lines.
 *
 * Since: 0.1
 */
#include "base/singleinput.h"
#include "presets/presets.h"

GST_BO1_DEFINE_ELEMENT_WITH_PRESETS (bilateralo1cartoon, GstBilateralO1Cartoon,
    GstBo1SingleInput, gst_bo1_single_input_get_type ());

typedef struct {
  double sigma_s, sigma_r, lines;
  int iterations, steps;
} Settings;
GST_BO1_CHECK_SETTINGS (Settings);

static const GstBo1Property properties[] = {
  { "sigma-s", "Spatial sigma",
      "How far flattening reaches, in pixels; lines widen with it",
      GST_BO1_DOUBLE, offsetof (Settings, sigma_s), 0, 512 },
  { "sigma-r", "Range sigma",
      "How large a difference is flattened, in 8-bit levels", GST_BO1_DOUBLE,
      offsetof (Settings, sigma_r), 0, 1000 },
  { "iterations", "Iterations", "Number of flattening passes", GST_BO1_UINT,
      offsetof (Settings, iterations), 1, 10 },
  { "steps", "Steps",
      "Number of brightness steps from black to white; 0 for none",
      GST_BO1_UINT, offsetof (Settings, steps), 0, 64 },
  { "lines", "Lines", "Darkness of the lines, from 0 for none to 1 for black",
      GST_BO1_DOUBLE, offsetof (Settings, lines), 0, 1 },
  { NULL },
};

static const GstBo1Preset presets[] = {
  { "call", "Keeps the eyes and mouths of people at webcam sizes",
      "sigma-s=3 sigma-r=6 iterations=2 steps=12" },
  { NULL },
};

static void
set_defaults (void *settings)
{
  *(Settings *) settings = (Settings){
    .sigma_s = 4, .sigma_r = 18, .iterations = 3, .steps = 8, .lines = 0.85
  };
}

static Bo1Status
plan (GstBo1Runner *runner, const void *settings, const Bo1Format *format,
    Bo1Plan **made, Bo1Error *error)
{
  const Settings *own = settings;

  return bo1_plan_new_cartoon (format, own->sigma_s, own->sigma_r,
      own->iterations, own->steps, own->lines, made, error);
}

static void
gst_bilateralo1cartoon_class_init (GstBilateralO1CartoonClass *klass)
{
  static const GstBo1Effect effect = { .properties = properties,
    .set_defaults = set_defaults,
    .plan = plan,
    .presets = presets };

  gst_bo1_single_input_class_set_up (klass, &effect, GST_BO1_ALL_FORMATS,
      "Cartoon", "Turns video into flat colours and dark lines");
}
