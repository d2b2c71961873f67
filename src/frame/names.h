/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Common formats, by their names in GStreamer. */
#pragma once

#include "bilateralo1.h"

Bo1Status bo1_format_named (Bo1Format *format, const char *name, int width,
    int height, Bo1Error *error);
