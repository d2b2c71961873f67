/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bilateralo1median
 *
 * The exact median of a square, in constant time per pixel.
 */
#include "elements.h"
#include "filter.h"

GST_BO1_DEFINE_ELEMENT (bilateralo1median, GstBilateralO1Median, GstBo1Filter,
    gst_bo1_filter_get_type ());

static const GstBo1Property properties[] = {
  { "radius", "Radius",
      "Pixels from the middle of the square to its side; 0 passes through",
      GST_BO1_UINT, GST_BO1_FIELD (radius), 0, 127 },
  { NULL },
};

static void
set_defaults (GstBo1Values *values)
{
  values->radius = 2;
}

static gboolean
is_neutral (const GstBo1Values *values)
{
  return values->radius == 0;
}

static Bo1Status
plan (GstBo1Engine *engine, const Bo1Format *format, Bo1Plan **made,
    Bo1Error *error)
{
  return bo1_plan_new_median (format, engine->current.radius, made, error);
}

static void
gst_bilateralo1median_class_init (GstBilateralO1MedianClass *klass)
{
  static const GstBo1Effect effect = { properties, set_defaults, is_neutral,
    plan };

  gst_bo1_filter_class_set_up (klass, &effect, GST_BO1_8_BIT_FORMATS,
      "Median filter",
      "Replaces each pixel by the median of a square, in constant time");
}
