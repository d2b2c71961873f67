/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The outlet that is a v4l2loopback device. It calls write (), because v4l2sink
 * gives readers a frame size that is rounded up, and they drop such frames. */
#include "loopbacks.h"
#include "outlet.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/videodev2.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define RETRY_AFTER G_TIME_SPAN_SECOND
#define SEARCH_EVERY (2 * G_TIME_SPAN_SECOND)
/* From version 0.13 of the module: the number of readers that are streaming. */
#define EVENT_CLIENT_USAGE (V4L2_EVENT_PRIVATE_START + 0x08E00000 + 1)
/* The same event in Ubuntu's version 0.12.7. */
#define UBUNTU_CLIENT_USAGE V4L2_EVENT_PRIVATE_START

/* Stands in for those events where the module has neither. */
typedef struct {
  int inotify;    /* or -1 */
  int opens;      /* less the closes; inotify merges events, so it is a hint */
  int open_files; /* of all loopbacks, at the last look */
  Viewers found;  /* at the last look */
  gint64 next_search;
} Watch;

typedef struct {
  Outlet outlet;
  char *wanted; /* a path, or NULL for any */
  char *path;
  const Size *asked, *size; /* they differ if a reader holds the old one */
  gint64 next_try;
  gboolean has_events; /* the module reports its readers */
  Watch *watch;        /* or NULL */

  GMutex lock; /* for the rest */
  int file;
  int write_error;
  Painter painter;
  void *canvas;
  gboolean canvas_is_black;
} Loopback;

static void
write_frame (Loopback *self, const GstVideoFrame *frame)
{
  const void *pixels = frame ? painter_borrow (&self->painter, frame) : NULL;
  const gsize size = self->painter.to.size;

  if (!pixels) {
    if (frame || !self->canvas_is_black)
      painter_paint (&self->painter, frame, self->canvas);
    self->canvas_is_black = !frame;
    pixels = self->canvas;
  }

  const gssize written = write (self->file, pixels, size);
  if (written >= 0 && (gsize) written < size)
    self->write_error = EMSGSIZE;
  else if (written < 0 && errno != EAGAIN && errno != EINTR)
    self->write_error = errno;
}

static void
show (Outlet *outlet, const GstVideoFrame *frame)
{
  Loopback *self = (Loopback *) outlet;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);

  if (self->file >= 0)
    write_frame (self, frame);
}

/* NULL unless it is a format that this program writes. */
static const Size *
size_of (const struct v4l2_pix_format *format)
{
  for (const Size *size = sizes; size->name; size++)
    if (format->pixelformat == V4L2_PIX_FMT_YUV420 &&
        (int) format->width == size->width &&
        (int) format->height == size->height)
      return size;
  return NULL;
}

/* Returns why it failed, or NULL. A device keeps its format for as long as a
 * reader holds it, so `size` may come back changed. */
static const char *
set_format (int file, const Size **size)
{
  int type = V4L2_BUF_TYPE_VIDEO_OUTPUT;
  struct v4l2_format format = { .type = type,
    .fmt.pix = { .width = (*size)->width,
        .height = (*size)->height,
        .pixelformat = V4L2_PIX_FMT_YUV420,
        .field = V4L2_FIELD_NONE,
        .bytesperline = (*size)->width,
        .sizeimage = (*size)->width * (*size)->height * 3 / 2,
        .colorspace = V4L2_COLORSPACE_SRGB,
        .priv = V4L2_PIX_FMT_PRIV_MAGIC,
        .ycbcr_enc = V4L2_YCBCR_ENC_601,
        .quantization = V4L2_QUANTIZATION_LIM_RANGE } };
  struct v4l2_streamparm rate = { .type = type,
    .parm.output.timeperframe = { 1, CAMERA_RATE } };

  if (ioctl (file, VIDIOC_S_FMT, &format) < 0)
    return errno == EBUSY ? "another program is writing to it"
                          : g_strerror (errno);
  *size = size_of (&format.fmt.pix);
  if (!*size)
    return "another program holds it in a different format";

  /* Version 0.12 of the module needs this to stop others from changing the
   * format, and to take another writer after this one. Later ones refuse it. */
  ioctl (file, VIDIOC_STREAMON, &type);
  ioctl (file, VIDIOC_S_PARM, &rate);
  if (ioctl (file, VIDIOC_G_FMT, &format) < 0 ||
      size_of (&format.fmt.pix) != *size)
    return "another program changed its format";
  return NULL;
}

