/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where things stand and what to do next, in one plain line. */
#pragma once

#include "studio.h"

#define SETUP_BUTTON "Set up for calls"

/* Whether most call apps cannot see the camera, and the set-up may help. */
gboolean advice_is_to_set_up (const Studio *studio);

const char *advice_for (const Studio *studio);
