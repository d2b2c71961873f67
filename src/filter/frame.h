/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bilateral filter on whole frames. An effect that changes only how a plane
 * is filtered, as the median does, can give it a method of its own. */
#pragma once

#include "filter/scale.h"
#include "filter/settings.h"

/* What is planned for one sigma-s. */
typedef struct {
  /* By whether the frame's alpha varies, then by field. */
  Bo1PicturePlan pictures[2][2];
  Bo1ScaleLayer layer; /* if the settings are `scaled` */
} Bo1Sized;

typedef struct {
  Bo1Settings settings;
  /* One; or one for each of a series of face widths, or each layer of scale.h.
   */
  Bo1Sized *sized;
  int sizes;
  Bo1PicturePlan blending[2]; /* of the mixed layers, by field */
  Bo1Error alpha_conflict;    /* why an alpha that varies cannot be taken */
} Bo1Filter;

/* With a NULL method, the settings choose one. */
Bo1Status bo1_filter_prepare (Bo1Plan *plan, const Bo1Settings *settings,
    const Bo1Method *method, Bo1Error *error);
const Bo1Sized *bo1_filter_for_face (const Bo1Filter *self, double face_width);
Bo1Status bo1_filter_run (const Bo1Request *request);

/* Its settings are a Bo1Settings. */
extern const Bo1Effect bo1_filter_effect;
