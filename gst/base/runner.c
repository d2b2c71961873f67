/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the library for an element. */
#include "base/runner.h"

#include "base/controls.h"
#include "base/elapsed.h"
#include "base/regions.h"
#include "base/threads.h"
#include "elements.h"

void
gst_bo1_runner_init (
    GstBo1Runner *runner, gpointer element, const GstBo1Effect *effect)
{
  runner->element = element;
  runner->effect = effect;
  runner->wanted_threads = GST_BO1_DEFAULT_THREADS;
  effect->set_defaults (&runner->settings);
  runner->current = runner->settings;
  for (const GstBo1Property *each = effect->properties; each->name; each++)
    if (!g_strcmp0 (each->name, effect->amount))
      runner->amount = each;
}

static void
replace_workspace (
    GstBo1Runner *runner, Bo1Workspace *workspace, GstTaskPool *pool)
{
  GST_OBJECT_LOCK (runner->element);
  Bo1Workspace *old = runner->workspace;
  runner->workspace = workspace;
  bo1_workspace_interrupt (workspace, runner->interrupted);
  GST_OBJECT_UNLOCK (runner->element);

  if (runner->state)
    runner->effect->free_state (g_steal_pointer (&runner->state));
  bo1_workspace_free (old);
  g_clear_pointer (&runner->pool, gst_bo1_threads_free);
  runner->pool = pool;
}

void
gst_bo1_runner_stop (GstBo1Runner *runner)
{
  replace_workspace (runner, NULL, NULL);
  runner->context.refused = false;
  g_clear_pointer (&runner->warnings, g_hash_table_unref);
  for (guint i = 0; i < G_N_ELEMENTS (runner->copies); i++) {
    g_free (runner->copies[i].data);
    runner->copies[i] = (GstBo1Copy){ 0 };
  }
  for (guint i = 0; i < G_N_ELEMENTS (runner->planned); i++)
    g_clear_pointer (&runner->planned[i].plan, bo1_plan_free);
}

void
gst_bo1_runner_interrupt (GstBo1Runner *runner, gboolean set)
{
  GST_OBJECT_LOCK (runner->element);
  runner->interrupted = set;
  runner->last_time = GST_CLOCK_TIME_NONE;
  bo1_workspace_interrupt (runner->workspace, set);
  GST_OBJECT_UNLOCK (runner->element);
}

/* A mirrored face is still a face, so only where its top lies matters. */
void
gst_bo1_runner_see_event (GstBo1Runner *runner, GstEvent *event)
{
  static const int turns[] = { [GST_VIDEO_ORIENTATION_90R] = 1,
    [GST_VIDEO_ORIENTATION_UL_LR] = 1,
    [GST_VIDEO_ORIENTATION_180] = 2,
    [GST_VIDEO_ORIENTATION_VERT] = 2,
    [GST_VIDEO_ORIENTATION_90L] = 3,
    [GST_VIDEO_ORIENTATION_UR_LL] = 3 };
  GstVideoOrientationMethod method;
  GstTagList *tags;

  if (GST_EVENT_TYPE (event) == GST_EVENT_STREAM_START)
    runner->context.turns = 0;
  if (GST_EVENT_TYPE (event) != GST_EVENT_TAG)
    return;
  gst_event_parse_tag (event, &tags);
  if (gst_video_orientation_from_tag (tags, &method) &&
      method < G_N_ELEMENTS (turns))
    runner->context.turns = turns[method];
}

void
gst_bo1_runner_break (GstBo1Runner *runner)
{
  GST_OBJECT_LOCK (runner->element);
  if (runner->effect->has_past)
    runner->last_time = GST_CLOCK_TIME_NONE;
  GST_OBJECT_UNLOCK (runner->element);
}

void
gst_bo1_runner_warn (
    GstBo1Runner *runner, const char *topic, const char *format, ...)
{
  if (!runner->warnings)
    runner->warnings =
        g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  if (!g_hash_table_add (runner->warnings, g_strdup (topic)))
    return;

  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  GST_ELEMENT_WARNING (
      runner->element, LIBRARY, SETTINGS, ("%s", text), (NULL));
}

void
gst_bo1_runner_warn_of_conflict (GstBo1Runner *runner, const Bo1Error *error)
{
  gst_bo1_runner_warn (runner, error->message,
      "%s; running algorithm=auto instead.", error->message);
}

/* Under the element's lock. */
static void
take_settings (GstBo1Runner *runner)
{
  runner->current = runner->settings;
  runner->current_threads = runner->wanted_threads;
}

void
gst_bo1_runner_begin (
    GstBo1Runner *runner, const GstSegment *segment, GstBuffer *buffer)
{
  gst_bo1_sync_values (GST_OBJECT (runner->element), segment, buffer);

  /* g_object_set () sets several properties one by one, so a frame may get
   * only some of them; but all of the frame gets the same. */
  GST_OBJECT_LOCK (runner->element);
  if (!runner->holds)
    take_settings (runner);
  runner->neutral = runner->effect->is_neutral &&
      runner->effect->is_neutral (&runner->current);
  if (runner->neutral)
    gst_bo1_stats_rest (&runner->stats);
  GST_OBJECT_UNLOCK (runner->element);
  if (runner->neutral)
    gst_bo1_runner_break (runner);
}

