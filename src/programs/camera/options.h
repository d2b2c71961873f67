/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The command line. */
#pragma once

#include "settings.h"

#define NOT_GIVEN (-G_MAXDOUBLE)

typedef struct {
  gboolean list, no_window, background, always_on, setup, undo, version;
  char *device, *loopback;   /* or NULL */
  double amounts[N_AMOUNTS]; /* or NOT_GIVEN */
  const Size *size;          /* or NULL */
} Options;

/* Says what is wrong, if anything is. Clear the options in either case. */
gboolean options_parse (Options *options, char **arguments);
void options_clear (Options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Options, options_clear)
