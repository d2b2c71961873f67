/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a part of a face is usually like. */
#pragma once

#include "analysis/faces/shape.h"
#include "analysis/thumbnail.h"

/* What is measured of each cell. None but the first changes with exposure. */
enum {
  BO1_BRIGHTNESS,
  BO1_REDNESS,
  BO1_BLUENESS,
  BO1_ROUGHNESS,
  BO1_TRAITS,
};

/* The brightness is R + G + B and this, which keeps noise in the dark from
 * counting as colour. Redness and blueness are R - G and B - G over it. */
#define BO1_DARKNESS 15

/* The colour that has these traits. */
static inline Bo1Color
bo1_color_of_traits (float brightness, float redness, float blueness)
{
  const float red = redness * brightness, blue = blueness * brightness,
              green = (brightness - BO1_DARKNESS - red - blue) * (1.0f / 3);

  return (Bo1Color){ green + red, green, green + blue };
}

/* A large part is judged by one cell in this many. It shares no factor with the
 * number of columns, so all of them get their turn. */
#define BO1_SPARSE 7

typedef struct {
  float usual[BO1_TRAITS];
  float spread;     /* of the colour */
  float shading[2]; /* brightness on the left and right of the grid */
} Bo1Traits;

Bo1Traits bo1_traits_of (
    const int *cells, int count, float *const traits[BO1_TRAITS]);

/* Of a square as wide as the bridge of the nose, two thirds of which lie above
 * the point. */
Bo1Traits bo1_traits_around (Bo1Point point, float *const traits[BO1_TRAITS]);