/* NULL unless the device is a loopback. */
static Watch *
watch_new (const char *path)
{
  g_autofree char *real = realpath (path, NULL),
                  *feed = real ? loopbacks_feed (real) : NULL;

  if (!feed)
    return NULL;

  Watch *watch = g_new0 (Watch, 1);
  /* If either call fails, the count of open files still tells. */
  watch->inotify = inotify_init1 (IN_NONBLOCK | IN_CLOEXEC);
  inotify_add_watch (watch->inotify, real, IN_OPEN | IN_CLOSE);
  return watch;
}

static void
watch_free (Watch *watch)
{
  if (watch->inotify >= 0)
    close (watch->inotify);
  g_free (watch);
}

/* Whether the device was opened or closed since the last call. */
static gboolean
watch_read_events (Watch *watch)
{
  struct inotify_event event;
  gboolean any = FALSE;

  for (; read (watch->inotify, &event, sizeof event) > 0; any = TRUE)
    if (event.mask & IN_OPEN)
      watch->opens++;
    else
      watch->opens = MAX (watch->opens - 1, 0);
  return any;
}

/* inotify misses a reader that came before it, or through a container's own
 * node, and /proc hides some processes. So nobody is watching only if every
 * open file that the kernel counts is ours, or is found on another loopback. */
static Viewers
watch_search (const Watch *watch, int file)
{
  if (watch->open_files <= 1)
    return watch->open_files == 1 ? VIEWERS_NONE : VIEWERS_UNKNOWN;

  const OpenFiles found = loopbacks_find_open (file);
  if (found.here)
    return VIEWERS_SOME;
  if (watch->open_files == 1 + found.elsewhere)
    return VIEWERS_NONE;
  return watch->opens ? VIEWERS_SOME : VIEWERS_UNKNOWN;
}

/* Apps open every device for a moment, just to list it. So a reader counts
 * from the second look that finds it. */
static Viewers
watch_look (Watch *watch, int file)
{
  const gboolean has_news = watch_read_events (watch);
  const int open_files = loopbacks_count_open ();
  const gint64 now = g_get_monotonic_time ();
  const Viewers before = watch->found;

  if (has_news || open_files != watch->open_files ||
      (before != VIEWERS_SOME && now >= watch->next_search)) {
    watch->open_files = open_files;
    watch->found = watch_search (watch, file);
    watch->next_search = now + SEARCH_EVERY;
  }
  if (watch->found == VIEWERS_NONE)
    watch->opens = 0;
  return before == VIEWERS_NONE ? VIEWERS_NONE : watch->found;
}

static void
close_device (Loopback *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);

  if (self->file >= 0)
    close (self->file);
  self->file = -1;
  self->write_error = 0;
  self->outlet.place = NULL;
  self->outlet.viewers = VIEWERS_NONE;
  g_clear_pointer (&self->watch, watch_free);
  g_clear_pointer (&self->canvas, g_free);
  g_clear_pointer (&self->path, g_free);
}

static gboolean
subscribe (int file, guint32 event)
{
  struct v4l2_event_subscription usage = { .type = event,
    .flags = V4L2_EVENT_SUB_FL_SEND_INITIAL };

  return ioctl (file, VIDIOC_SUBSCRIBE_EVENT, &usage) == 0;
}

