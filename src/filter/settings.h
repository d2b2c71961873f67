/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The settings of the bilateral filter. */
#pragma once

#include "bilateralo1.h"

extern const Bo1Settings bo1_default_settings;

/* sigma-s, scaled for the reference height. */
double bo1_sigma_for (const Bo1Settings *settings, const Bo1Format *format);

Bo1Status bo1_settings_check (const Bo1Settings *settings, Bo1Error *error);
