/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The definition of the filter, in doubles. It shares no code with the
 * library. */
#pragma once

#include "plane.h"

typedef struct {
  double sigma_x, sigma_y; /* a sigma_y of 0 means sigma_x */
  double sigma_r;
  gboolean box;
  /* Optional. The range kernel at a distance in levels, over sigma_r. */
  double (*range) (double t);
  /* Optional. The spatial kernel along one axis. */
  double (*spatial) (int distance, double sigma);
  const Plane *guides[3]; /* none, one, or a whole colour */
  const Plane *weights;   /* optional; a pixel of weight 0 stays as it is */
  gboolean fill;          /* unless it is to be filled */
  const Plane *scale;     /* optional; of a Gaussian's sigmas, per pixel */
  double blend;           /* 0 means 1 */
} Reference;

double range_exponential (double t);
double range_tukey (double t);

Plane *reference_filter (const Reference *reference, const Plane *in);

/* The PSNR of `out`. Where filtering every pixel would be slow, it is taken
 * over a few thousand that are spread evenly. */
double reference_psnr (
    const Reference *reference, const Plane *in, const Plane *out);

/* The same for several results, at the cost of one. */
void reference_psnrs (const Reference *reference, const Plane *in,
    Plane *const *outs, int count, double *psnrs);
