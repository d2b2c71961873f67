/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps to one running program; a later start hands its wishes to that one. */
#pragma once

#include <glib.h>

typedef void (*InstanceFunc) (char **words, gpointer data);

typedef enum {
  INSTANCE_FIRST,
  INSTANCE_HANDED_OVER,
  INSTANCE_NO_ANSWER
} InstanceRole;

/* If a program of this name is running, it is given `words`. If not, this one
 * takes the name, and its main loop calls `func` for each later start. */
InstanceRole instance_claim (
    const char *name, char **words, InstanceFunc func, gpointer data);

/* Later starts now wait for this program to end, and then take its place. */
void instance_stop_listening (void);
