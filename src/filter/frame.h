/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral filter on whole frames: fields and iterations. An effect that
 * changes only how a plane is filtered can give it a method of its own. */
#pragma once

#include "filter/picture.h"
#include "filter/settings.h"

typedef struct {
  Bo1Settings settings;
  /* For each field. With `faces`, for each of a ladder of face widths. */
  Bo1PicturePlan (*pictures)[2];
  int sizes;
} Bo1Filter;

/* With a NULL method, the settings choose one. */
Bo1Status bo1_filter_prepare (Bo1Plan *plan, const Bo1Settings *settings,
    const Bo1Method *method, Bo1Error *error);
Bo1Status bo1_filter_run (const Bo1Call *call);

/* Its settings are a Bo1Settings. */
extern const Bo1Effect bo1_filter_effect;
