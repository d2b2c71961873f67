/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The v4l2loopback devices of the system, and who is using them. */
#include "loopbacks.h"

#include "camera.h"

#include <linux/kcmp.h>
#include <linux/videodev2.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define DEVICES "/sys/devices/virtual/video4linux"

static char *
read_text (const char *path)
{
  char *text = NULL;

  return g_file_get_contents (path, &text, NULL, NULL) ? g_strstrip (text)
                                                       : NULL;
}

/* NULL if the device has none such. */
static char *
attribute (const char *device, const char *name)
{
  g_autofree char *path = g_build_filename (DEVICES, device, name, NULL);

  return read_text (path);
}

enum {
  RANK_OWN,
  RANK_UNCLAIMED,
  RANK_NEVER
};

static int
rank_of (const char *device)
{
  static const char others[] =
      "\\bobs\\b|droidcam|iriun|scrcpy|webcamoid|akvcam|manycam|snap ?cam|"
      "camo\\b|epoccam|deepbacksub|backscrub|fake.?cam|gphoto|gopro|\\bndi\\b|"
      "broadcast|mipi|ipu[67]|relayd|streamlabs|xsplit|vdo.?ninja";
  g_autofree char *label = attribute (device, "name"),
                  *only_on_loopbacks = attribute (device, "max_openers");

  if (!label || !only_on_loopbacks)
    return RANK_NEVER;
  /* Some versions of the module keep the quotes of card_label="...". */
  g_strstrip (g_strdelimit (label, "\"", ' '));
  if (!g_ascii_strcasecmp (label, OWN_LABEL))
    return RANK_OWN;
  return g_regex_match_simple (others, label, G_REGEX_CASELESS, 0)
      ? RANK_NEVER
      : RANK_UNCLAIMED;
}

GStrv
loopbacks_list (void)
{
  g_autoptr (GDir) devices = g_dir_open (DEVICES, 0, NULL);
  GPtrArray *paths = g_ptr_array_new ();
  int ends[RANK_NEVER] = { 0 };

  for (const char *name; devices && (name = g_dir_read_name (devices));) {
    int rank = rank_of (name);
    if (rank != RANK_NEVER)
      g_ptr_array_insert (paths, ends[rank], g_strconcat ("/dev/", name, NULL));
    while (rank < RANK_NEVER)
      ends[rank++]++;
  }
  g_ptr_array_add (paths, NULL);
  return (GStrv) g_ptr_array_free (paths, FALSE);
}

char *
loopbacks_feed (const char *path)
{
  g_autofree char *device = g_path_get_basename (path),
                  *only_on_loopbacks = attribute (device, "max_openers"),
                  *format = attribute (device, "format"),
                  *state = attribute (device, "state");

  if (!only_on_loopbacks)
    return NULL;
  return format && *format ? g_strconcat (format, state, NULL) : g_strdup ("");
}

/* Each open file holds one reference to the module. */
int
loopbacks_count_open (void)
{
  g_autofree char *text = read_text ("/sys/module/v4l2loopback/refcnt");

  return text ? (int) g_ascii_strtoll (text, NULL, 10) : 0;
}

/* The number of the loopback that a link in /proc leads to, or 0. A container
 * may have the device under another name. The name is read first, because
 * stat () can hang on a network's files. */
static dev_t
loopback_behind (const char *link)
{
  g_autofree char *target = g_file_read_link (link, NULL);
  struct stat node;

  if (!target || !g_str_has_prefix (target, "/dev/video") ||
      stat (link, &node) || !S_ISCHR (node.st_mode))
    return 0;

  g_autofree char *only_on_loopbacks =
      g_strdup_printf ("/sys/dev/char/%u:%u/max_openers", major (node.st_rdev),
          minor (node.st_rdev));
  return g_file_test (only_on_loopbacks, G_FILE_TEST_EXISTS) ? node.st_rdev : 0;
}

typedef struct {
  long process, number;
} Descriptor;

/* After dup () or fork (), descriptors share one open file. Those that cannot
 * be compared are taken to do so. */
