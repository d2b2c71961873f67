/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the program remembers between runs. */
#pragma once

#include "mode.h"

#define MOST_LIGHT 1
#define MOST_SMOOTHING 1
#define MOST_DENOISING 2

typedef struct {
  char *device; /* a camera's id, or NULL */
  double light, smoothing, denoising;
  const Size *size;
} Settings;

/* Each bad line or value gets a warning, and the rest still count. */
Settings settings_load (void);

/* A file with lines that cannot be read is first put aside. Unknown keys and
 * comments stay. */
void settings_save (const Settings *settings);
