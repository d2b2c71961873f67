/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the program remembers between runs. */
#pragma once

#include <glib.h>

#define MOST_SMOOTHING 1
#define MOST_DENOISING 2

typedef struct {
  char *device; /* a camera's id, or NULL */
  double smoothing, denoising;
} Settings;

/* A damaged file gets a warning, and the defaults. */
Settings settings_load (void);

/* A damaged file is first put aside. Unknown keys and comments stay. */
void settings_save (const Settings *settings);
