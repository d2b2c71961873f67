/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One running program, by a lock and a socket in the user's runtime folder.
 * GApplication would need a session bus, which a headless system may lack. */
#include "instance.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define PATIENCE (15 * G_TIME_SPAN_SECOND)
#define LONGEST_MESSAGE 16384

static struct {
  int socket;
  guint source;
  InstanceFunc func;
} listener;

static gboolean
on_message (int file, GIOCondition condition, gpointer data)
{
  char message[LONGEST_MESSAGE];
  const gssize length = recv (file, message, sizeof message, 0);

  if (length > 0) {
    g_autoptr (GBytes) bytes = g_bytes_new (message, length);
    g_autoptr (GVariant) list = g_variant_ref_sink (g_variant_new_from_bytes (
        G_VARIANT_TYPE_BYTESTRING_ARRAY, bytes, FALSE));
    g_auto (GStrv) words = g_variant_dup_bytestring_array (list, NULL);
    listener.func (words, data);
  }
  return G_SOURCE_CONTINUE;
}

static gboolean
send_words (int file, const struct sockaddr_un *address, char **words)
{
  g_autoptr (GVariant) list = g_variant_ref_sink (
      g_variant_new_bytestring_array ((const char *const *) words, -1));

  return sendto (file, g_variant_get_data (list), g_variant_get_size (list), 0,
             (const struct sockaddr *) address, sizeof *address) >= 0;
}

InstanceRole
instance_claim (
    const char *name, char **words, InstanceFunc func, gpointer data)
{
  const char *folder = g_get_user_runtime_dir ();
  g_autofree char *path = g_build_filename (folder, name, NULL),
                  *lock_path = g_strconcat (path, ".lock", NULL);
  const gint64 deadline = g_get_monotonic_time () + PATIENCE;
  struct sockaddr_un address = { .sun_family = AF_UNIX };

  g_mkdir_with_parents (folder, 0700);
  g_strlcpy (address.sun_path, path, sizeof address.sun_path);

  /* It stays open, and so locked, until the process ends in whatever way. */
  const int lock = open (lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600),
            file =
                socket (AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

  /* The holder may not be listening yet, or no longer. */
  while (lock >= 0 && flock (lock, LOCK_EX | LOCK_NB) < 0 &&
      errno == EWOULDBLOCK) {
    if (send_words (file, &address, words))
      return INSTANCE_HANDED_OVER;
    if (g_get_monotonic_time () > deadline)
      return INSTANCE_NO_ANSWER;
    g_usleep (50 * G_TIME_SPAN_MILLISECOND);
  }
  if (lock >= 0)
    unlink (path);
  if (lock < 0 || file < 0 ||
      bind (file, (struct sockaddr *) &address, sizeof address) < 0) {
    g_printerr ("Warning: a second start will not find this one: %s: %s\n",
        path, g_strerror (errno));
    return INSTANCE_FIRST;
  }
  listener.socket = file;
  listener.func = func;
  listener.source = g_unix_fd_add (file, G_IO_IN, on_message, data);
  return INSTANCE_FIRST;
}

void
instance_stop_listening (void)
{
  if (listener.source)
    close (listener.socket);
  g_clear_handle_id (&listener.source, g_source_remove);
}
