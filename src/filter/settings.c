/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Defaults and limits of the settings of the bilateral filter. */
#include "filter/settings.h"

#include "algorithms/method.h"
#include "base/error.h"
#include "dsp/range.h"

#include <float.h>

/* Newer settings lie over the start of Bo1Settings.reserved. These are their
 * bytes, with padding; the rest must be zero. */
#define RESERVED_IN_USE 32

const Bo1Settings bo1_default_settings = {
  .sigma_s = 8,
  .sigma_r = 20,
  .blend = 1,
  .quality = BO1_QUALITY_BALANCED,
  .tolerance = BO1_USUAL_TOLERANCE,
  .iterations = 1,
};

double
bo1_sigma_for (const Bo1Settings *settings, const Bo1Format *format)
{
  const int height = format->height * (format->scan == BO1_SCAN_FIELD ? 2 : 1);

  if (!settings->reference_height)
    return settings->sigma_s;
  return BO1_MIN (settings->sigma_s * height / settings->reference_height, 512);
}

static Bo1Status
check_table (const float *table, Bo1Error *error)
{
  for (int i = 0; i < BO1_TABLE_SIZE; i++)
    if (!(table[0] >= FLT_MIN && table[0] <= FLT_MAX && table[i] >= 0 &&
            table[i] <= table[0]))
      return bo1_fail (error, BO1_ERROR_SETTING,
          "range_table[%d] is %g; weights must be from 0 to the first, and "
          "that above 0",
          i, table[i]);
  return BO1_OK;
}

Bo1Status
bo1_settings_check (const Bo1Settings *s, Bo1Error *error)
{
  const Bo1Limit limits[] = {
    { "sigma-s", s->sigma_s, 0, 512 },
    { "sigma-r", s->sigma_r, 0, 1000 },
    { "blend", s->blend, 0, 1 },
    { "texture", s->texture, 0, 1 },
    { "shape", s->shape, 0, 1 },
    { "pixel_aspect", s->pixel_aspect ? s->pixel_aspect : 1, 0.01, 100 },
    { "turns", s->turns, 0, 3 },
    { "holes", s->holes, 0, BO1_HOLES_FILL },
    { "algorithm", s->algorithm, 0, BO1_ALGORITHM_SEPARABLE },
    { "tolerance", s->tolerance, 0.001, 64 },
    { "quality", s->quality, 0, BO1_QUALITY_HIGH },
    { "order", s->order, 0, 4096 },
    { "subsample", s->subsample, 0, 64 },
    { "spatial-kernel", s->spatial_kernel, 0, BO1_SPATIAL_BOX },
    { "range-kernel", s->range_kernel, 0, BO1_RANGE_TUKEY },
    { "color-mode", s->color_mode, 0, BO1_COLOR_COLOR },
    { "iterations", s->iterations, 1, 10 },
    { "reference-height", s->reference_height, 0, BO1_MAX_SIZE },
  };

  if (bo1_check_limits (limits, BO1_COUNT (limits), BO1_ERROR_SETTING, error) ||
      bo1_check_reserved ((const char *) s->reserved + RESERVED_IN_USE,
          sizeof s->reserved - RESERVED_IN_USE, BO1_ERROR_SETTING, error))
    return BO1_ERROR_SETTING;
  return s->range_table ? check_table (s->range_table, error) : BO1_OK;
}
