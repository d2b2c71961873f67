/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading the pictures in tests/data. */
#include "photo.h"

#include <png.h>

guint8 *
photo_read (const char *name, int *width, int *height)
{
  g_autofree char *path = g_strdup_printf ("%s/%s.png", TEST_DATA, name);
  png_image image = { .version = PNG_IMAGE_VERSION };

  g_assert_true (png_image_begin_read_from_file (&image, path));
  image.format = PNG_FORMAT_RGB;
  guint8 *rgb = g_malloc (PNG_IMAGE_SIZE (image));
  g_assert_true (png_image_finish_read (&image, NULL, rgb, 0, NULL));
  *width = (int) image.width;
  *height = (int) image.height;
  return rgb;
}
