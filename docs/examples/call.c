/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lights, cleans and smooths raw I420 video, with the library alone.
 *
 *   cc call.c $(pkg-config --cflags --libs bilateralo1)
 *   ./a.out 1280 720 <camera.yuv >better.yuv */
#include <bilateralo1.h>

#include <stdio.h>
#include <stdlib.h>

int
main (int argc, char **argv)
{
  const int width = argc > 1 ? atoi (argv[1]) : 1280,
            height = argc > 2 ? atoi (argv[2]) : 720;
  Bo1Stage *stage = NULL;
  Bo1Frame frame;
  Bo1Error error;

  if (bo1_format_init (&frame.format, "I420", width, height, &error) ||
      bo1_stage_new (NULL, &stage, &error)) {
    fprintf (stderr, "%s\n", error.message);
    return 1;
  }

  /* The three planes lie one after the other, with no padding. */
  const size_t luma = (size_t) width * height,
               chroma = (size_t) ((width + 1) / 2) * ((height + 1) / 2);
  uint8_t *pixels = malloc (luma + 2 * chroma);

  for (int p = 0; p < 3 && pixels; p++) {
    frame.data[p] = p ? pixels + luma + (p - 1) * chroma : pixels;
    frame.stride[p] = p ? (width + 1) / 2 : width;
  }

  /* Light, smoothing and denoising. They may change before any frame. */
  Bo1Status status = bo1_stage_set (stage, 1, 0.7, 1, &error);
  while (!status && pixels && fread (pixels, luma + 2 * chroma, 1, stdin)) {
    /* In place, and a thirtieth of a second after the frame before. */
    status = bo1_stage_process (stage, &frame, &frame, 1.0 / 30, &error);
    if (!status)
      fwrite (pixels, luma + 2 * chroma, 1, stdout);
  }
  if (status || !pixels)
    fprintf (stderr, "%s\n", pixels ? error.message : "out of memory");

  const bool failed = status || !pixels || fflush (stdout) || ferror (stdout);
  bo1_stage_free (stage);
  free (pixels);
  return failed;
}
