/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The squares of a scene that the detector is shown. The first holds all of it;
 * the others tile it, so that small faces are large enough in one. */
#pragma once

#include "analysis/view.h"

/* `turns` is as in Bo1Settings. */
int bo1_squares (const Bo1Scene *scene, int turns);

/* An index beyond the last goes round again. */
Bo1Pose bo1_square (const Bo1Scene *scene, int turns, int index);
