/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where a program that has not been installed finds its parts. */
#pragma once

#include <glib.h>

static inline char *
paths_beside_program (const char *name)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL),
                  *folder = g_path_get_dirname (program ? program : "/");

  return g_canonicalize_filename (name, folder);
}
