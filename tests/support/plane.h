/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Planes of doubles, and the pictures that tests fill them with. */
#pragma once

#include <glib.h>

typedef struct {
  int width, height;
  double max; /* white */
  double values[];
} Plane;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Plane, g_free)

#define AT(plane, x, y) ((plane)->values[(size_t) (y) * (plane)->width + (x)])
#define EACH_PIXEL(plane, x, y)                                                \
  for (int y = 0; y < (plane)->height; y++)                                    \
    for (int x = 0; x < (plane)->width; x++)

/* The three photos, then the screen content. */
extern const char *const pictures[4];
#define N_PHOTOS 3

Plane *plane_new (int width, int height, double value);
/* Every `step`th row, from the first one on. */
Plane *plane_rows (const Plane *plane, int first, int step);
Plane *plane_copy (const Plane *plane);

/* A channel of a picture in tests/data, or its luma if `channel` is -1. */
Plane *plane_load (const char *name, int channel);

/* A part of a plane; it is mirrored as often as needed. */
Plane *plane_crop (
    const Plane *plane, int left, int top, int width, int height);

/* One of several kinds of hard input: noise, specks, extremes, blocks. */
Plane *plane_random (GRand *rand, int width, int height);

/* Adds Gaussian noise, then rounds and clips. */
void plane_add_noise (Plane *plane, GRand *rand, double sigma);

/* In 8-bit levels. */
double plane_largest_difference (const Plane *a, const Plane *b);
double plane_psnr (const Plane *a, const Plane *b);

double plane_mean (const Plane *plane);
double plane_deviation (const Plane *plane);

double psnr_of (double mean_square, double max);

/* Adds the test `group`/`name`, which is given the name. */
void add_case (const char *group, const char *name, GTestDataFunc test);
