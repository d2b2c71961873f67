/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the library for an element. */
#include "base/runner.h"

#include "base/regions.h"
#include "base/threads.h"
#include "elements.h"

#include <string.h>

enum {
  PROP_STATS = 1,
  PROP_THREADS,
  PROP_EFFECT, /* and up: the rows of the effect's table */
};

/* A frame that is stamped further before the last one follows a gap. */
#define MOST_JITTER (250 * GST_MSECOND)

#define STATS                                                                  \
  "The algorithm, order, cell-size (pixels) and instruction-set in use, "      \
  "the number of frames filtered and their mean-time (nanoseconds)"

static const GstBo1Property threads_property = { "n-threads", "Threads",
  "Number of threads; 0 is one per core. The output does not depend on it",
  GST_BO1_UINT, 0, 0, GST_BO1_MAX_THREADS };
static const int default_threads = 1;

void
gst_bo1_runner_install (GObjectClass *klass, const GstBo1Effect *effect)
{
  g_autofree char *stats = g_strjoin ("; ", STATS, effect->figures_blurb, NULL);
  GstBo1Settings defaults = { 0 };

  effect->set_defaults (&defaults);
  g_object_class_install_property (klass, PROP_THREADS,
      gst_bo1_property_spec (&threads_property, &default_threads));
  for (guint i = 0; effect->properties[i].name; i++)
    g_object_class_install_property (klass, PROP_EFFECT + i,
        gst_bo1_property_spec (&effect->properties[i], &defaults));
  g_object_class_install_property (klass, PROP_STATS,
      g_param_spec_boxed ("stats", "Statistics", g_intern_string (stats),
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
}

static const Bo1PlanInfo idle = { .algorithm = "none", .cpu = "none" };

void
gst_bo1_runner_init (
    GstBo1Runner *runner, gpointer element, const GstBo1Effect *effect)
{
  runner->element = element;
  runner->effect = effect;
  runner->in_use = idle;
  runner->wanted_threads = default_threads;
  effect->set_defaults (&runner->settings);
  runner->current = runner->settings;
  for (const GstBo1Property *each = effect->properties; each->name; each++)
    if (!g_strcmp0 (each->name, effect->amount))
      runner->amount = each;
}

void
gst_bo1_runner_set_property (
    GstBo1Runner *runner, guint id, const GValue *value)
{
  GST_OBJECT_LOCK (runner->element);
  if (id == PROP_THREADS)
    gst_bo1_property_set (&threads_property, &runner->wanted_threads, value);
  else
    gst_bo1_property_set (&runner->effect->properties[id - PROP_EFFECT],
        &runner->settings, value);
  GST_OBJECT_UNLOCK (runner->element);
}

static GstStructure *
make_stats (const GstBo1Runner *runner)
{
  GstStructure *stats = gst_structure_new ("application/x-bilateralo1-stats",
      "algorithm", G_TYPE_STRING, runner->in_use.algorithm, "order",
      G_TYPE_UINT, runner->in_use.order, "cell-size", G_TYPE_UINT,
      runner->in_use.cell_size, "instruction-set", G_TYPE_STRING,
      runner->in_use.cpu, "frames", G_TYPE_UINT64, runner->frames, "mean-time",
      G_TYPE_UINT64, runner->total_time / MAX (runner->frames, 1), NULL);

  for (int i = 0; i < GST_BO1_MOST_FIGURES && runner->effect->figures[i]; i++)
    gst_structure_set (stats, runner->effect->figures[i], G_TYPE_DOUBLE,
        runner->figures[i], NULL);
  if (runner->effect->set_stage)
    gst_structure_set (stats, "faces", G_TYPE_UINT, runner->report.faces,
        "gain", G_TYPE_DOUBLE, runner->report.gain, "noise", G_TYPE_DOUBLE,
        runner->report.noise, "recent-time", G_TYPE_UINT64,
        (guint64) (runner->report.recent_time * GST_MSECOND), "shed",
        G_TYPE_DOUBLE, runner->report.shed, NULL);
  return stats;
}

void
gst_bo1_runner_get_property (GstBo1Runner *runner, guint id, GValue *value)
{
  GST_OBJECT_LOCK (runner->element);
  if (id == PROP_STATS)
    g_value_take_boxed (value, make_stats (runner));
  else if (id == PROP_THREADS)
    gst_bo1_property_get (&threads_property, &runner->wanted_threads, value);
  else
    gst_bo1_property_get (&runner->effect->properties[id - PROP_EFFECT],
        &runner->settings, value);
  GST_OBJECT_UNLOCK (runner->element);
}

void
gst_bo1_runner_hold (GstBo1Runner *runner, gboolean hold)
{
  GST_OBJECT_LOCK (runner->element);
  runner->holds += hold ? 1 : -1;
  GST_OBJECT_UNLOCK (runner->element);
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

  g_clear_pointer (&runner->stage, bo1_stage_free);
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
  if (runner->neutral) {
    runner->in_use = idle;
    runner->report = (Bo1StageReport){ 0 };
  }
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
  runner->in_use = idle;
  runner->frames = runner->total_time = 0;
  runner->report = (Bo1StageReport){ 0 };
  memset (runner->figures, 0, sizeof runner->figures);
  take_settings (runner);
  GST_OBJECT_UNLOCK (runner->element);

  runner->context.turns = 0;
  if (runner->effect->start && update_workspace (runner, NULL) == BO1_OK)
    runner->effect->start (&runner->current, runner->workspace);
}

static gboolean
same_format (const Bo1Format *a, const Bo1Format *b)
{
  return a->width == b->width && a->height == b->height &&
      a->model == b->model && a->depth == b->depth && a->shift == b->shift &&
      a->scan == b->scan && a->limited_range == b->limited_range &&
      a->kr == b->kr && a->kb == b->kb && a->transfer == b->transfer &&
      a->swapped == b->swapped &&
      memcmp (a->component, b->component, sizeof a->component) == 0;
}

static double
amount_in (const GstBo1Runner *runner, const GstBo1Settings *settings)
{
  return runner->amount
      ? G_STRUCT_MEMBER (double, settings, runner->amount->offset)
      : 0;
}

/* Whether a plan for those settings serves the current ones. Settings start
 * zeroed and are copied whole, so their padding agrees too. */
static gboolean
same_settings (const GstBo1Runner *runner, GstBo1Settings planned)
{
  const double amount = amount_in (runner, &runner->current);

  /* The amount goes with each frame, so only a change to or from 0 needs a new
   * plan. */
  if (amount > 0 && amount_in (runner, &planned) > 0)
    memcpy (planned.bytes + runner->amount->offset, &amount, sizeof amount);
  return memcmp (planned.bytes, runner->current.bytes, sizeof planned) == 0;
}

static gboolean
same_context (const GstBo1Context *a, const GstBo1Context *b)
{
  return a->guide == b->guide && a->color_guide == b->color_guide &&
      a->scale == b->scale && a->alpha == b->alpha &&
      a->refused == b->refused && a->turns == b->turns &&
      a->pixel_aspect == b->pixel_aspect;
}

static Bo1Status
plan_copy (GstBo1Runner *runner, const void *unused, const Bo1Format *format,
    Bo1Plan **plan, Bo1Error *error)
{
  Bo1Settings settings;

  bo1_settings_init (&settings);
  settings.blend = 0;
  return bo1_plan_new (format, &settings, plan, error);
}

static Bo1Status
update_plan (GstBo1Runner *runner, const Bo1Format *format,
    const Bo1Plan **plan, Bo1Error *error)
{
  __typeof__ (*runner->planned) *slot =
      &runner->planned[format->scan == BO1_SCAN_INTERLEAVED];

  const gboolean changed = !same_settings (runner, slot->settings);

  /* A refusal holds only for the settings that met it. */
  runner->context.refused &= !changed;
  if (!slot->plan || changed || !same_format (&slot->format, format) ||
      !same_context (&slot->context, &runner->context)) {
    g_clear_pointer (&slot->plan, bo1_plan_free);
    slot->format = *format;
    slot->settings = runner->current;
    slot->context = runner->context;
    const Bo1Status status =
        (runner->neutral ? plan_copy : runner->effect->plan) (
            runner, &runner->current, format, &slot->plan, error);
    if (status != BO1_OK)
      return status;

    const Bo1PlanInfo *info = bo1_plan_info (slot->plan);
    GST_DEBUG_OBJECT (runner->element,
        "planned %s, order %d, cell size %d, on %s", info->algorithm,
        info->order, info->cell_size, info->cpu);
    if (info->warning)
      gst_bo1_runner_warn (runner, info->warning, "%s.", info->warning);
  }
  *plan = slot->plan;
  return BO1_OK;
}

static void
count_frame (GstBo1Runner *runner, const Bo1PlanInfo *info, GstClockTime time)
{
  /* Interned, as they must outlive the plan. */
  const Bo1PlanInfo in_use = { .algorithm = g_intern_string (info->algorithm),
    .cpu = g_intern_string (info->cpu),
    .warning = NULL,
    .order = info->order,
    .cell_size = info->cell_size };

  GST_OBJECT_LOCK (runner->element);
  runner->in_use = in_use;
  if (runner->effect->measure)
    runner->effect->measure (runner->workspace, runner->figures);
  if (runner->stage)
    bo1_stage_report (runner->stage, &runner->report, NULL);
  runner->frames++;
  runner->total_time += time;
  GST_OBJECT_UNLOCK (runner->element);
}

static Bo1Status
run_stage (GstBo1Runner *runner, const Bo1Frame *in, const Bo1Frame *out,
    const Bo1Extras *extras, const Bo1PlanInfo **info, Bo1Error *error)
{
  const GstBo1Context *context = &runner->context;
  Bo1Status status = runner->stage
      ? BO1_OK
      : bo1_stage_new (runner->workspace, &runner->stage, error);

  if (status == BO1_OK)
    status = runner->effect->set_stage (&runner->current, runner->stage, error);
  if (status == BO1_OK)
    status = bo1_stage_set_geometry (
        runner->stage, context->turns, context->pixel_aspect, error);
  if (status == BO1_OK)
    status = bo1_stage_process_with_alpha (
        runner->stage, in, extras->alpha, out, extras->elapsed, error);
  *info = bo1_stage_info (runner->stage);
  if (status == BO1_OK && extras->elapsed < 0)
    GST_DEBUG_OBJECT (runner->element, "smoothing with %s, on %s",
        (*info)->algorithm, (*info)->cpu);
  if (status == BO1_OK && (*info)->warning)
    gst_bo1_runner_warn (runner, (*info)->warning, "%s.", (*info)->warning);
  return status;
}

static Bo1Status
plan_and_run (GstBo1Runner *runner, const Bo1Frame *in, const Bo1Frame *out,
    const Bo1Extras *extras, const Bo1PlanInfo **info, Bo1Error *error)
{
  GstBo1Context *context = &runner->context;

  if (runner->effect->set_stage && !runner->neutral)
    return run_stage (runner, in, out, extras, info, error);

  context->guide = extras->guide;
  context->color_guide =
      extras->guide && extras->guide->format.model != BO1_MODEL_GRAY;
  context->scale = extras->scale;
  context->alpha = extras->alpha;
  for (;;) {
    const Bo1Plan *plan = NULL;
    Bo1Status status = update_plan (runner, &in->format, &plan, error);
    if (status == BO1_OK)
      status = bo1_run (plan, runner->workspace, in, out, extras, error);
    *info = bo1_plan_info (plan);
    if (status != BO1_ERROR_CONFLICT || context->refused)
      return status;
    gst_bo1_runner_warn_of_conflict (runner, error);
    context->refused = true;
  }
}

static GstFlowReturn
run_mapped (GstBo1Runner *runner, const Bo1Frame *in, const Bo1Frame *out,
    const Bo1Extras *extras)
{
  const GstClockTime start = gst_util_get_timestamp ();
  const Bo1PlanInfo *info = NULL;
  Bo1Error error;

  if (update_workspace (runner, &error) == BO1_OK &&
      plan_and_run (runner, in, out, extras, &info, &error) == BO1_OK) {
    if (!runner->neutral)
      count_frame (runner, info, gst_util_get_timestamp () - start);
    return GST_FLOW_OK;
  }

  if (error.status == BO1_ERROR_INTERRUPTED)
    return GST_FLOW_FLUSHING;
  if (error.status == BO1_ERROR_MEMORY)
    GST_ELEMENT_ERROR (runner->element, RESOURCE, NO_SPACE_LEFT,
        ("Cannot filter the frame: %s.", error.message), (NULL));
  else
    GST_ELEMENT_ERROR (runner->element, LIBRARY, FAILED,
        ("Cannot filter the frame: %s.", error.message), (NULL));
  return GST_FLOW_ERROR;
}

/* Of a buffer, by its own word or else by the caps; 0 if neither says. */
static GstClockTime
duration_of (const GstVideoInfo *info, GstBuffer *buffer)
{
  if (GST_BUFFER_DURATION_IS_VALID (buffer))
    return GST_BUFFER_DURATION (buffer);
  return info->fps_n > 0 ? gst_util_uint64_scale_int (GST_SECOND, info->fps_d,
                               GST_VIDEO_INFO_FIELD_RATE_N (info))
                         : 0;
}

/* Seconds since the last frame, as Bo1Extras wants them. */
static double
take_elapsed (GstBo1Runner *runner, const GstVideoInfo *info, GstBuffer *buffer)
{
  GST_OBJECT_LOCK (runner->element);
  const GstClockTime last = runner->last_time;
  const gboolean follows = GST_CLOCK_TIME_IS_VALID (last);

  if (GST_BUFFER_PTS_IS_VALID (buffer))
    runner->last_time = GST_BUFFER_PTS (buffer);
  else
    runner->last_time = follows ? last + duration_of (info, buffer) : 0;

  const GstClockTimeDiff elapsed = GST_CLOCK_DIFF (last, runner->last_time);
  GST_OBJECT_UNLOCK (runner->element);
  if (!follows)
    return -1;
  /* Some sources give every frame the same time, and a camera's can jitter. */
  return (double) (elapsed > 0 || elapsed < -MOST_JITTER
                 ? elapsed
                 : (GstClockTimeDiff) duration_of (info, buffer)) /
      GST_SECOND;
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
    extras.elapsed = take_elapsed (runner, info, in);
    extras.amount = runner->neutral ? 0 : amount_in (runner, &runner->current);
    runner->context.pixel_aspect =
        CLAMP ((float) info->par_n / (float) info->par_d, 0.02f, 50);
    if (!runner->neutral)
      gst_bo1_frame_cache (&from, info, runner->copies);
    extras.alpha = from.alpha.data[0] ? &from.alpha : NULL;
    gst_bo1_frame_copy_alpha (&to, &from);
    flow = run_mapped (runner, &from.frame, &to.frame, &extras);
    if (runner->neutral)
      gst_bo1_runner_break (runner);
    gst_bo1_frame_clear_padding (&to, info);
    gst_bo1_frame_unmap (&to);
  }
  gst_bo1_frame_unmap (&from);
  return flow;
}
