/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bilateralo1joint
 *
 * The bilateral filter with its range weights from the `guide` pad, its blend
 * scaled by the luma of the `mask` pad, and its sigma-s by that of `scale`.
 *
 * Since: 0.1
 */
#include "base/multiinput.h"
#include "elements.h"
#include "elements/filterproperties.h"
#include "presets/presets.h"

typedef GstBo1MultiInput GstBilateralO1Joint;
typedef GstBo1MultiInputClass GstBilateralO1JointClass;

GType gst_bo1_joint_get_type (void);
G_DEFINE_TYPE_WITH_CODE (GstBilateralO1Joint, gst_bo1_joint,
    gst_bo1_multi_input_get_type (), gst_bo1_presets_add (g_define_type_id));
GST_BO1_REGISTER_DEFINE (bilateralo1joint, gst_bo1_joint_get_type ());

static const GstBo1Preset presets[] = {
  GST_BO1_FILTER_PRESETS,
  { "depth", "Fits an enlarged depth map to the edges of a colour guide",
      .leaves = "holes" },
  { "matte", "Fits a coarse mask to the edges of a colour guide" },
  { NULL },
};

static gboolean
use (GstBo1MultiInput *self, GstBo1Side side, Bo1Extras *extras,
    Bo1Frame *others)
{
  if (g_str_equal (GST_PAD_NAME (side.pad), "guide"))
    extras->guide = side.frame;
  else if (g_str_equal (GST_PAD_NAME (side.pad), "mask"))
    extras->mask = side.frame;
  else
    extras->scale = side.frame;
  return TRUE;
}

/**
 * GstBilateralO1Joint:faces:
 *
 * Smooths only the skin of up to four faces.
 *
 * Since: 0.2
 */
/**
 * GstBilateralO1Joint:texture:
 *
 * The share of the finest detail that is kept.
 *
 * Since: 0.2
 */
/**
 * GstBilateralO1Joint:shape:
 *
 * How far a face keeps its shading.
 *
 * Since: 0.3
 */
/**
 * GstBilateralO1Joint:holes:
 *
 * What a sample of 0 means.
 *
 * Since: 0.2
 */
/**
 * GstBilateralO1Joint!scale:
 *
 * Its luma multiplies sigma-s.
 *
 * Since: 0.2
 */
static void
gst_bo1_joint_class_init (GstBilateralO1JointClass *klass)
{
  static GstBo1Effect effect;

  effect = gst_bo1_filter_effect;
  effect.presets = presets;
  klass->use = use;
  gst_bo1_single_input_class_set_up (&klass->parent, &effect,
      GST_BO1_ALL_FORMATS, "Joint bilateral filter",
      "Smooths video along the edges of a guide, and only where a mask allows");
  gst_bo1_multi_input_class_add_side (klass, "guide");
  gst_bo1_multi_input_class_add_side (klass, "mask");
  gst_bo1_multi_input_class_add_side (klass, "scale");
}

static void
gst_bo1_joint_init (GstBilateralO1Joint *self)
{
}
