/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading the test pictures without libpng, from copies that the build makes.
 */
#include "photo.h"

guint8 *
photo_read (const char *name, int *width, int *height)
{
  g_autofree char *path = g_strdup_printf ("%s/%s.ppm", TEST_DATA, name);
  FILE *file = fopen (path, "rb");

  g_assert_true (file && fscanf (file, "P6 %d %d 255", width, height) == 2 &&
      fgetc (file) == '\n');

  const size_t bytes = (size_t) 3 * *width * *height;
  guint8 *rgb = g_malloc (bytes);
  g_assert_true (fread (rgb, 1, bytes, file) == bytes && !fclose (file));
  return rgb;
}
