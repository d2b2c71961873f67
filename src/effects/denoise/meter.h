/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measures the noise of a stream, and notices cuts and repeated pictures. */
#pragma once

#include "effects/denoise/estimate.h"

typedef struct {
  Bo1Noise noise[3];
  /* Of the last picture. */
  bool follows; /* it continues the scene of the one before */
  bool repeats; /* it is that one again, noise and all */

  Bo1NoiseKind kinds[3];
  /* Slow means of the first component's variance of noise, and of its `flat`.
   */
  float settled, settled_flat;
  int changes;       /* fresh pictures since the scene began */
  float seconds;     /* since the last of those */
  Bo1Probe probes[]; /* of each component in turn; see bo1_meter_size () */
} Bo1Meter;

typedef struct {
  Bo1Picture picture;
  bool first;     /* it cannot follow the last one */
  double seconds; /* since that one, or 0 if not known */
  /* What the filter remembers of the first component, as fixed values. */
  const int16_t *past;
  ptrdiff_t stride;
} Bo1Reading;

size_t bo1_meter_size (const Bo1Format *format);

Bo1Status bo1_meter_read (Bo1Meter *meter, const Bo1Reading *reading,
    Bo1Workspace *workspace, Bo1Error *error);

/* The component whose brightness tells another's noise. */
static inline int
bo1_tone_component (const Bo1Format *format, int component)
{
  return format->model == BO1_MODEL_RGB ? component : 0;
}
