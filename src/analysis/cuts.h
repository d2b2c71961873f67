/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling a cut to another scene from movement. */
#pragma once

#include "analysis/area.h"

/* Compares the thumbnail with the last. `unrest` is how much the stillest part
 * of the picture has lately changed, which it keeps up to date; it starts at 0.
 */
bool bo1_is_cut (const Bo1Thumbnail *thumbnail, Bo1Area area, float *unrest);
