/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the `stats` property says. */
#include "base/stats.h"

const char *
gst_bo1_stats_blurb (const GstBo1Effect *effect)
{
  g_autofree char *blurb = g_strjoin ("; ",
      "The algorithm, order, cell-size (pixels) and instruction-set in use, "
      "the number of frames filtered and their mean-time (nanoseconds)",
      effect->figures_blurb, NULL);

  return g_intern_string (blurb);
}

void
gst_bo1_stats_count (
    GstBo1Stats *stats, const Bo1PlanInfo *info, GstClockTime time)
{
  stats->in_use = (Bo1PlanInfo){ .algorithm = g_intern_string (info->algorithm),
    .cpu = g_intern_string (info->cpu),
    .order = info->order,
    .cell_size = info->cell_size };
  stats->frames++;
  stats->total_time += time;
}

void
gst_bo1_stats_rest (GstBo1Stats *stats)
{
  *stats =
      (GstBo1Stats){ .frames = stats->frames, .total_time = stats->total_time };
}

GstStructure *
gst_bo1_stats_describe (const GstBo1Stats *stats, const GstBo1Effect *effect)
{
  const Bo1PlanInfo *in_use = &stats->in_use;
  GstStructure *fields = gst_structure_new ("application/x-bilateralo1-stats",
      "algorithm", G_TYPE_STRING,
      in_use->algorithm ? in_use->algorithm : "none", "order", G_TYPE_UINT,
      in_use->order, "cell-size", G_TYPE_UINT, in_use->cell_size,
      "instruction-set", G_TYPE_STRING, in_use->cpu ? in_use->cpu : "none",
      "frames", G_TYPE_UINT64, stats->frames, "mean-time", G_TYPE_UINT64,
      stats->total_time / MAX (stats->frames, 1), NULL);

  for (int i = 0; i < GST_BO1_MOST_FIGURES && effect->figures[i].name; i++) {
    GValue number = G_VALUE_INIT, typed = G_VALUE_INIT;
    g_value_set_double (
        g_value_init (&number, G_TYPE_DOUBLE), stats->figures[i]);
    g_value_transform (&number, g_value_init (&typed, effect->figures[i].type));
    gst_structure_take_value (fields, effect->figures[i].name, &typed);
  }
  return fields;
}
