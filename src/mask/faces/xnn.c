/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding XNNPACK's calls. */
#include "mask/faces/xnn.h"

#include "mask/faces/faces.h"
#include "xnn_file.h"

#ifdef BO1_XNNPACK_FILE
#include <dlfcn.h>

/* It stays open, as it has state that lasts for the whole process. */
bool
bo1_xnn_open (Bo1Xnn *xnn)
{
  void *library = dlopen (BO1_XNNPACK_FILE, RTLD_LAZY | RTLD_LOCAL);
  bool found = library;

#define FIND(name)                                                             \
  xnn->name = found ? dlsym (library, "xnn_" #name) : NULL;                    \
  found = xnn->name;
  BO1_XNN_CALLS (FIND)
  return found;
}
#else
#define BO1_XNNPACK_FILE "XNNPACK"

bool
bo1_xnn_open (Bo1Xnn *xnn)
{
#define LINK(name) xnn->name = xnn_##name;
  BO1_XNN_CALLS (LINK)
  return true;
}
#endif

const char *
bo1_faces_missing (void)
{
  Bo1Xnn xnn;

  return bo1_xnn_open (&xnn) ? NULL
                             : "Could not load " BO1_XNNPACK_FILE
                               ", so faces=true acts as skin-only=true";
}
