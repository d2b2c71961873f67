/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The settings of the bilateral filter. */
#pragma once

#include "bilateralo1.h"

Bo1Status bo1_settings_check (const Bo1Settings *settings, Bo1Error *error);
