/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-bilateralo1call
 *
 * Makes a person in a video call look good: it removes the camera's noise,
 * smooths the skin of faces and corrects the light. It adds no latency.
 *
 * ```
 * gst-launch-1.0 v4l2src ! bilateralo1call ! videoconvert ! autovideosink
 * ```
 *
 * Since: 0.4
 */
#include "base/singleinput.h"
#include "elements.h"

GST_BO1_DEFINE_ELEMENT (bilateralo1call, GstBilateralO1Call, GstBo1SingleInput,
    gst_bo1_single_input_get_type ());

typedef struct {
  double light, smoothing, denoising, exposure, warmth, budget;
} Settings;
GST_BO1_CHECK_SETTINGS (Settings);

static const GstBo1Property properties[] = {
  { "light", "Light",
      "How far dim or coloured light on a person is corrected; 0 is off",
      GST_BO1_DOUBLE, offsetof (Settings, light), 0, 1 },
  { "smoothing", "Smoothing",
      "How much the skin of faces is smoothed; 0 is off", GST_BO1_DOUBLE,
      offsetof (Settings, smoothing), 0, 1 },
  { "denoising", "Denoising",
      "Below 1 leaves some noise, above 1 smooths harder; 0 is off",
      GST_BO1_DOUBLE, offsetof (Settings, denoising), 0, 2 },
  { "exposure", "Exposure",
      "Stops by which the picture is made brighter or darker, on top of light",
      GST_BO1_DOUBLE, offsetof (Settings, exposure), -2, 2 },
  { "warmth", "Warmth",
      "Above 0 makes the picture warmer, and below 0 bluer, on top of light",
      GST_BO1_DOUBLE, offsetof (Settings, warmth), -1, 1 },
  { "budget", "Budget",
      "Milliseconds a frame, above which the least visible work is shed; 0 is "
      "no limit",
      GST_BO1_DOUBLE, offsetof (Settings, budget), 0, 1000 },
  { NULL },
};

static void
set_defaults (void *settings)
{
  *(Settings *) settings =
      (Settings){ .light = 1, .smoothing = 0.7, .denoising = 1 };
}

static gboolean
is_neutral (const void *settings)
{
  const Settings *own = settings;

  return own->light == 0 && own->smoothing == 0 && own->denoising == 0 &&
      own->exposure == 0 && own->warmth == 0;
}

/* If this fails, the first frame tries again and says why. */
static void
start (const void *settings, Bo1Workspace *workspace)
{
  bo1_workspace_load_faces (workspace, NULL);
}

static Bo1Status
set_stage (const void *settings, Bo1Stage *stage, Bo1Error *error)
{
  const Settings *own = settings;
  Bo1Status status =
      bo1_stage_set (stage, own->light, own->smoothing, own->denoising, error);

  if (status == BO1_OK)
    status = bo1_stage_set_light (stage, own->exposure, own->warmth, error);
  return status == BO1_OK ? bo1_stage_set_budget (stage, own->budget, error)
                          : status;
}

static void
gst_bilateralo1call_class_init (GstBilateralO1CallClass *klass)
{
  static const GstBo1Effect effect = { .properties = properties,
    .set_defaults = set_defaults,
    .set_stage = set_stage,
    .is_neutral = is_neutral,
    .start = start,
    .has_past = TRUE,
    .figures_blurb =
        "the number of faces, the gain (stops), the noise (8-bit levels), the "
        "recent-time (nanoseconds) and the share of work that is shed" };

  gst_bo1_single_input_class_set_up (klass, &effect, GST_BO1_ALL_FORMATS,
      "Video call enhancer",
      "Corrects the light, removes noise and smooths the skin of faces");
}
