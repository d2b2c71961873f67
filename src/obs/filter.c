/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The filter for OBS Studio: the stage for a call, on the frames of a camera or
 * a media source. */
#include "frame.h"
#include "stage/ranges.h"

#include <math.h>
#include <obs-module.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

OBS_DECLARE_MODULE ()

typedef struct {
  obs_source_t *source;
  Bo1Stage *stage;
  uint64_t last_time;
  /* Why frames pass unchanged, or empty. Only the video thread writes it. It
   * holds the flag for that, and other threads hold it to read. */
  Bo1Error trouble;
  atomic_flag in_use;
} Filter;

/* OBS saves the settings under these names. */
static const struct {
  const char *name, *label, *help;
  double least, most, step, usual;
} sliders[] = {
  { "light", "Light", "How far dim or coloured light is corrected",
      BO1_LIGHT_RANGE, 0.01, BO1_DEFAULT_LIGHT },
  { "exposure", "Exposure", "Darker or brighter, in stops", BO1_EXPOSURE_RANGE,
      0.05, 0 },
  { "warmth", "Warmth", "Bluer or warmer", BO1_WARMTH_RANGE, 0.01, 0 },
  { "smoothing", "Skin smoothing", "How much the skin of faces is smoothed",
      BO1_SMOOTHING_RANGE, 0.01, BO1_DEFAULT_SMOOTHING },
  { "denoising", "Denoising", "How much of the camera's noise is removed",
      BO1_DENOISING_RANGE, 0.01, BO1_DEFAULT_DENOISING },
  /* Half of a frame at 60 a second, as OBS must also draw it. */
  { "budget", "Time budget (ms)",
      "If a frame takes longer, the least visible work is shed; 0 is no limit",
      0, 100, 0.5, 8 },
};

enum {
  LIGHT,
  EXPOSURE,
  WARMTH,
  SMOOTHING,
  DENOISING,
  BUDGET,
  SLIDERS
};

static const char *
get_name (void *unused)
{
  return "Light, noise and skin (bilateralo1)";
}

static void
get_defaults (obs_data_t *settings)
{
  for (int i = 0; i < SLIDERS; i++)
    obs_data_set_default_double (settings, sliders[i].name, sliders[i].usual);
}

/* A script, or a scene that was edited by hand, can hold any value. */
static void
update (void *data, obs_data_t *settings)
{
  Bo1Stage *stage = ((Filter *) data)->stage;
  double values[SLIDERS];

  for (int i = 0; i < SLIDERS; i++)
    values[i] = fmin (fmax (obs_data_get_double (settings, sliders[i].name),
                          sliders[i].least),
        sliders[i].most);
  bo1_stage_set (
      stage, values[LIGHT], values[SMOOTHING], values[DENOISING], NULL);
  bo1_stage_set_light (stage, values[EXPOSURE], values[WARMTH], NULL);
  bo1_stage_set_budget (stage, values[BUDGET], NULL);
}

static void *
create (obs_data_t *settings, obs_source_t *source)
{
  Bo1Stage *stage;
  Bo1Error error;

  if (bo1_stage_new (NULL, &stage, &error)) {
    blog (LOG_ERROR, "[bilateralo1] %s", error.message);
    return NULL;
  }

  Filter *filter = bmalloc (sizeof *filter);
  *filter = (Filter){ source, stage, .in_use = ATOMIC_FLAG_INIT };
  update (filter, settings);
  return filter;
}

static void
destroy (void *data)
{
  bo1_stage_free (((Filter *) data)->stage);
  bfree (data);
}

static obs_properties_t *
get_properties (void *data)
{
  Filter *filter = data;
  obs_properties_t *properties = obs_properties_create ();
  char text[sizeof filter->trouble.message + 64] = "";

  if (filter) {
    while (atomic_flag_test_and_set (&filter->in_use))
      continue;
    if (filter->trouble.status)
      snprintf (text, sizeof text, "The picture passes unchanged: %s.",
          filter->trouble.message);
    atomic_flag_clear (&filter->in_use);
  }
  if (*text || !bo1_has_faces ())
    obs_property_text_set_info_type (
        obs_properties_add_text (properties, "trouble",
            *text ? text
                  : "This build has no face models, so skin is not smoothed.",
            OBS_TEXT_INFO),
        OBS_TEXT_INFO_WARNING);
  for (int i = 0; i < SLIDERS; i++)
    obs_property_set_long_description (
        obs_properties_add_float_slider (properties, sliders[i].name,
            sliders[i].label, sliders[i].least, sliders[i].most,
            sliders[i].step),
        sliders[i].help);
  return properties;
}

/* It never waits: if another thread is reading, the next frame tells. */
static void
tell (Filter *filter, const Bo1Error *outcome)
{
  if (strcmp (outcome->message, filter->trouble.message) == 0 ||
      atomic_flag_test_and_set (&filter->in_use))
    return;
  filter->trouble = *outcome;
  atomic_flag_clear (&filter->in_use);
  if (outcome->status)
    blog (LOG_WARNING, "[bilateralo1] %s", outcome->message);
  obs_source_update_properties (filter->source);
}

static struct obs_source_frame *
filter_video (void *data, struct obs_source_frame *in)
{
  Filter *filter = data;
  const bool interlaced = obs_source_get_deinterlace_mode (
                              obs_filter_get_parent (filter->source)) !=
      OBS_DEINTERLACE_MODE_DISABLE;
  const double elapsed =
      (double) (int64_t) (in->timestamp - filter->last_time) / 1e9;
  Bo1Frame frame = { 0 }, alpha = { 0 };
  Bo1Error outcome = { 0 };

  filter->last_time = in->timestamp;
  bo1_stage_set_geometry (filter->stage, in->flip ? 2 : 0, 0, NULL);
  if (bo1_obs_describe (in, interlaced, &frame, &alpha, &outcome) == BO1_OK)
    bo1_stage_process_with_alpha (filter->stage, &frame,
        alpha.data[0] ? &alpha : NULL, &frame, elapsed, &outcome);
  tell (filter, &outcome);
  return in;
}

bool
obs_module_load (void)
{
  static const struct obs_source_info info = { .id = "bilateralo1",
    .type = OBS_SOURCE_TYPE_FILTER,
    .output_flags = OBS_SOURCE_ASYNC_VIDEO,
    .get_name = get_name,
    .create = create,
    .destroy = destroy,
    .get_defaults = get_defaults,
    .get_properties = get_properties,
    .update = update,
    .filter_video = filter_video };

  obs_register_source (&info);
  return true;
}
