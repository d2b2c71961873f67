/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Planes of doubles, and the pictures that tests fill them with. */
#include "plane.h"

#include "photo.h"

#include <math.h>
#include <string.h>

const char *const pictures[4] = { "astronaut", "camera", "coffee", "screen" };

void
add_case (const char *group, const char *name, GTestDataFunc test)
{
  g_autofree char *path = g_strconcat (group, "/", name, NULL);
  g_test_add_data_func (path, name, test);
}

Plane *
plane_new (int width, int height, double value)
{
  Plane *plane = g_malloc (sizeof (Plane) + sizeof (double) * width * height);

  plane->width = width;
  plane->height = height;
  plane->max = 255;
  EACH_PIXEL (plane, x, y)
    AT (plane, x, y) = value;
  return plane;
}

Plane *
plane_rows (const Plane *plane, int first, int step)
{
  Plane *rows = plane_crop (
      plane, 0, 0, plane->width, (plane->height - first + step - 1) / step);

  EACH_PIXEL (rows, x, y)
    AT (rows, x, y) = AT (plane, x, step * y + first);
  return rows;
}

Plane *
plane_copy (const Plane *plane)
{
  return plane_crop (plane, 0, 0, plane->width, plane->height);
}

Plane *
plane_load (const char *name, int channel)
{
  int width, height;
  g_autofree guint8 *rgb = photo_read (name, &width, &height);
  Plane *plane = plane_new (width, height, 0);

  EACH_PIXEL (plane, x, y) {
    const guint8 *p = rgb + 3 * (y * plane->width + x);
    AT (plane, x, y) = channel >= 0
        ? p[channel]
        : round (0.299 * p[0] + 0.587 * p[1] + 0.114 * p[2]);
  }
  return plane;
}

static int
mirror (int i, int size)
{
  i %= 2 * size;
  return i < size ? i : 2 * size - 1 - i;
}

Plane *
plane_crop (const Plane *plane, int left, int top, int width, int height)
{
  Plane *part = plane_new (width, height, 0);

  part->max = plane->max;
  EACH_PIXEL (part, x, y)
    AT (part, x, y) = AT (plane, mirror (left + x, plane->width),
        mirror (top + y, plane->height));
  return part;
}

Plane *
plane_random (GRand *rand, int width, int height)
{
  const int kind = g_rand_int_range (rand, 0, 5);
  const int ground = g_rand_int_range (rand, 0, 256);
  Plane *plane = plane_new (width, height, 0);

  EACH_PIXEL (plane, x, y) {
    const int any = g_rand_int_range (rand, 0, 256);
    const gboolean speck = g_rand_int_range (rand, 0, 150) == 0;
    const int choices[] = {
      any,
      speck ? any : ground,
      any % 2 * 255,
      (speck ^ (ground % 2)) * 255,
      (ground + x / 7 * 37 + y / 5 * 91) % 248 + any % 8,
    };
    AT (plane, x, y) = choices[kind];
  }
  return plane;
}

void
plane_add_noise (Plane *plane, GRand *rand, double sigma)
{
  EACH_PIXEL (plane, x, y) {
    double radius = sqrt (-2 * log (1 - g_rand_double (rand)));
    double value = AT (plane, x, y) +
        sigma * radius * cos (2 * G_PI * g_rand_double (rand));
    AT (plane, x, y) = CLAMP (round (value), 0, plane->max);
  }
}

double
plane_largest_difference (const Plane *a, const Plane *b)
{
  double largest = 0;

  g_assert_true (a->width == b->width && a->height == b->height);
  EACH_PIXEL (a, x, y) {
    g_assert_true (isfinite (AT (a, x, y) + AT (b, x, y)));
    largest = fmax (largest, fabs (AT (a, x, y) - AT (b, x, y)));
  }
  return largest * 255 / a->max;
}

double
psnr_of (double mean_square, double max)
{
  g_assert_true (isfinite (mean_square));
  return 10 * log10 (max * max / fmax (mean_square, 1e-20));
}

double
plane_psnr (const Plane *a, const Plane *b)
{
  double sum = 0;

  EACH_PIXEL (a, x, y)
    sum += pow (AT (a, x, y) - AT (b, x, y), 2);
  return psnr_of (sum / (a->width * a->height), a->max);
}

double
plane_mean (const Plane *plane)
{
  double sum = 0;

  EACH_PIXEL (plane, x, y)
    sum += AT (plane, x, y);
  return sum / (plane->width * plane->height);
}

double
plane_deviation (const Plane *plane)
{
  const double mean = plane_mean (plane);
  double sum = 0;

  EACH_PIXEL (plane, x, y)
    sum += pow (AT (plane, x, y) - mean, 2);
  return sqrt (sum / (plane->width * plane->height));
}
