/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bilateralo1focus
 *
 * Fuses aligned pictures that are focused at different distances.
 *
 * Since: 0.1
 */
#include "base/multiinput.h"
#include "presets/presets.h"

GST_BO1_DEFINE_ELEMENT_WITH_PRESETS (bilateralo1focus, GstBilateralO1Focus,
    GstBo1MultiInput, gst_bo1_multi_input_get_type ());

typedef struct {
  double sigma_s, sigma_r;
} Settings;
GST_BO1_CHECK_SETTINGS (Settings);

static const GstBo1Property properties[] = {
  { "sigma-s", "Spatial sigma",
      "Size of the areas over which sharpness is compared, in pixels",
      GST_BO1_DOUBLE, offsetof (Settings, sigma_s), 0, 512 },
  { "sigma-r", "Range sigma",
      "Size of an edge that parts two such areas, in 8-bit levels",
      GST_BO1_DOUBLE, offsetof (Settings, sigma_r), 0, 1000 },
  { NULL },
};

static const GstBo1Preset presets[] = {
  { "deep", "Avoids rings where many inputs are far out of focus",
      "sigma-s=12 sigma-r=255" },
  { NULL },
};

static void
set_defaults (void *settings)
{
  *(Settings *) settings = (Settings){ .sigma_s = 5, .sigma_r = 40 };
}

static Bo1Status
plan (GstBo1Runner *runner, const void *settings, const Bo1Format *format,
    Bo1Plan **made, Bo1Error *error)
{
  const Settings *own = settings;

  return bo1_plan_new_focus (format, own->sigma_s, own->sigma_r, made, error);
}

static char *
describe (const GstVideoInfo *info)
{
  g_autofree char *colors = GST_VIDEO_INFO_IS_YUV (info)
      ? gst_video_colorimetry_to_string (&info->colorimetry)
      : NULL;

  return g_strdup_printf ("%dx%d %s%s%s, %s", info->width, info->height,
      GST_VIDEO_INFO_NAME (info), colors ? " " : "", colors ? colors : "",
      gst_video_interlace_mode_to_string (info->interlace_mode));
}

static gboolean
alike (const GstVideoInfo *a, const GstVideoInfo *b)
{
  return a->width == b->width && a->height == b->height &&
      a->finfo == b->finfo && a->interlace_mode == b->interlace_mode &&
      (!GST_VIDEO_INFO_IS_YUV (a) ||
          gst_video_colorimetry_is_equal (&a->colorimetry, &b->colorimetry));
}

static gboolean
use (GstBo1MultiInput *self, GstBo1Side side, Bo1Extras *extras,
    Bo1Frame *others)
{
  const GstVideoInfo *info = &self->parent.parent.in_info;

  if (!alike (info, side.info)) {
    g_autofree char *wanted = describe (info), *found = describe (side.info);
    GST_ELEMENT_ERROR (self, CORE, NEGOTIATION,
        ("Pad %s has %s, but pad sink has %s; inputs must have one size and "
         "format.",
            GST_PAD_NAME (side.pad), found, wanted),
        (NULL));
    return FALSE;
  }
  others[extras->n_others++] = *side.frame;
  return TRUE;
}

static void
gst_bilateralo1focus_class_init (GstBilateralO1FocusClass *klass)
{
  static const GstBo1Effect effect = { .properties = properties,
    .set_defaults = set_defaults,
    .plan = plan,
    .presets = presets };

  klass->use = use;
  gst_bo1_single_input_class_set_up (&klass->parent, &effect,
      GST_BO1_ALL_FORMATS, "Focus fusion",
      "Takes the sharpest parts of several aligned inputs");
  gst_bo1_multi_input_class_add_side (klass, "sink_%u");
}
