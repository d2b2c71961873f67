/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Common formats, by their names in GStreamer. */
#include "frame/names.h"

#include "base/error.h"
#include "frame/format.h"

#include <string.h>

/* GStreamer takes taller video for high definition. */
#define TALLEST_SD 576

/* A component is its plane, offset and step, and whether it is halved across
 * and down. */
/* clang-format off */
#define YUV BO1_MODEL_YUV
#define RGB BO1_MODEL_RGB
static const struct {
  const char *name;
  Bo1Model model;
  int depth, shift;
  Bo1Component component[3];
} formats[] = {
  { "I420", YUV, 8, 0, { { 0, 0, 1 }, { 1, 0, 1, 1, 1 }, { 2, 0, 1, 1, 1 } } },
  { "YV12", YUV, 8, 0, { { 0, 0, 1 }, { 2, 0, 1, 1, 1 }, { 1, 0, 1, 1, 1 } } },
  { "NV12", YUV, 8, 0, { { 0, 0, 1 }, { 1, 0, 2, 1, 1 }, { 1, 1, 2, 1, 1 } } },
  { "NV21", YUV, 8, 0, { { 0, 0, 1 }, { 1, 1, 2, 1, 1 }, { 1, 0, 2, 1, 1 } } },
  { "Y42B", YUV, 8, 0, { { 0, 0, 1 }, { 1, 0, 1, 1 }, { 2, 0, 1, 1 } } },
  { "Y444", YUV, 8, 0, { { 0, 0, 1 }, { 1, 0, 1 }, { 2, 0, 1 } } },
  { "YUY2", YUV, 8, 0, { { 0, 0, 2 }, { 0, 1, 4, 1 }, { 0, 3, 4, 1 } } },
  { "UYVY", YUV, 8, 0, { { 0, 1, 2 }, { 0, 0, 4, 1 }, { 0, 2, 4, 1 } } },
  { "RGBA", RGB, 8, 0, { { 0, 0, 4 }, { 0, 1, 4 }, { 0, 2, 4 } } },
  { "RGBx", RGB, 8, 0, { { 0, 0, 4 }, { 0, 1, 4 }, { 0, 2, 4 } } },
  { "BGRA", RGB, 8, 0, { { 0, 2, 4 }, { 0, 1, 4 }, { 0, 0, 4 } } },
  { "BGRx", RGB, 8, 0, { { 0, 2, 4 }, { 0, 1, 4 }, { 0, 0, 4 } } },
  { "ARGB", RGB, 8, 0, { { 0, 1, 4 }, { 0, 2, 4 }, { 0, 3, 4 } } },
  { "ABGR", RGB, 8, 0, { { 0, 3, 4 }, { 0, 2, 4 }, { 0, 1, 4 } } },
  { "RGB", RGB, 8, 0, { { 0, 0, 3 }, { 0, 1, 3 }, { 0, 2, 3 } } },
  { "BGR", RGB, 8, 0, { { 0, 2, 3 }, { 0, 1, 3 }, { 0, 0, 3 } } },
  { "GRAY8", BO1_MODEL_GRAY, 8, 0, { { 0, 0, 1 } } },
  { "GRAY16_LE", BO1_MODEL_GRAY, 16, 0, { { 0, 0, 2 } } },
  { "I420_10LE", YUV, 10, 0,
    { { 0, 0, 2 }, { 1, 0, 2, 1, 1 }, { 2, 0, 2, 1, 1 } } },
  { "P010_10LE", YUV, 10, 6,
    { { 0, 0, 2 }, { 1, 0, 4, 1, 1 }, { 1, 2, 4, 1, 1 } } },
};
/* clang-format on */

Bo1Status
bo1_format_named (
    Bo1Format *format, const char *name, int width, int height, Bo1Error *error)
{
  int i = 0;

  while (i < BO1_COUNT (formats) && strcmp (formats[i].name, name) != 0)
    i++;
  if (i == BO1_COUNT (formats))
    return bo1_fail (error, BO1_ERROR_FORMAT,
        "\"%.40s\" is not a known format, such as I420, NV12, YUY2, RGBA or "
        "BGRA",
        name);

  Bo1Format named = { .width = width,
    .height = height,
    .model = formats[i].model,
    .depth = formats[i].depth,
    .shift = formats[i].shift };

  memcpy (named.component, formats[i].component, sizeof named.component);
  named.swapped = named.depth > 8 && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
  if (named.model == BO1_MODEL_YUV) {
    named.limited_range = true;
    named.kr = height > TALLEST_SD ? 0.2126 : 0.299;
    named.kb = height > TALLEST_SD ? 0.0722 : 0.114;
  }

  const Bo1Status status = bo1_format_check (&named, "frame", error);
  if (status == BO1_OK)
    *format = named;
  return status;
}
