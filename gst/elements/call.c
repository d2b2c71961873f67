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
#include "stage/ranges.h"

GST_BO1_DEFINE_ELEMENT (bilateralo1call, GstBilateralO1Call, GstBo1SingleInput,
    gst_bo1_single_input_get_type ());

typedef struct {
  double light, smoothing, denoising, exposure, warmth, budget;
} Settings;
GST_BO1_CHECK_SETTINGS (Settings);

static const GstBo1Property properties[] = {
  { "light", "Light",
      "How far dim or coloured light on a person is corrected; 0 is off",
      GST_BO1_DOUBLE, offsetof (Settings, light), BO1_LIGHT_RANGE },
  { "smoothing", "Smoothing",
      "How much the skin of faces is smoothed; 0 is off", GST_BO1_DOUBLE,
      offsetof (Settings, smoothing), BO1_SMOOTHING_RANGE },
  { "denoising", "Denoising",
      "Below 1 leaves some noise, above 1 smooths harder; 0 is off",
      GST_BO1_DOUBLE, offsetof (Settings, denoising), BO1_DENOISING_RANGE },
  { "exposure", "Exposure",
      "Stops by which the picture is made brighter or darker, on top of light",
      GST_BO1_DOUBLE, offsetof (Settings, exposure), BO1_EXPOSURE_RANGE },
  { "warmth", "Warmth",
      "Above 0 makes the picture warmer, and below 0 bluer, on top of light",
      GST_BO1_DOUBLE, offsetof (Settings, warmth), BO1_WARMTH_RANGE },
  { "budget", "Budget",
      "Milliseconds a frame, above which the least visible work is shed; 0 is "
      "no limit",
      GST_BO1_DOUBLE, offsetof (Settings, budget), BO1_BUDGET_RANGE },
  { NULL },
};

static void
set_defaults (void *settings)
{
  *(Settings *) settings = (Settings){ .light = BO1_DEFAULT_LIGHT,
    .smoothing = BO1_DEFAULT_SMOOTHING,
    .denoising = BO1_DEFAULT_DENOISING };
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

/* The properties' ranges are the stage's, so it refuses none of these. */
static void
set_stage (Bo1Stage *stage, const Settings *own, const GstBo1Context *context)
{
  bo1_stage_set (stage, own->light, own->smoothing, own->denoising, NULL);
  bo1_stage_set_light (stage, own->exposure, own->warmth, NULL);
  bo1_stage_set_budget (stage, own->budget, NULL);
  bo1_stage_set_geometry (stage, context->turns, context->pixel_aspect, NULL);
}

static Bo1Status
run (GstBo1Runner *runner, const void *settings, GstBo1Job *job)
{
  Bo1Stage *stage = runner->state;

  if (!stage && bo1_stage_new (runner->workspace, &stage, &job->error))
    return job->error.status;
  runner->state = stage;
  set_stage (stage, settings, &runner->context);
  if (bo1_stage_process_with_alpha (stage, job->in, job->extras->alpha,
          job->out, job->extras->elapsed, &job->error))
    return job->error.status;

  const Bo1PlanInfo *info = job->info = bo1_stage_info (stage);
  if (job->extras->elapsed < 0)
    GST_DEBUG_OBJECT (runner->element, "smoothing with %s, on %s",
        info->algorithm, info->cpu);
  if (info->warning)
    gst_bo1_runner_warn (runner, info->warning, "%s.", info->warning);
  return BO1_OK;
}

static void
measure (const GstBo1Runner *runner, double figures[GST_BO1_MOST_FIGURES])
{
  Bo1StageReport report;

  bo1_stage_report (runner->state, &report, NULL);
  figures[0] = report.faces;
  figures[1] = report.gain;
  figures[2] = report.noise;
  figures[3] = report.recent_time * GST_MSECOND;
  figures[4] = report.shed;
}

static void
gst_bilateralo1call_class_init (GstBilateralO1CallClass *klass)
{
  static const GstBo1Effect effect = { .properties = properties,
    .set_defaults = set_defaults,
    .run = run,
    .free_state = (GDestroyNotify) bo1_stage_free,
    .is_neutral = is_neutral,
    .start = start,
    .has_past = TRUE,
    .figures = { { "faces", G_TYPE_UINT }, { "gain", G_TYPE_DOUBLE },
        { "noise", G_TYPE_DOUBLE }, { "recent-time", G_TYPE_UINT64 },
        { "shed", G_TYPE_DOUBLE } },
    .measure = measure,
    .figures_blurb =
        "the number of faces, the gain (stops), the noise (8-bit levels), the "
        "recent-time (nanoseconds) and the share of work that is shed" };

  gst_bo1_single_input_class_set_up (klass, &effect, GST_BO1_ALL_FORMATS,
      "Video call enhancer",
      "Corrects the light, removes noise and smooths the skin of faces");
}
