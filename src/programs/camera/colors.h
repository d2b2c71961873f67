/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Two corrections of colour that GStreamer's elements do not make. */
#pragma once

#include <gst/gst.h>

/* Marks YUV that reaches the pad with no colorimetry as BT.601, which is what
 * webcams give at every size. GStreamer would guess BT.709 from 720p up. */
void colors_assume_webcam (GstPad *pad);

/* Recodes the 8-bit YUV that reaches the pad as BT.601 in the limited range, in
 * place; the caps stay as they are. GstVideoConverter would leave JPEG's full
 * range alone, and is up to 4 levels off when it changes the matrix. */
void colors_recode (GstPad *pad);
