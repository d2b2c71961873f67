/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties of an element that has a runner. */
#include "base/controls.h"

#include "base/threads.h"

enum {
  PROP_STATS = 1,
  PROP_THREADS,
  PROP_EFFECT, /* and up: the rows of the effect's table */
};

static const GstBo1Property threads_property = { "n-threads", "Threads",
  "Number of threads; 0 is one per core. The output does not depend on it",
  GST_BO1_UINT, 0, 0, GST_BO1_MAX_THREADS };

void
gst_bo1_runner_install (GObjectClass *klass, const GstBo1Effect *effect)
{
  const int default_threads = GST_BO1_DEFAULT_THREADS;
  GstBo1Settings defaults = { 0 };

  effect->set_defaults (&defaults);
  g_object_class_install_property (klass, PROP_THREADS,
      gst_bo1_property_spec (&threads_property, &default_threads));
  for (guint i = 0; effect->properties[i].name; i++)
    g_object_class_install_property (klass, PROP_EFFECT + i,
        gst_bo1_property_spec (&effect->properties[i], &defaults));
  g_object_class_install_property (klass, PROP_STATS,
      g_param_spec_boxed ("stats", "Statistics", gst_bo1_stats_blurb (effect),
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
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

void
gst_bo1_runner_get_property (GstBo1Runner *runner, guint id, GValue *value)
{
  GST_OBJECT_LOCK (runner->element);
  if (id == PROP_STATS)
    g_value_take_boxed (
        value, gst_bo1_stats_describe (&runner->stats, runner->effect));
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
