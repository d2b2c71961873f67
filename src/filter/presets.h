/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The built-in presets of the bilateral filter. */
#pragma once

#include "bilateralo1.h"

Bo1Status bo1_preset_named (
    Bo1Settings *settings, const char *name, Bo1Error *error);
