/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Showing a mask in place of the picture. */
#pragma once

#include "mask/mask.h"

/* Writes the mask to the request's output, as grey. */
Bo1Status bo1_mask_show (
    const Bo1Mask *mask, const Bo1Request *request, int field);
