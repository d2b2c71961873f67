/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A place that frames go to: a virtual camera, or the preview. */
#pragma once

#include "mode.h"
#include "painter.h"

#include <stdatomic.h>

typedef enum {
  VIEWERS_NONE,
  VIEWERS_SOME,
  VIEWERS_UNKNOWN
} Viewers;

typedef struct Outlet Outlet;

struct Outlet {
  /* Opens it, or opens it again, and brings the fields below up to date. Call
   * this a few times a second. While it is watched, it keeps its old size. */
  void (*tend) (Outlet *outlet, const Size *size);
  /* Shows a frame, or black for NULL, without waiting for any viewer. It may
   * run beside `tend`, on one other thread at a time. */
  void (*show) (Outlet *outlet, const GstVideoFrame *frame);
  void (*free) (Outlet *outlet);

  const char *place; /* where apps find it; NULL unless they can now */
  char *remark;      /* what the user should know, in sentences, or NULL */
  _Atomic Viewers viewers;
};

/* A camera in PipeWire; see pipewire.c. */
Outlet *outlet_new_pipewire (void);

/* A v4l2loopback device; see loopback.c. With no path, it looks for one. */
Outlet *outlet_new_loopback (const char *path);

/* Takes the text, which may be NULL. */
static inline void
outlet_remark (Outlet *outlet, char *text)
{
  g_free (outlet->remark);
  outlet->remark = text;
}
