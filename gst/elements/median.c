/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bilateralo1median
 *
 * The exact median of a square; at 8 bits, in constant time per pixel.
 *
 * Since: 0.1
 */
#include "base/singleinput.h"
#include "elements.h"

GST_BO1_DEFINE_ELEMENT (bilateralo1median, GstBilateralO1Median,
    GstBo1SingleInput, gst_bo1_single_input_get_type ());

typedef struct {
  int radius;
} Settings;
GST_BO1_CHECK_SETTINGS (Settings);

static const GstBo1Property properties[] = {
  { "radius", "Radius",
      "Pixels from the middle of the square to its side; 0 passes through",
      GST_BO1_UINT, offsetof (Settings, radius), 0, 127 },
  { NULL },
};

static void
set_defaults (void *settings)
{
  *(Settings *) settings = (Settings){ .radius = 2 };
}

static gboolean
is_neutral (const void *settings)
{
  return ((const Settings *) settings)->radius == 0;
}

static Bo1Status
plan (GstBo1Runner *runner, const void *settings, const Bo1Format *format,
    Bo1Plan **made, Bo1Error *error)
{
  const Settings *own = settings;

  return bo1_plan_new_median (format, own->radius, made, error);
}

static void
gst_bilateralo1median_class_init (GstBilateralO1MedianClass *klass)
{
  static const GstBo1Effect effect = { .properties = properties,
    .set_defaults = set_defaults,
    .is_neutral = is_neutral,
    .plan = plan };

  gst_bo1_single_input_class_set_up (klass, &effect, GST_BO1_ALL_FORMATS,
      "Median filter", "Replaces each pixel by the median of a square");
}
