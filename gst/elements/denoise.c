/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bilateralo1denoise
 *
 * Removes a camera's noise. A pixel joins its own past as far as the picture
 * around it is unchanged, and is smoothed in space where it is not. The element
 * measures the noise itself, and adds no latency.
 *
 * Since: 0.2
 */
#include "base/singleinput.h"
#include "elements.h"

GST_BO1_DEFINE_ELEMENT (bilateralo1denoise, GstBilateralO1Denoise,
    GstBo1SingleInput, gst_bo1_single_input_get_type ());

typedef struct {
  double strength, noise;
} Settings;
GST_BO1_CHECK_SETTINGS (Settings);

static const GstBo1Property properties[] = {
  { "strength", "Strength",
      "Below 1 leaves some noise, above 1 smooths harder; 0 passes through",
      GST_BO1_DOUBLE, offsetof (Settings, strength), 0, 2 },
  { "noise", "Noise",
      "Standard deviation of the noise, in 8-bit levels; 0 measures it",
      GST_BO1_DOUBLE, offsetof (Settings, noise), 0, 50 },
  { NULL },
};

static void
set_defaults (void *settings)
{
  *(Settings *) settings = (Settings){ .strength = 1 };
}

static gboolean
is_neutral (const void *settings)
{
  return ((const Settings *) settings)->strength == 0;
}

static Bo1Status
plan (GstBo1Runner *runner, const void *settings, const Bo1Format *format,
    Bo1Plan **made, Bo1Error *error)
{
  const Settings *own = settings;

  return bo1_plan_new_denoise (format, own->strength, own->noise, made, error);
}

static void
measure (const GstBo1Runner *runner, double figures[GST_BO1_MOST_FIGURES])
{
  const Bo1Workspace *workspace = runner->workspace;

  figures[0] = bo1_workspace_noise (workspace, 0);
  figures[1] = (bo1_workspace_noise (workspace, 1) +
                   bo1_workspace_noise (workspace, 2)) /
      2;
}

static void
gst_bilateralo1denoise_class_init (GstBilateralO1DenoiseClass *klass)
{
  static const GstBo1Effect effect = { .properties = properties,
    .set_defaults = set_defaults,
    .is_neutral = is_neutral,
    .amount = "strength",
    .plan = plan,
    .has_past = TRUE,
    .figures = { { "noise", G_TYPE_DOUBLE },
        { "chroma-noise", G_TYPE_DOUBLE } },
    .figures_blurb = "the noise and chroma-noise measured (8-bit levels)",
    .measure = measure };

  gst_bo1_single_input_class_set_up (klass, &effect, GST_BO1_ALL_FORMATS,
      "Video denoiser", "Removes noise across time and space, keeping edges");
}
