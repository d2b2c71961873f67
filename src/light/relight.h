/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Applying a correction to the pixels of a frame. */
#pragma once

#include "light/grid.h"

/* Makes room, so that the first frame to need a correction does not allocate.
 */
Bo1Status bo1_relight_reserve (const Bo1Request *request);

/* The output may be the input. */
/* With `again`, the correction is the last one, and its grid serves once more.
 */
Bo1Status bo1_relight (const Bo1GridPlan *grid, const Bo1Request *request,
    const Bo1Correction *correction, bool again);
