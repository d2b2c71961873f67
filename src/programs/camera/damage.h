/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a camera's damaged frames out of the call. */
#pragma once

#include <gst/gst.h>

/* Drops the frames at this pad that are flagged as corrupted, or cut short. */
void damage_drop (GstPad *pad);
