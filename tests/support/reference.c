/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The definition of the filter, in doubles. */
#include "reference.h"

#include <math.h>

#ifndef TAP_BUDGET
#define TAP_BUDGET 4e7
#endif

typedef struct {
  const Reference *reference;
  const Plane *in, *guide;
  int radius[2];
  double *spatial[2], *range;
} Prepared;

double
range_exponential (double t)
{
  return exp (-t);
}

double
range_tukey (double t)
{
  return t * t < 5 ? pow (1 - t * t / 5, 2) : 0;
}

static double
range_at (const Prepared *p, double distance)
{
  const double t = distance * 255 / p->guide->max / p->reference->sigma_r;
  return p->reference->range ? p->reference->range (t) : exp (-t * t / 2);
}

static Prepared
prepare (const Reference *r, const Plane *in)
{
  Prepared p = { r, in, r->guides[0] ? r->guides[0] : in };

  for (int axis = 0; axis < 2; axis++) {
    const double sigma = axis && r->sigma_y ? r->sigma_y : r->sigma_x;
    p.radius[axis] = (int) (r->box ? round (sigma) : ceil (4 * sigma));
    p.spatial[axis] = g_new0 (double, p.radius[axis] + 1);
    for (int d = 0; d <= p.radius[axis]; d++)
      p.spatial[axis][d] = r->spatial ? r->spatial (d, sigma)
          : r->box                    ? 1
                                      : exp (-d * d / (2 * sigma * sigma));
  }
  p.range = g_new (double, (int) p.guide->max + 1);
  for (int d = 0; d <= p.guide->max; d++)
    p.range[d] = range_at (&p, d);
  return p;
}

static void
release (Prepared *p)
{
  g_free (p->spatial[0]);
  g_free (p->spatial[1]);
  g_free (p->range);
}

static double
range_between (const Prepared *p, size_t a, size_t b)
{
  const Plane *const *guides = p->reference->guides;
  double squared = 0;

  if (!guides[1])
    return p->range[(int) fabs (p->guide->values[a] - p->guide->values[b])];
  for (int c = 0; c < 3; c++) {
    const double difference = guides[c]->values[a] - guides[c]->values[b];
    squared += difference * difference;
  }
  return range_at (p, sqrt (squared));
}

/* The usual case of the loop below. Most of the tests' time goes here, so the
 * two sides of the pixel are summed apart, which lets the CPU overlap them. */
static void
add_plain_row (
    const Prepared *p, int x, int y, int v, double *sum, double *total)
{
  const double *values = &AT (p->in, x, v), *guide = &AT (p->guide, x, v);
  const double centre = AT (p->guide, x, y), down = p->spatial[1][ABS (v - y)];
  const int left = MIN (p->radius[0], x),
            right = MIN (p->radius[0], p->in->width - 1 - x);
  double sums[2] = { 0 }, totals[2] = { 0 };

#define ADD(side, distance, u)                                                 \
  do {                                                                         \
    const double weight =                                                      \
        p->spatial[0][distance] * p->range[(long) fabs (guide[u] - centre)];   \
    sums[side] += weight * values[u];                                          \
    totals[side] += weight;                                                    \
  } while (0)

  ADD (0, 0, 0);
  for (long d = 1; d <= MAX (left, right); d++) {
    if (d <= left)
      ADD (0, d, -d);
    if (d <= right)
      ADD (1, d, d);
  }
#undef ADD
  *sum += down * (sums[0] + sums[1]);
  *total += down * (totals[0] + totals[1]);
}

static double
filter_pixel (const Prepared *p, int x, int y)
{
  const Plane *in = p->in;
  const size_t width = in->width;
  const int right = MIN (x + p->radius[0], in->width - 1);
  const int bottom = MIN (y + p->radius[1], in->height - 1);
  const double blend = p->reference->blend ? p->reference->blend : 1;
  const Reference *r = p->reference;
  const gboolean hole = r->weights && AT (r->weights, x, y) == 0;
  const double scale = r->scale ? AT (r->scale, x, y) / r->scale->max : 1;
  double sum = 0, total = 0;

  if ((hole && !r->fill) || scale == 0)
    return AT (in, x, y);
  for (int v = MAX (y - p->radius[1], 0); v <= bottom; v++) {
    if (!r->weights && !r->scale && !r->guides[1]) {
      add_plain_row (p, x, y, v, &sum, &total);
      continue;
    }
    for (int u = MAX (x - p->radius[0], 0); u <= right; u++) {
      double weight = p->spatial[0][ABS (u - x)] * p->spatial[1][ABS (v - y)];
      if (r->scale)
        weight = pow (weight, 1 / (scale * scale));
      if (!hole || r->guides[0])
        weight *= range_between (p, y * width + x, v * width + u);
      if (r->weights)
        weight *= AT (r->weights, u, v);
      sum += weight * AT (in, u, v);
      total += weight;
    }
  }
  if (total == 0)
    return AT (in, x, y);
  return AT (in, x, y) + blend * (sum / total - AT (in, x, y));
}

Plane *
reference_filter (const Reference *reference, const Plane *in)
{
  Prepared p = prepare (reference, in);
  Plane *out = plane_copy (in);

  EACH_PIXEL (out, x, y)
    AT (out, x, y) = filter_pixel (&p, x, y);
  release (&p);
  return out;
}

void
reference_psnrs (const Reference *reference, const Plane *in,
    Plane *const *outs, int count, double *psnrs)
{
  Prepared p = prepare (reference, in);
  const double taps = MIN (2.0 * p.radius[0] + 1, in->width) *
      MIN (2.0 * p.radius[1] + 1, in->height) * (reference->guides[1] ? 5 : 1);
  const int pixels = in->width * in->height;
  const int samples = (int) fmin (fmax (TAP_BUDGET / taps, 1500), pixels);
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (int n = 0; n < count; n++)
    psnrs[n] = 0;
  for (gint64 i = 0; i < samples; i++) {
    const int at = g_rand_int_range (
        rand, (int) (i * pixels / samples), (int) ((i + 1) * pixels / samples));
    const double exact = filter_pixel (&p, at % in->width, at / in->width);
    for (int n = 0; n < count; n++)
      psnrs[n] += pow (outs[n]->values[at] - exact, 2);
  }
  for (int n = 0; n < count; n++)
    psnrs[n] = psnr_of (psnrs[n] / samples, in->max);
  release (&p);
}

double
reference_psnr (const Reference *reference, const Plane *in, const Plane *out)
{
  double psnr;

  reference_psnrs (reference, in, (Plane *const[]){ (Plane *) out }, 1, &psnr);
  return psnr;
}