static void
add_if_distinct (GArray *descriptors, Descriptor found)
{
  for (guint i = 0; i < descriptors->len; i++) {
    const Descriptor *known = &g_array_index (descriptors, Descriptor, i);
    if (syscall (SYS_kcmp, known->process, found.process, (long) KCMP_FILE,
            known->number, found.number) <= 0)
      return;
  }
  g_array_append_val (descriptors, found);
}

/* Whether the process has the device open. Adds its other loopbacks. */
static gboolean
search_process (long process, dev_t device, GArray *elsewhere)
{
  g_autofree char *folder = g_strdup_printf ("/proc/%ld/fd", process);
  g_autoptr (GDir) files = g_dir_open (folder, 0, NULL);
  gboolean found = FALSE;

  for (const char *name; files && (name = g_dir_read_name (files));) {
    g_autofree char *link = g_build_filename (folder, name, NULL);
    const dev_t loopback = loopback_behind (link);
    if (loopback == device)
      found = TRUE;
    else if (loopback)
      add_if_distinct (
          elsewhere, (Descriptor){ process, strtol (name, NULL, 10) });
  }
  return found;
}

OpenFiles
loopbacks_find_open (int file)
{
  g_autoptr (GDir) processes = g_dir_open ("/proc", 0, NULL);
  g_autoptr (GArray) elsewhere =
      g_array_new (FALSE, FALSE, sizeof (Descriptor));
  gboolean here = FALSE;
  struct stat node;

  if (!processes || fstat (file, &node))
    return (OpenFiles){ 0 };
  for (const char *name; (name = g_dir_read_name (processes));) {
    const long id = strtol (name, NULL, 10);
    if (id > 0 && search_process (id, node.st_rdev, elsewhere))
      here |= id != getpid ();
  }
  return (OpenFiles){ here, (int) elsewhere->len };
}

/* A number that changes whenever a frame is written. */
static gsize
progress_of (int file)
{
  gsize sum = 1;

  for (guint i = 0; i < VIDEO_MAX_FRAME; i++) {
    struct v4l2_buffer buffer = { .index = i,
      .type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
      .memory = V4L2_MEMORY_MMAP };
    if (ioctl (file, VIDIOC_QUERYBUF, &buffer) < 0)
      break;
    sum += buffer.sequence + buffer.timestamp.tv_sec + buffer.timestamp.tv_usec;
  }
  return sum;
}

/* Compares with the last look at this device, or waits for a second look. */
static gboolean
is_moving (const char *device, int file)
{
  static GData *looks;
  gsize before = GPOINTER_TO_SIZE (g_datalist_get_data (&looks, device));

  if (!before) {
    before = progress_of (file);
    g_usleep (G_USEC_PER_SEC);
  }

  const gsize now = progress_of (file);
  g_datalist_set_data (&looks, device, GSIZE_TO_POINTER (now));
  return now != before;
}

/* Without exclusive_caps, version 0.12 does not say whether a device has a
 * writer, and lets a second one in. A device with a format has a writer, or
 * else only a reader that is left from the last one. */
static gboolean
has_hidden_writer (const char *path, int file)
{
  g_autofree char *real = realpath (path, NULL),
                  *device = g_path_get_basename (real ? real : path),
                  *state = attribute (device, "state"),
                  *format = attribute (device, "format");

  return !state && format && *format && is_moving (device, file);
}

const char *
loopbacks_objection (const char *path, int file)
{
  struct v4l2_capability found = { 0 };

  if (ioctl (file, VIDIOC_QUERYCAP, &found) < 0)
    return "it is not a video device";

  const gboolean loopback = g_str_equal (found.driver, "v4l2 loopback"),
                 output = (found.capabilities & V4L2_CAP_VIDEO_OUTPUT) != 0,
                 capture = (found.capabilities & V4L2_CAP_VIDEO_CAPTURE) != 0;

  if (!loopback)
    return output ? NULL : "it is not a v4l2loopback device";
  if (!output && !capture)
    return "its last writer left it unusable; reload the module v4l2loopback";
  if (!output || (capture && has_hidden_writer (path, file)))
    return "another program is writing to it";
  return NULL;
}