/* Returns why it failed, or NULL. */
static const char *
open_device (Loopback *self, const char *path)
{
  const int file = open (path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
  const Size *size = self->asked;

  if (file < 0)
    return errno == EACCES ? "permission denied; join the group \"video\""
                           : g_strerror (errno);

  const char *failure = loopbacks_objection (path, file);
  if (failure || (failure = set_format (file, &size))) {
    close (file);
    return failure;
  }

  g_mutex_lock (&self->lock);
  self->file = file;
  painter_set (
      &self->painter, GST_VIDEO_FORMAT_I420, size->width, size->height);
  self->canvas = g_malloc (self->painter.to.size);
  self->canvas_is_black = FALSE;
  /* The device is no camera until it has a frame. */
  write_frame (self, NULL);
  const int error = self->write_error;
  g_mutex_unlock (&self->lock);
  if (error) {
    close_device (self);
    return g_strerror (error);
  }
  self->size = size;
  self->outlet.place = self->path = g_strdup (path);
  self->has_events = subscribe (file, EVENT_CLIENT_USAGE) ||
      subscribe (file, UBUNTU_CLIENT_USAGE);
  self->watch = self->has_events ? NULL : watch_new (path);
  return NULL;
}

static char *
describe_failure (const char *path, const char *failure)
{
  return g_strdup_printf ("Cannot write to %s: %s.", path, failure);
}

/* If none opens, the remark is about the best of them. */
static void
open_any (Loopback *self)
{
  g_auto (GStrv) paths = self->wanted
      ? g_strdupv ((char *[]){ self->wanted, NULL })
      : loopbacks_list ();
  char *remark = NULL;

  for (char **path = paths; *path && !self->path; path++) {
    const char *failure = open_device (self, *path);
    if (failure && !remark)
      remark = describe_failure (*path, failure);
  }
  outlet_remark (&self->outlet,
      remark
          ? remark
          : g_strdup ("Chrome and Zoom need a v4l2loopback device, which the "
                      "set-up makes: the window's button, or --setup."));
}

static void
count_viewers (Loopback *self)
{
  struct v4l2_event event;
  guint32 readers;

  if (!self->has_events) {
    self->outlet.viewers =
        self->watch ? watch_look (self->watch, self->file) : VIEWERS_UNKNOWN;
    return;
  }
  while (ioctl (self->file, VIDIOC_DQEVENT, &event) == 0) {
    memcpy (&readers, event.u.data, sizeof readers);
    self->outlet.viewers = readers ? VIEWERS_SOME : VIEWERS_NONE;
  }
}

/* Resizing waits until nobody reads. Where readers cannot be counted, it is
 * tried once for each size that the user chooses. */
static gboolean
may_resize (const Loopback *self, const Size *size)
{
  const Viewers viewers =
      self->watch ? self->watch->found : self->outlet.viewers;

  return size != self->size &&
      (viewers == VIEWERS_NONE ||
          (viewers == VIEWERS_UNKNOWN && size != self->asked));
}

static void
tend (Outlet *outlet, const Size *size)
{
  Loopback *self = (Loopback *) outlet;
  const gint64 now = g_get_monotonic_time ();

  g_mutex_lock (&self->lock);
  const int error = self->write_error;
  g_mutex_unlock (&self->lock);
  if (error) {
    outlet_remark (outlet, describe_failure (self->path, g_strerror (error)));
    close_device (self);
    self->next_try = now + RETRY_AFTER;
  }
  if (now >= self->next_try && (!self->path || may_resize (self, size))) {
    close_device (self);
    self->asked = size;
    open_any (self);
    self->next_try = g_get_monotonic_time () + RETRY_AFTER;
  }
  if (!self->path)
    return;
  count_viewers (self);
  outlet_remark (outlet,
      size == self->size
          ? NULL
          : g_strdup_printf ("%s stays at %s while an app holds it.%s",
                self->path, self->size->name,
                outlet->viewers == VIEWERS_UNKNOWN
                    ? " Close the app, and start this program again."
                    : ""));
}

static void
loopback_free (Outlet *outlet)
{
  Loopback *self = (Loopback *) outlet;

  /* A reader that stays is not left with the last picture. */
  show (outlet, NULL);
  close_device (self);
  painter_clear (&self->painter);
  g_mutex_clear (&self->lock);
  g_free (self->wanted);
  g_free (outlet->remark);
  g_free (self);
}

Outlet *
outlet_new_loopback (const char *path)
{
  Loopback *self = g_new0 (Loopback, 1);

  self->outlet = (Outlet){ .tend = tend, .show = show, .free = loopback_free };
  self->wanted = g_strdup (path);
  self->file = -1;
  g_mutex_init (&self->lock);
  return &self->outlet;
}
