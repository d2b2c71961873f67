/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bilateralo1
 *
 * Smooths video while keeping its edges, in constant time per pixel.
 *
 * ```
 * gst-launch-1.0 v4l2src ! bilateralo1 ! videoconvert ! autovideosink
 * ```
 *
 * Since: 0.1
 */
#include "base/singleinput.h"
#include "elements.h"
#include "elements/filterproperties.h"
#include "presets/presets.h"

typedef GstBo1SingleInput GstBilateralO1;
typedef GstBo1SingleInputClass GstBilateralO1Class;

GType gst_bilateral_o1_get_type (void);
G_DEFINE_TYPE_WITH_CODE (GstBilateralO1, gst_bilateral_o1,
    gst_bo1_single_input_get_type (), gst_bo1_presets_add (g_define_type_id));
GST_BO1_REGISTER_DEFINE (bilateralo1, gst_bilateral_o1_get_type ());

/**
 * GstBilateralO1:faces:
 *
 * Smooths only the skin of up to four faces.
 *
 * Since: 0.2
 */
/**
 * GstBilateralO1:texture:
 *
 * The share of the finest detail that is kept.
 *
 * Since: 0.2
 */
/**
 * GstBilateralO1:shape:
 *
 * How far a face keeps its shading.
 *
 * Since: 0.3
 */
/**
 * GstBilateralO1:holes:
 *
 * What a sample of 0 means.
 *
 * Since: 0.2
 */
static void
gst_bilateral_o1_class_init (GstBilateralO1Class *klass)
{
  gst_bo1_single_input_class_set_up (klass, &gst_bo1_filter_effect,
      GST_BO1_ALL_FORMATS, "Bilateral filter",
      "Smooths video while keeping its edges, in constant time per pixel");
}

static void
gst_bilateral_o1_init (GstBilateralO1 *self)
{
}
