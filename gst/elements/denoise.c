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

static const GstBo1Property properties[] = {
  { "strength", "Strength",
      "Below 1 leaves some noise, above 1 smooths harder; 0 passes through",
      GST_BO1_DOUBLE, GST_BO1_FIELD (denoise.strength), 0, 2 },
  { "noise", "Noise",
      "Standard deviation of the noise, in 8-bit levels; 0 measures it",
      GST_BO1_DOUBLE, GST_BO1_FIELD (denoise.noise), 0, 50 },
  { NULL },
};

static void
set_defaults (GstBo1Values *values)
{
  values->denoise.strength = 1;
}

static gboolean
is_neutral (const GstBo1Values *values)
{
  return values->denoise.strength == 0;
}

static Bo1Status
plan (GstBo1Runner *runner, const Bo1Format *format, Bo1Plan **made,
    Bo1Error *error)
{
  return bo1_plan_new_denoise (format, runner->current.denoise.strength,
      runner->current.denoise.noise, made, error);
}

static void
gst_bilateralo1denoise_class_init (GstBilateralO1DenoiseClass *klass)
{
  static const GstBo1Effect effect = { .properties = properties,
    .set_defaults = set_defaults,
    .is_neutral = is_neutral,
    .amount = GST_BO1_FIELD (denoise.strength),
    .plan = plan,
    .denoises = TRUE };

  gst_bo1_single_input_class_set_up (klass, &effect, GST_BO1_ALL_FORMATS,
      "Video denoiser", "Removes noise across time and space, keeping edges");
}
