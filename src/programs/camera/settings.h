/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the program remembers between runs. */
#pragma once

#include "amounts.h"
#include "mode.h"

typedef struct {
  char *device; /* a camera's id, or NULL */
  double amounts[N_AMOUNTS];
  const Size *size;
} Settings;

/* Each bad line or value gets a warning, and the rest still count. */
Settings settings_load (void);

/* Where the last comment in a value begins, with the spaces before it, or NULL.
 * `device` keeps its comments, since a camera's name can look like one. */
char *settings_last_comment (const char *value);

/* A file with lines that cannot be read is first kept under another name.
 * Unknown keys and comments stay. If saving fails, the file stays as it was. */
void settings_save (const Settings *settings);
