/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sends frames through the filter in libobs, which needs a display.
 *
 *   host MODULE JOBS
 *
 * JOBS is a JSON file with an array "jobs"; see obs.py. Each job's file of
 * planes is overwritten with the result, and the filter's warning is printed.
 */
#include <obs-nix-platform.h>
#include <obs.h>
#include <util/platform.h>
#include <util/threading.h>

#include <X11/Xlib.h>
#include <stdio.h>
#include <stdlib.h>

static obs_data_t *job;
static os_event_t *arrived;

static void
require (bool done, const char *what)
{
  if (!done) {
    fprintf (stderr, "Could not %s\n", what);
    exit (1);
  }
}

static int
number (obs_data_t *data, const char *name)
{
  return (int) obs_data_get_int (data, name);
}

static void
move_planes (struct obs_source_frame *frame, bool to_file)
{
  FILE *file = fopen (obs_data_get_string (job, "file"), to_file ? "wb" : "rb");
  obs_data_array_t *planes = obs_data_get_array (job, "planes");

  require (file, "open the planes");
  for (size_t p = 0; p < obs_data_array_count (planes); p++) {
    obs_data_t *plane = obs_data_array_item (planes, p);
    const size_t bytes = number (plane, "bytes");
    for (int y = 0; y < number (plane, "rows"); y++) {
      uint8_t *row = frame->data[p] + (size_t) y * frame->linesize[p];
      require (
          to_file ? fwrite (row, bytes, 1, file) : fread (row, bytes, 1, file),
          "move a row");
    }
    obs_data_release (plane);
  }
  obs_data_array_release (planes);
  fclose (file);
}

static struct obs_source_frame *
tap (void *data, struct obs_source_frame *frame)
{
  move_planes (frame, true);
  os_event_signal (arrived);
  return frame;
}

static const char *
get_name (void *unused)
{
  return "";
}

static void *
create (obs_data_t *settings, obs_source_t *source)
{
  return source;
}

static void
destroy (void *data)
{
}

static void
start (const char *path)
{
  struct obs_video_info video = { "libobs-opengl", 60, 1, 64, 64, 64, 64,
    VIDEO_FORMAT_RGBA };
  struct obs_source_info info = { "camera", OBS_SOURCE_TYPE_INPUT,
    OBS_SOURCE_ASYNC_VIDEO, get_name, create, destroy };
  obs_module_t *module;

  obs_set_nix_platform (OBS_NIX_PLATFORM_X11_EGL);
  obs_set_nix_platform_display (XOpenDisplay (NULL));
  require (obs_startup ("en-US", NULL, NULL), "start libobs");
  require (obs_reset_video (&video) == OBS_VIDEO_SUCCESS, "start its video");
  require (obs_open_module (&module, path, "") == MODULE_SUCCESS &&
          obs_init_module (module),
      "load the module");
  obs_register_source (&info);
  info.id = "tap";
  info.type = OBS_SOURCE_TYPE_FILTER;
  info.filter_video = tap;
  obs_register_source (&info);
  os_event_init (&arrived, OS_EVENT_TYPE_AUTO);
}

static void
add_filter (obs_source_t *camera, const char *id, obs_data_t *settings)
{
  obs_source_t *filter = obs_source_create_private (id, id, settings);

  obs_source_filter_add (camera, filter);
  obs_source_release (filter);
}

/* It is saved as text and loaded again, as when OBS restarts. */
static obs_source_t *
new_camera (obs_data_t *settings)
{
  obs_source_t *first = obs_source_create_private ("camera", "camera", NULL);

  add_filter (first, "bilateralo1", settings);
  add_filter (first, "tap", NULL);

  obs_data_t *saved = obs_save_source (first),
             *read = obs_data_create_from_json (obs_data_get_json (saved));
  obs_source_t *camera = obs_load_private_source (read);
  obs_data_release (read);
  obs_data_release (saved);
  obs_source_release (first);
  obs_source_set_async_unbuffered (camera, true);
  if (number (job, "interlaced"))
    obs_source_set_deinterlace_mode (camera, OBS_DEINTERLACE_MODE_BLEND);
  obs_set_output_source (0, camera);
  return camera;
}

static void
send_frame (obs_source_t *camera)
{
  static uint64_t time;
  enum video_format format = VIDEO_FORMAT_I420;

  while (strcmp (get_video_format_name (format),
             obs_data_get_string (job, "format")) != 0)
    require (++format < 100, "find the format");

  struct obs_source_frame *made = obs_source_frame_create (
      format, number (job, "width"), number (job, "height"));
  struct obs_source_frame2 frame = { .width = made->width,
    .height = made->height,
    .timestamp = time += 33333333,
    .format = format,
    .range = number (job, "full") ? VIDEO_RANGE_FULL : VIDEO_RANGE_PARTIAL,
    .flip = number (job, "flip"),
    .trc = (uint8_t) number (job, "trc") };

  move_planes (made, false);
  memcpy (frame.data, made->data, sizeof frame.data);
  memcpy (frame.linesize, made->linesize, sizeof frame.linesize);
  video_format_get_parameters_for_format (number (job, "space"), frame.range,
      format, frame.color_matrix, frame.color_range_min, frame.color_range_max);
  obs_source_output_video2 (camera, &frame);
  require (os_event_timedwait (arrived, 60000) == 0, "get the frame back");
  obs_source_frame_destroy (made);
}

static void
print_trouble (obs_source_t *filter)
{
  obs_properties_t *properties = obs_source_properties (filter);
  obs_property_t *trouble = obs_properties_get (properties, "trouble");

  printf ("trouble: %s\n", trouble ? obs_property_description (trouble) : "");
  fflush (stdout);
  obs_properties_destroy (properties);
}

int
main (int argc, char **argv)
{
  obs_source_t *camera = NULL;

  require (argc == 3, "find MODULE and JOBS among the arguments");
  start (argv[1]);

  obs_data_t *all = obs_data_create_from_json_file (argv[2]);
  obs_data_array_t *jobs = obs_data_get_array (all, "jobs");
  for (size_t i = 0; i < obs_data_array_count (jobs); i++) {
    job = obs_data_array_item (jobs, i);
    obs_data_t *settings = obs_data_get_obj (job, "settings");
    if (!number (job, "follows")) {
      obs_source_release (camera);
      camera = new_camera (settings);
    }

    obs_source_t *filter =
        obs_source_get_filter_by_name (camera, "bilateralo1");
    if (number (job, "follows")) {
      /* The next tick applies it. */
      obs_source_update (filter, settings);
      for (uint32_t at = obs_get_total_frames ();
           obs_get_total_frames () < at + 3;)
        os_sleep_ms (5);
    }
    send_frame (camera);
    print_trouble (filter);
    obs_source_release (filter);
    obs_data_release (settings);
    obs_data_release (job);
  }
  obs_data_array_release (jobs);
  obs_data_release (all);
  obs_set_output_source (0, NULL);
  obs_source_release (camera);
  /* Sources are destroyed on another thread, which needs their types. */
  while (obs_wait_for_destroy_queue ())
    continue;
  os_event_destroy (arrived);
  obs_shutdown ();
  return 0;
}
