/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Holds a silent connection to the daemon, which ends when that does. */
#define _DEFAULT_SOURCE /* NOLINT: for SOCK_CLOEXEC */
#include "lifeline.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* Where PipeWire's own clients look. */
static char *
socket_path (void)
{
  const char *name = g_getenv ("PIPEWIRE_REMOTE"),
             *folder = g_getenv ("PIPEWIRE_RUNTIME_DIR");

  if (name && g_path_is_absolute (name))
    return g_strdup (name);
  return g_build_filename (folder ? folder : g_get_user_runtime_dir (),
      name ? name : "pipewire-0", NULL);
}

static int
open_line (void)
{
  g_autofree char *path = socket_path ();
  struct sockaddr_un address = { .sun_family = AF_UNIX };
  const int line =
      socket (AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

  g_strlcpy (address.sun_path, path, sizeof address.sun_path);
  if (line < 0 ||
      connect (line, (struct sockaddr *) &address, sizeof address) == 0)
    return line;
  close (line);
  return -1;
}

gboolean
lifeline_is_cut (void)
{
  static struct pollfd line = { .fd = -1 };

  if (line.fd < 0)
    line.fd = open_line ();
  /* With no events asked for, only a hang-up or an error is reported. */
  if (poll (&line, 1, 0) <= 0)
    return FALSE;
  close (line.fd);
  line.fd = -1;
  return TRUE;
}
