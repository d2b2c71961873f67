/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the WebAssembly module exports to stage.ts. An instance holds one stage
 * and one frame. A function that can fail gives its message, or else NULL. */
#include "bilateralo1.h"

#include <stdlib.h>
#include <string.h>

#ifdef __wasm__
#define EXPORTED(name) __attribute__ ((export_name (name)))
#else
#define EXPORTED(name)
#endif

EXPORTED ("open") const char *web_open (void);
EXPORTED ("set")
const char *web_set (double light, double smoothing, double denoising);
EXPORTED ("setLight")
const char *web_set_light (double exposure, double warmth);
EXPORTED ("setBudget") const char *web_set_budget (double budget);
/* Of the last frame: faces, gain, noise, recent time and shed. */
EXPORTED ("report") const double *web_report (void);
/* Room for a frame of this many bytes, or NULL. What it held is lost. */
EXPORTED ("reserve") void *web_reserve (size_t bytes);
/* `layout` counts along `layouts`. */
EXPORTED ("describe")
const char *web_describe (int layout, int width, int height, bool full_range,
    double kr, double kb, int turns, double pixel_aspect);
EXPORTED ("place") void web_place (int plane, size_t offset, int stride);
/* In place. */
EXPORTED ("process") const char *web_process (double elapsed);

static const char *const layouts[] = { "I420", "NV12", "Y42B", "Y444", "RGBx",
  "BGRx" };

static Bo1Stage *stage;
static Bo1Frame frame;
static Bo1Error error;
static char *pixels;
static size_t room;

static const char *
outcome (Bo1Status status)
{
  return status == BO1_OK ? NULL : error.message;
}

const char *
web_open (void)
{
  return outcome (bo1_stage_new (NULL, &stage, &error));
}

const char *
web_set (double light, double smoothing, double denoising)
{
  return outcome (bo1_stage_set (stage, light, smoothing, denoising, &error));
}

const char *
web_set_light (double exposure, double warmth)
{
  return outcome (bo1_stage_set_light (stage, exposure, warmth, &error));
}

const char *
web_set_budget (double budget)
{
  return outcome (bo1_stage_set_budget (stage, budget, &error));
}

const double *
web_report (void)
{
  static double figures[5];
  Bo1StageReport report;

  bo1_stage_report (stage, &report, NULL);
  return memcpy (figures,
      (double[]){ report.faces, report.gain, report.noise, report.recent_time,
          report.shed },
      sizeof figures);
}

void *
web_reserve (size_t bytes)
{
  if (bytes > room) {
    free (pixels);
    pixels = malloc (bytes);
    room = pixels ? bytes : 0;
  }
  return pixels;
}

const char *
web_describe (int layout, int width, int height, bool full_range, double kr,
    double kb, int turns, double pixel_aspect)
{
  frame = (Bo1Frame){ 0 };
  if (bo1_format_init (&frame.format, layouts[layout], width, height, &error))
    return error.message;
  if (frame.format.model == BO1_MODEL_YUV) {
    frame.format.limited_range = !full_range;
    if (kr > 0) {
      frame.format.kr = kr;
      frame.format.kb = kb;
    }
  }
  return outcome (bo1_stage_set_geometry (stage, turns, pixel_aspect, &error));
}

void
web_place (int plane, size_t offset, int stride)
{
  frame.data[plane] = pixels + offset;
  frame.stride[plane] = stride;
}

const char *
web_process (double elapsed)
{
  return outcome (bo1_stage_process (stage, &frame, &frame, elapsed, &error));
}
