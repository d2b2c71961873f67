/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling a cut to another scene from movement. */
#pragma once

#include "analysis/area.h"

/* Compares the thumbnail with the last. `activity` is how much the frames
 * before have changed, which it keeps; it starts at 0. */
bool bo1_is_cut (const Bo1Thumbnail *thumbnail, Bo1Area area, float *activity);
