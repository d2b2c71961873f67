/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measures the noise of a stream, and notices repeated pictures. */
#pragma once

#include "denoise/estimate.h"
#include "denoise/pan.h"

typedef struct {
  Bo1Noise noise[3];
  /* Of the last picture. */
  bool follows;   /* it continues the scene of the one before */
  bool repeats;   /* it is that one again, noise and all */
  bool rests;     /* its chroma was not measured */
  bool has_risen; /* its noise has, or else movement passes for noise */
  Bo1Shift pan;   /* if one was looked for and found */

  Bo1NoiseKind kinds[3];
  /* Slow means of each component's variance of noise, and of the first one's
   * `flat`.
   */
  float settled[3], settled_flat;
  int changes;       /* fresh pictures since the scene began */
  float seconds;     /* since the last of those */
  Bo1Probe probes[]; /* of each component in turn; see bo1_meter_size () */
} Bo1Meter;

typedef struct {
  Bo1Picture picture;
  bool first;           /* it cannot follow the last one */
  bool is_cut;          /* it is of another scene */
  bool luma_only;       /* chroma keeps its estimates, if it has any */
  double seconds;       /* since that one, or 0 if not known */
  const Bo1Past *pasts; /* of each component */
} Bo1Reading;

size_t bo1_meter_size (const Bo1Format *format);

Bo1Status bo1_meter_read (Bo1Meter *meter, const Bo1Reading *reading,
    Bo1Workspace *workspace, Bo1Error *error);

/* Ends the reading, once the pasts have been moved to follow the picture. */
void bo1_meter_settle (Bo1Meter *meter, const Bo1Reading *reading);

/* The component whose brightness tells another's noise. */
static inline int
bo1_tone_component (const Bo1Format *format, int component)
{
  return format->model == BO1_MODEL_RGB ? component : 0;
}
