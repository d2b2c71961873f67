/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whether a frame's light is that of the frame before. */
#pragma once

#include "analysis/analysis.h"

/* `leeway` scales the change that is allowed. If it is steady, the analysis
 * gets its `drift`. */
bool bo1_is_steady (Bo1Analysis *analysis, float leeway);
