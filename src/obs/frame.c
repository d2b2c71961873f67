/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From OBS's frames to the library's. */
#include "frame.h"

#include <stdio.h>

/* Later versions of OBS add formats whose samples are not whole bytes. */
static const char *const names[] = {
  [VIDEO_FORMAT_I420] = "I420",
  [VIDEO_FORMAT_NV12] = "NV12",
  [VIDEO_FORMAT_YVYU] = "YVYU",
  [VIDEO_FORMAT_YUY2] = "YUY2",
  [VIDEO_FORMAT_UYVY] = "UYVY",
  [VIDEO_FORMAT_RGBA] = "RGBA",
  [VIDEO_FORMAT_BGRA] = "BGRA",
  [VIDEO_FORMAT_BGRX] = "BGRx",
  [VIDEO_FORMAT_Y800] = "GRAY8",
  [VIDEO_FORMAT_I444] = "Y444",
  [VIDEO_FORMAT_BGR3] = "BGR",
  [VIDEO_FORMAT_I422] = "Y42B",
  [VIDEO_FORMAT_I40A] = "A420",
  [VIDEO_FORMAT_I42A] = "A422",
  [VIDEO_FORMAT_YUVA] = "A444",
  [VIDEO_FORMAT_AYUV] = "VUYA",
  [VIDEO_FORMAT_I010] = "I420_10LE",
  [VIDEO_FORMAT_P010] = "P010_10LE",
  [VIDEO_FORMAT_I210] = "I422_10LE",
  [VIDEO_FORMAT_I412] = "Y444_12LE",
  [VIDEO_FORMAT_YA2L] = "A444_12LE",
};

/* OBS gives only the matrix from YUV to RGB, as four rows. What green loses of
 * each chroma, over what red or blue gains, is the ratio of their weights. */
static void
find_luma_weights (Bo1Format *format, const float matrix[16])
{
  const double red = -matrix[6] / matrix[2], blue = -matrix[5] / matrix[9];

  if (red > 0 && blue > 0) {
    format->kr = red / (1 + red + blue);
    format->kb = blue / (1 + red + blue);
  }
}

Bo1Status
bo1_obs_describe (const struct obs_source_frame *from, bool interlaced,
    Bo1Frame *frame, Bo1Frame *alpha, Bo1Error *error)
{
  const char *name = (size_t) from->format < sizeof names / sizeof *names
      ? names[from->format]
      : NULL;
  const int width = (int) from->width, height = (int) from->height;
  Bo1Format *format = &frame->format;

  if (!name) {
    snprintf (error->message, sizeof error->message,
        "it does not take this source's pixel format; choose another, such as "
        "NV12 or P010");
    return error->status = BO1_ERROR_FORMAT;
  }
  if (bo1_format_init (format, name, width, height, error))
    return error->status;
  format->scan = interlaced ? BO1_SCAN_INTERLEAVED : BO1_SCAN_PROGRESSIVE;
  format->limited_range = !from->full_range;
  format->transfer = from->trc == VIDEO_TRC_PQ ? BO1_TRANSFER_PQ
      : from->trc == VIDEO_TRC_HLG             ? BO1_TRANSFER_HLG
                                               : BO1_TRANSFER_SDR;
  if (format->model == BO1_MODEL_YUV)
    find_luma_weights (format, from->color_matrix);
  for (int plane = 0; plane < 3; plane++) {
    frame->data[plane] = from->data[plane];
    frame->stride[plane] = from->linesize[plane];
  }

  const int plane = bo1_format_init_alpha (&alpha->format, name, width, height);
  alpha->format.scan = format->scan;
  alpha->data[0] = plane < 0 ? NULL : from->data[plane];
  alpha->stride[0] = plane < 0 ? 0 : from->linesize[plane];
  return BO1_OK;
}
