/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keys and values of a preset, as GStreamer or a person writes them. */
#pragma once

#include <gst/gst.h>

/* Spells a name as properties and enum values are: "Sigma_S" is "sigma-s". */
char *gst_bo1_preset_spelling (const char *name);

/* Fills `value`, which has the property's type. Returns NULL, or a new string
 * that says what is wrong with the text. */
char *gst_bo1_preset_value_read (
    GParamSpec *spec, const char *text, GValue *value);
