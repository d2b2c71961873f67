/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps the latest sentence on each topic of the status, and prints new
 * ones. */
#include "status.h"

#include <stdio.h>

void
status_say (Status *status, StatusTopic topic, char *text)
{
  if (text && g_strcmp0 (status->sentences[topic], text)) {
    g_print ("%s\n", text);
    (void) fflush (stdout);
  }
  g_free (status->sentences[topic]);
  status->sentences[topic] = text;
}

char *
status_text (const Status *status)
{
  GString *text = g_string_new (NULL);

  for (int i = STATUS_ADVICE + 1; i < STATUS_TOPICS; i++)
    if (status->sentences[i])
      g_string_append_printf (
          text, "%s%s", text->len ? "\n" : "", status->sentences[i]);
  return g_string_free (text, FALSE);
}

void
status_clear (Status *status)
{
  for (int i = 0; i < STATUS_TOPICS; i++)
    g_clear_pointer (&status->sentences[i], g_free);
}
