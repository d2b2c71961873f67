/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The formats that have a name, which is the one in GStreamer. The elements
 * take exactly these, and prefer the earlier ones. */
#include "base/error.h"
#include "frame/format.h"

#include <string.h>

/* GStreamer takes taller video for high definition. */
#define TALLEST_SD 576

/* A component is its plane, offset and step, and whether it is halved across
 * and down. In these layouts, a sample has `b` bytes. */
/* clang-format off */
#define PLANAR(b, x, y) { 0, 0, b }, { 1, 0, b, x, y }, { 2, 0, b, x, y }
#define PLANES(b, first, second, third) \
  { first, 0, b }, { second, 0, b }, { third, 0, b }
/* Chroma in pairs, of which Cb is sample `u`. */
#define PAIRED(b, x, y, u) { 0, 0, b }, \
  { 1, (u) * (b), 2 * (b), x, y }, { 1, (1 - (u)) * (b), 2 * (b), x, y }
/* Pixels of `n` samples. */
#define PACKED(b, n, first, second, third) { 0, (first) * (b), (n) * (b) }, \
  { 0, (second) * (b), (n) * (b) }, { 0, (third) * (b), (n) * (b) }
/* Two pixels in four bytes. */
#define SHARED(y, u, v) { 0, y, 2 }, { 0, u, 4, 1 }, { 0, v, 4, 1 }
#define GRAY BO1_MODEL_GRAY
#define RGB BO1_MODEL_RGB
#define YUV BO1_MODEL_YUV

typedef struct {
  const char *name;
  Bo1Model model;
  int depth;
  Bo1Component component[4]; /* the last is alpha, if it has a step */
  int shift;
  enum { LE, BE, NATIVE } order;
} Named;

static const Named formats[] = {
  { "I420", YUV, 8, { PLANAR (1, 1, 1) } },
  { "YV12", YUV, 8, { { 0, 0, 1 }, { 2, 0, 1, 1, 1 }, { 1, 0, 1, 1, 1 } } },
  { "NV12", YUV, 8, { PAIRED (1, 1, 1, 0) } },
  { "NV21", YUV, 8, { PAIRED (1, 1, 1, 1) } },
  { "Y42B", YUV, 8, { PLANAR (1, 1, 0) } },
  { "Y444", YUV, 8, { PLANAR (1, 0, 0) } },
  { "YUY2", YUV, 8, { SHARED (0, 1, 3) } },
  { "UYVY", YUV, 8, { SHARED (1, 0, 2) } },
  { "AYUV", YUV, 8, { PACKED (1, 4, 1, 2, 3), { 0, 0, 4 } } },
  { "RGB", RGB, 8, { PACKED (1, 3, 0, 1, 2) } },
  { "BGR", RGB, 8, { PACKED (1, 3, 2, 1, 0) } },
  { "GBR", RGB, 8, { PLANES (1, 2, 0, 1) } },
  { "RGBx", RGB, 8, { PACKED (1, 4, 0, 1, 2) } },
  { "BGRx", RGB, 8, { PACKED (1, 4, 2, 1, 0) } },
  { "xRGB", RGB, 8, { PACKED (1, 4, 1, 2, 3) } },
  { "xBGR", RGB, 8, { PACKED (1, 4, 3, 2, 1) } },
  { "RGBA", RGB, 8, { PACKED (1, 4, 0, 1, 2), { 0, 3, 4 } } },
  { "BGRA", RGB, 8, { PACKED (1, 4, 2, 1, 0), { 0, 3, 4 } } },
  { "ARGB", RGB, 8, { PACKED (1, 4, 1, 2, 3), { 0, 0, 4 } } },
  { "ABGR", RGB, 8, { PACKED (1, 4, 3, 2, 1), { 0, 0, 4 } } },
  { "I420_10LE", YUV, 10, { PLANAR (2, 1, 1) } },
  { "P010_10LE", YUV, 10, { PAIRED (2, 1, 1, 0) }, .shift = 6 },
  { "NV16", YUV, 8, { PAIRED (1, 1, 0, 0) } },
  { "NV61", YUV, 8, { PAIRED (1, 1, 0, 1) } },
  { "NV24", YUV, 8, { PAIRED (1, 0, 0, 0) } },
  { "YVYU", YUV, 8, { SHARED (0, 3, 1) } },
  { "VYUY", YUV, 8, { SHARED (1, 2, 0) } },
  { "VUYA", YUV, 8, { PACKED (1, 4, 2, 1, 0), { 0, 3, 4 } } },
  { "v308", YUV, 8, { PACKED (1, 3, 0, 1, 2) } },
  { "IYU2", YUV, 8, { PACKED (1, 3, 1, 0, 2) } },
  { "A420", YUV, 8, { PLANAR (1, 1, 1), { 3, 0, 1 } } },
  { "A422", YUV, 8, { PLANAR (1, 1, 0), { 3, 0, 1 } } },
  { "A444", YUV, 8, { PLANAR (1, 0, 0), { 3, 0, 1 } } },
  { "AV12", YUV, 8, { PAIRED (1, 1, 1, 0), { 2, 0, 1 } } },
  { "GBRA", RGB, 8, { PLANES (1, 2, 0, 1), { 3, 0, 1 } } },
  { "RGBP", RGB, 8, { PLANES (1, 0, 1, 2) } },
  { "BGRP", RGB, 8, { PLANES (1, 2, 1, 0) } },
  { "I422_10LE", YUV, 10, { PLANAR (2, 1, 0) } },
  { "Y444_10LE", YUV, 10, { PLANAR (2, 0, 0) } },
  { "I420_12LE", YUV, 12, { PLANAR (2, 1, 1) } },
  { "I422_12LE", YUV, 12, { PLANAR (2, 1, 0) } },
  { "Y444_12LE", YUV, 12, { PLANAR (2, 0, 0) } },
  { "Y444_16LE", YUV, 16, { PLANAR (2, 0, 0) } },
  { "P012_LE", YUV, 12, { PAIRED (2, 1, 1, 0) }, .shift = 4 },
  { "P016_LE", YUV, 16, { PAIRED (2, 1, 1, 0) } },
  { "A420_10LE", YUV, 10, { PLANAR (2, 1, 1), { 3, 0, 2 } } },
  { "A422_10LE", YUV, 10, { PLANAR (2, 1, 0), { 3, 0, 2 } } },
  { "A444_10LE", YUV, 10, { PLANAR (2, 0, 0), { 3, 0, 2 } } },
  { "A420_12LE", YUV, 12, { PLANAR (2, 1, 1), { 3, 0, 2 } } },
  { "A422_12LE", YUV, 12, { PLANAR (2, 1, 0), { 3, 0, 2 } } },
  { "A444_12LE", YUV, 12, { PLANAR (2, 0, 0), { 3, 0, 2 } } },
  { "A420_16LE", YUV, 16, { PLANAR (2, 1, 1), { 3, 0, 2 } } },
  { "A422_16LE", YUV, 16, { PLANAR (2, 1, 0), { 3, 0, 2 } } },
  { "A444_16LE", YUV, 16, { PLANAR (2, 0, 0), { 3, 0, 2 } } },
  { "AYUV64", YUV, 16, { PACKED (2, 4, 1, 2, 3), { 0, 0, 8 } },
    .order = NATIVE },
  { "GBR_10LE", RGB, 10, { PLANES (2, 2, 0, 1) } },
  { "GBR_12LE", RGB, 12, { PLANES (2, 2, 0, 1) } },
  { "GBR_16LE", RGB, 16, { PLANES (2, 2, 0, 1) } },
  { "GBRA_10LE", RGB, 10, { PLANES (2, 2, 0, 1), { 3, 0, 2 } } },
  { "GBRA_12LE", RGB, 12, { PLANES (2, 2, 0, 1), { 3, 0, 2 } } },
  { "ARGB64", RGB, 16, { PACKED (2, 4, 1, 2, 3), { 0, 0, 8 } },
    .order = NATIVE },
  { "ARGB64_LE", RGB, 16, { PACKED (2, 4, 1, 2, 3), { 0, 0, 8 } } },
  { "ARGB64_BE", RGB, 16, { PACKED (2, 4, 1, 2, 3), { 0, 0, 8 } },
    .order = BE },
  { "RGBA64_LE", RGB, 16, { PACKED (2, 4, 0, 1, 2), { 0, 6, 8 } } },
  { "RGBA64_BE", RGB, 16, { PACKED (2, 4, 0, 1, 2), { 0, 6, 8 } },
    .order = BE },
  { "BGRA64_LE", RGB, 16, { PACKED (2, 4, 2, 1, 0), { 0, 6, 8 } } },
  { "BGRA64_BE", RGB, 16, { PACKED (2, 4, 2, 1, 0), { 0, 6, 8 } },
    .order = BE },
  { "ABGR64_LE", RGB, 16, { PACKED (2, 4, 3, 2, 1), { 0, 0, 8 } } },
  { "ABGR64_BE", RGB, 16, { PACKED (2, 4, 3, 2, 1), { 0, 0, 8 } },
    .order = BE },
  { "GRAY8", GRAY, 8, { { 0, 0, 1 } } },
  { "GRAY16_LE", GRAY, 16, { { 0, 0, 2 } } },
  { "GRAY16_BE", GRAY, 16, { { 0, 0, 2 } }, .order = BE },
};
/* clang-format on */

