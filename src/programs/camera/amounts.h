/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The numbers that a user can set. */
#pragma once

#include <glib.h>

#define N_AMOUNTS 5

typedef struct {
  const char *name;  /* of the option, the key, and the element's property */
  const char *label; /* of the slider */
  const char *meaning;
  double least, most, usual;
  gboolean in_every_release;
} Amount;

/* With all of them at 0, the picture stays as it is. */
extern const Amount amounts[N_AMOUNTS];

gboolean amount_allows (const Amount *amount, double value);
