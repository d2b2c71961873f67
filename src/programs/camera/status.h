/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What is going on, in sentences, for the terminal and the window. */
#pragma once

#include <glib.h>

typedef enum {
  STATUS_ADVICE,
  STATUS_INPUT,
  STATUS_OUTPUT,
  STATUS_PIPEWIRE,
  STATUS_LOOPBACK,
  STATUS_STAYS_ON,
  STATUS_WARNING,
  STATUS_LOGIN,
  STATUS_TOPICS
} StatusTopic;

typedef struct {
  char *sentences[STATUS_TOPICS];
} Status;

/* Takes the text, which may be NULL, and prints it if it is new. */
void status_say (Status *status, StatusTopic topic, char *text);

/* All but the advice, a line to a topic. Free the text. */
char *status_text (const Status *status);

void status_clear (Status *status);
