/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A mask of people's skin, with their necks and hands, for the correction of a
 * cast. */
#pragma once

#include "light/survey.h"
#include "mask/mask.h"

/* Makes the plan's inner plan. */
Bo1Status bo1_person_plan (Bo1Plan *plan, Bo1Error *error);

Bo1Status bo1_person_reserve (const Bo1Request *request);

/* `elsewhere`, 0 to 1, is its value on the room. With `fresh`, forgets the
 * frames before. */
Bo1Status bo1_person_update (Bo1Mask *mask, const Bo1Scene *scene,
    const Bo1FaceLight *faces, float elsewhere, bool fresh);