const char *
bo1_format_name (int index)
{
  return index >= 0 && index < BO1_COUNT (formats) ? formats[index].name : NULL;
}

static const Named *
find (const char *name)
{
  for (int i = 0; name && i < BO1_COUNT (formats); i++)
    if (strcmp (formats[i].name, name) == 0)
      return &formats[i];
  return NULL;
}

static Bo1Format
format_of (const Named *named, int width, int height)
{
  Bo1Format format = { .width = width,
    .height = height,
    .model = named->model,
    .depth = named->depth,
    .shift = named->shift };

  memcpy (format.component, named->component, sizeof format.component);
  format.swapped = named->depth > 8 && named->order != NATIVE &&
      (named->order == BE) != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
  return format;
}

Bo1Status
bo1_format_init (
    Bo1Format *format, const char *name, int width, int height, Bo1Error *error)
{
  const Named *named = find (name);

  if (!format || !name)
    return bo1_fail (
        error, BO1_ERROR_NULL, "the %s is NULL", format ? "name" : "format");
  if (!named)
    return bo1_fail (error, BO1_ERROR_FORMAT,
        "\"%.40s\" is not a known format, such as I420, NV12, YUY2, RGBA or "
        "BGRA",
        name);

  Bo1Format made = format_of (named, width, height);
  if (made.model == BO1_MODEL_YUV) {
    made.limited_range = true;
    made.kr = height > TALLEST_SD ? 0.2126 : 0.299;
    made.kb = height > TALLEST_SD ? 0.0722 : 0.114;
  }

  const Bo1Status status = bo1_format_check (&made, "frame", error);
  if (status == BO1_OK)
    *format = made;
  return status;
}

int
bo1_format_init_alpha (
    Bo1Format *alpha, const char *name, int width, int height)
{
  const Named *named = find (name);

  if (!alpha || !named || !named->component[3].step)
    return -1;
  *alpha = format_of (named, width, height);
  alpha->model = BO1_MODEL_GRAY;
  alpha->component[0] = named->component[3];
  alpha->component[0].plane = 0;
  return named->component[3].plane;
}
