/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What all elements share. */
#include "engine.h"

#include "elements.h"
#include "threads.h"

#include <string.h>

enum {
  PROP_STATS = 1,
  PROP_THREADS,
  PROP_EFFECT, /* and up: the rows of the effect's table */
};

static const GstBo1Property threads_property = { "n-threads", "Threads",
  "Number of threads; 0 is one per core. The output does not depend on it",
  GST_BO1_UINT, GST_BO1_FIELD (threads), 0, GST_BO1_MAX_THREADS };

static void
set_defaults (GstBo1Values *values, const GstBo1Effect *effect)
{
  memset (values, 0, sizeof *values);
  values->threads = 1;
  effect->set_defaults (values);
}

static const GstBo1Property *
property_of (const GstBo1Effect *effect, guint id)
{
  return id == PROP_THREADS ? &threads_property
                            : &effect->properties[id - PROP_EFFECT];
}

void
gst_bo1_engine_install (GObjectClass *klass, const GstBo1Effect *effect)
{
  GstBo1Values defaults;

  set_defaults (&defaults, effect);
  for (guint id = PROP_THREADS; property_of (effect, id)->name; id++)
    g_object_class_install_property (
        klass, id, gst_bo1_property_spec (property_of (effect, id), &defaults));
  g_object_class_install_property (klass, PROP_STATS,
      g_param_spec_boxed ("stats", "Statistics",
          "The algorithm, order, cell-size (pixels) and instruction-set in "
          "use, "
          "the number of frames filtered and their mean-time (nanoseconds)",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
}

static const Bo1PlanInfo idle = { .algorithm = "none", .cpu = "none" };

void
gst_bo1_engine_init (
    GstBo1Engine *engine, gpointer element, const GstBo1Effect *effect)
{
  engine->element = element;
  engine->effect = effect;
  engine->in_use = idle;
  set_defaults (&engine->values, effect);
  engine->current = engine->values;
}

void
gst_bo1_engine_set_property (
    GstBo1Engine *engine, guint id, const GValue *value)
{
  GST_OBJECT_LOCK (engine->element);
  gst_bo1_property_set (
      property_of (engine->effect, id), &engine->values, value);
  GST_OBJECT_UNLOCK (engine->element);
}

static GstStructure *
make_stats (const GstBo1Engine *engine)
{
  return gst_structure_new ("application/x-bilateralo1-stats", "algorithm",
      G_TYPE_STRING, engine->in_use.algorithm, "order", G_TYPE_UINT,
      engine->in_use.order, "cell-size", G_TYPE_UINT, engine->in_use.cell_size,
      "instruction-set", G_TYPE_STRING, engine->in_use.cpu, "frames",
      G_TYPE_UINT64, engine->frames, "mean-time", G_TYPE_UINT64,
      engine->total_time / MAX (engine->frames, 1), NULL);
}

void
gst_bo1_engine_get_property (GstBo1Engine *engine, guint id, GValue *value)
{
  GST_OBJECT_LOCK (engine->element);
  if (id == PROP_STATS)
    g_value_take_boxed (value, make_stats (engine));
  else
    gst_bo1_property_get (
        property_of (engine->effect, id), &engine->values, value);
  GST_OBJECT_UNLOCK (engine->element);
}

void
gst_bo1_engine_hold (GstBo1Engine *engine, gboolean hold)
{
  GST_OBJECT_LOCK (engine->element);
  engine->holds += hold ? 1 : -1;
  GST_OBJECT_UNLOCK (engine->element);
}

void
gst_bo1_engine_start (GstBo1Engine *engine)
{
  GST_OBJECT_LOCK (engine->element);
  engine->interrupted = FALSE;
  engine->last_time = GST_CLOCK_TIME_NONE;
  engine->in_use = idle;
  engine->frames = engine->total_time = 0;
  GST_OBJECT_UNLOCK (engine->element);
}

static void
replace_workspace (
    GstBo1Engine *engine, Bo1Workspace *workspace, GstTaskPool *pool)
{
  GST_OBJECT_LOCK (engine->element);
  Bo1Workspace *old = engine->workspace;
  engine->workspace = workspace;
  bo1_workspace_interrupt (workspace, engine->interrupted);
  GST_OBJECT_UNLOCK (engine->element);

  bo1_workspace_free (old);
  g_clear_pointer (&engine->pool, gst_bo1_threads_free);
  engine->pool = pool;
}

void
gst_bo1_engine_stop (GstBo1Engine *engine)
{
  replace_workspace (engine, NULL, NULL);
  g_clear_pointer (&engine->warnings, g_hash_table_unref);
  for (guint i = 0; i < G_N_ELEMENTS (engine->planned); i++)
    g_clear_pointer (&engine->planned[i].plan, bo1_plan_free);
}

void
gst_bo1_engine_interrupt (GstBo1Engine *engine, gboolean set)
{
  GST_OBJECT_LOCK (engine->element);
  engine->interrupted = set;
  engine->last_time = GST_CLOCK_TIME_NONE;
  bo1_workspace_interrupt (engine->workspace, set);
  GST_OBJECT_UNLOCK (engine->element);
}

void
gst_bo1_engine_warn (
    GstBo1Engine *engine, const char *topic, const char *format, ...)
{
  if (!engine->warnings)
    engine->warnings =
        g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  if (!g_hash_table_add (engine->warnings, g_strdup (topic)))
    return;

  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  GST_ELEMENT_WARNING (
      engine->element, LIBRARY, SETTINGS, ("%s", text), (NULL));
}

void
gst_bo1_engine_begin (
    GstBo1Engine *engine, const GstSegment *segment, GstBuffer *buffer)
{
  const GstClockTime time = segment->format == GST_FORMAT_TIME
      ? gst_segment_to_stream_time (
            segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer))
      : GST_CLOCK_TIME_NONE;

  if (GST_CLOCK_TIME_IS_VALID (time))
    gst_object_sync_values (GST_OBJECT (engine->element), time);

  /* g_object_set () sets several properties one by one, so a frame may get
   * only some of them; but all of the frame gets the same. */
  GST_OBJECT_LOCK (engine->element);
  if (!engine->holds || !engine->frames)
    engine->current = engine->values;
  engine->neutral = engine->effect->is_neutral &&
      engine->effect->is_neutral (&engine->current);
  if (engine->neutral)
    engine->in_use = idle;
  GST_OBJECT_UNLOCK (engine->element);
}

static Bo1Status
update_workspace (GstBo1Engine *engine, Bo1Error *error)
{
  const int threads = engine->current.threads
      ? engine->current.threads
      : (int) MIN (g_get_num_processors (), GST_BO1_MAX_THREADS);
  Bo1Workspace *workspace = NULL;

  if (engine->workspace && threads == engine->threads)
    return BO1_OK;

  GstTaskPool *pool = gst_bo1_threads_new (threads);
  const Bo1Status status =
      bo1_workspace_new (threads, gst_bo1_threads_run, pool, &workspace, error);
  replace_workspace (engine, workspace, pool);
  engine->threads = threads;
  return status;
}

static gboolean
same_format (const Bo1Format *a, const Bo1Format *b)
{
  return a->width == b->width && a->height == b->height &&
      a->model == b->model && a->depth == b->depth && a->shift == b->shift &&
      a->scan == b->scan && a->limited_range == b->limited_range &&
      a->kr == b->kr && a->kb == b->kb &&
      memcmp (a->component, b->component, sizeof a->component) == 0;
}

/* Values start zeroed and are copied whole, so their padding agrees too. */
static gboolean
same_values (const void *a, const void *b)
{
  return memcmp (a, b, sizeof (GstBo1Values)) == 0;
}

static Bo1Status
plan_copy (GstBo1Engine *engine, const Bo1Format *format, Bo1Plan **plan,
    Bo1Error *error)
{
  Bo1Settings settings;

  bo1_settings_init (&settings);
  settings.blend = 0;
  return bo1_plan_new (format, &settings, plan, error);
}

static Bo1Status
update_plan (GstBo1Engine *engine, const Bo1Format *format,
    const Bo1Plan **plan, Bo1Error *error)
{
  __typeof__ (*engine->planned) *slot =
      &engine->planned[format->scan == BO1_SCAN_INTERLEAVED];

  if (!slot->plan || !same_format (&slot->format, format) ||
      !same_values (&slot->values, &engine->current)) {
    g_clear_pointer (&slot->plan, bo1_plan_free);
    slot->format = *format;
    slot->values = engine->current;
    const Bo1Status status =
        (engine->neutral ? plan_copy : engine->effect->plan) (
            engine, format, &slot->plan, error);
    if (status != BO1_OK)
      return status;

    const Bo1PlanInfo *info = bo1_plan_info (slot->plan);
    GST_DEBUG_OBJECT (engine->element,
        "planned %s, order %d, cell size %d, on %s", info->algorithm,
        info->order, info->cell_size, info->cpu);
    if (info->warning)
      gst_bo1_engine_warn (engine, info->warning, "%s.", info->warning);
  }
  *plan = slot->plan;
  return BO1_OK;
}

static void
count_frame (GstBo1Engine *engine, const Bo1PlanInfo *info, GstClockTime time)
{
  /* Interned, as they must outlive the plan. */
  const Bo1PlanInfo in_use = { g_intern_string (info->algorithm),
    g_intern_string (info->cpu), NULL, info->order, info->cell_size };

  GST_OBJECT_LOCK (engine->element);
  engine->in_use = in_use;
  engine->frames++;
  engine->total_time += time;
  GST_OBJECT_UNLOCK (engine->element);
}

static GstFlowReturn
run_mapped (GstBo1Engine *engine, const Bo1Frame *in, const Bo1Frame *out,
    const Bo1Extras *extras)
{
  const GstClockTime start = gst_util_get_timestamp ();
  const Bo1Plan *plan = NULL;
  Bo1Error error;

  if (update_workspace (engine, &error) == BO1_OK &&
      update_plan (engine, &in->format, &plan, &error) == BO1_OK &&
      bo1_run (plan, engine->workspace, in, out, extras, &error) == BO1_OK) {
    if (!engine->neutral)
      count_frame (
          engine, bo1_plan_info (plan), gst_util_get_timestamp () - start);
    return GST_FLOW_OK;
  }

  if (error.status == BO1_ERROR_INTERRUPTED)
    return GST_FLOW_FLUSHING;
  if (error.status == BO1_ERROR_MEMORY)
    GST_ELEMENT_ERROR (engine->element, RESOURCE, NO_SPACE_LEFT,
        ("Cannot filter the frame: %s.", error.message), (NULL));
  else
    GST_ELEMENT_ERROR (engine->element, LIBRARY, FAILED,
        ("Cannot filter the frame: %s.", error.message), (NULL));
  return GST_FLOW_ERROR;
}

/* Seconds since the last frame, as Bo1Extras wants them. */
static double
take_elapsed (GstBo1Engine *engine, GstBuffer *buffer)
{
  /* Frames without a time all count as being at zero. */
  const GstClockTime now =
      GST_BUFFER_PTS_IS_VALID (buffer) ? GST_BUFFER_PTS (buffer) : 0;

  GST_OBJECT_LOCK (engine->element);
  const GstClockTime last = engine->last_time;
  engine->last_time = now;
  GST_OBJECT_UNLOCK (engine->element);
  return GST_CLOCK_TIME_IS_VALID (last)
      ? (double) GST_CLOCK_DIFF (last, now) / GST_SECOND
      : -1;
}

static int
find_regions (
    GstBuffer *buffer, GQuark type, Bo1Region regions[BO1_MAX_REGIONS])
{
  const GstVideoRegionOfInterestMeta *meta;
  gpointer state = NULL;
  int count = 0;

  while (count < BO1_MAX_REGIONS &&
      (meta = (gpointer) gst_buffer_iterate_meta_filtered (
           buffer, &state, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE)))
    if (type && meta->roi_type == type)
      regions[count++] = (Bo1Region){ (int) meta->x, (int) meta->y,
        (int) meta->w, (int) meta->h };
  return count;
}

GstFlowReturn
gst_bo1_engine_run (GstBo1Engine *engine, const GstVideoInfo *info,
    GstPad *sink, GstBuffer *in, GstPad *src, GstBuffer *out, Bo1Extras extras)
{
  GstFlowReturn flow = GST_FLOW_ERROR;
  Bo1Region regions[BO1_MAX_REGIONS];
  GstBo1Frame from, to;

  if (!gst_bo1_frame_map (&from, info, in, GST_MAP_READ, engine->element, sink))
    return GST_FLOW_ERROR;
  if (gst_bo1_frame_map (&to, info, out, GST_MAP_WRITE, engine->element, src)) {
    to.frame.format = from.frame.format;
    gst_bo1_copy_metas (out, in, info);
    /* From the output, where they have moved with any crop. */
    extras.n_regions = find_regions (out, engine->current.region_type, regions);
    extras.regions = regions;
    extras.elapsed = take_elapsed (engine, in);
    engine->current.guided = extras.guide != NULL;
    flow = run_mapped (engine, &from.frame, &to.frame, &extras);
    gst_bo1_frame_clear_padding (&to, info);
    gst_bo1_frame_unmap (&to);
  }
  gst_bo1_frame_unmap (&from);
  return flow;
}