static Bo1Status
update_workspace (GstBo1Runner *runner, Bo1Error *error)
{
  const int threads = runner->current_threads
      ? runner->current_threads
      : (int) MIN (g_get_num_processors (), GST_BO1_MAX_THREADS);
  Bo1Workspace *workspace = NULL;

  if (runner->workspace && threads == runner->threads)
    return BO1_OK;

  GstTaskPool *pool = gst_bo1_threads_new (threads);
  const Bo1Status status =
      bo1_workspace_new (threads, gst_bo1_threads_run, pool, &workspace, error);
  replace_workspace (runner, workspace, pool);
  runner->threads = threads;
  return status;
}

void
gst_bo1_runner_start (GstBo1Runner *runner)
{
  GST_OBJECT_LOCK (runner->element);
  runner->interrupted = FALSE;
  runner->last_time = GST_CLOCK_TIME_NONE;
  runner->stats = (GstBo1Stats){ 0 };
  take_settings (runner);
  GST_OBJECT_UNLOCK (runner->element);

  runner->context.turns = 0;
  if (runner->effect->start && update_workspace (runner, NULL) == BO1_OK)
    runner->effect->start (&runner->current, runner->workspace);
}

static void
count_frame (GstBo1Runner *runner, const Bo1PlanInfo *info, GstClockTime time)
{
  GST_OBJECT_LOCK (runner->element);
  gst_bo1_stats_count (&runner->stats, info, time);
  if (runner->effect->measure)
    runner->effect->measure (runner, runner->stats.figures);
  GST_OBJECT_UNLOCK (runner->element);
}

static GstFlowReturn
run_mapped (GstBo1Runner *runner, GstBo1Job job)
{
  const GstClockTime start = gst_util_get_timestamp ();
  Bo1Status status = update_workspace (runner, &job.error);

  if (status == BO1_OK)
    status = runner->effect->run && !runner->neutral
        ? runner->effect->run (runner, &runner->current, &job)
        : gst_bo1_plan_and_run (runner, &job);
  if (status == BO1_OK) {
    if (!runner->neutral)
      count_frame (runner, job.info, gst_util_get_timestamp () - start);
    return GST_FLOW_OK;
  }

  if (status == BO1_ERROR_INTERRUPTED)
    return GST_FLOW_FLUSHING;
  if (status == BO1_ERROR_MEMORY)
    GST_ELEMENT_ERROR (runner->element, RESOURCE, NO_SPACE_LEFT,
        ("Cannot filter the frame: %s.", job.error.message), (NULL));
  else
    GST_ELEMENT_ERROR (runner->element, LIBRARY, FAILED,
        ("Cannot filter the frame: %s.", job.error.message), (NULL));
  return GST_FLOW_ERROR;
}

GstFlowReturn
gst_bo1_runner_run (GstBo1Runner *runner, const GstVideoInfo *info,
    GstPad *sink, GstBuffer *in, GstPad *src, GstBuffer *out, Bo1Extras extras)
{
  GstFlowReturn flow = GST_FLOW_ERROR;
  Bo1Region regions[BO1_MAX_REGIONS];
  GstBo1Frame from, to;

  if (!gst_bo1_frame_map (&from, info, in, GST_MAP_READ, runner->element, sink))
    return GST_FLOW_ERROR;
  if (gst_bo1_frame_map (&to, info, out, GST_MAP_WRITE, runner->element, src)) {
    to.frame.format = from.frame.format;
    gst_bo1_copy_metas (out, in, info);
    /* From the output, where they have moved with any crop. */
    extras.n_regions = gst_bo1_regions_find (out, info,
        runner->effect->region_type
            ? runner->effect->region_type (&runner->current)
            : 0,
        regions);
    extras.regions = regions;
    GST_OBJECT_LOCK (runner->element);
    extras.elapsed = gst_bo1_take_elapsed (&runner->last_time, info, in);
    GST_OBJECT_UNLOCK (runner->element);
    extras.amount =
        runner->neutral ? 0 : gst_bo1_amount_in (runner, &runner->current);
    runner->context.pixel_aspect =
        CLAMP ((float) info->par_n / (float) info->par_d, 0.02f, 50);
    if (!runner->neutral)
      gst_bo1_frame_cache (&from, info, runner->copies);
    extras.alpha = from.alpha.data[0] ? &from.alpha : NULL;
    gst_bo1_frame_copy_alpha (&to, &from);
    flow = run_mapped (runner, (GstBo1Job){ &from.frame, &to.frame, &extras });
    if (runner->neutral)
      gst_bo1_runner_break (runner);
    gst_bo1_frame_clear_padding (&to, info);
    gst_bo1_frame_unmap (&to);
  }
  gst_bo1_frame_unmap (&from);
  return flow;
}
