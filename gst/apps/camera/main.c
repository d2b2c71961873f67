/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bilateralo1-camera: offers a denoised, smoothed webcam as a virtual camera.
 */
#include "window.h"

#include <glib-unix.h>
#include <locale.h>

#define TEND_EVERY_MS 200
#define NOT_GIVEN (-G_MAXDOUBLE)

static gboolean list, no_window, version;
static char *device, *loopback;
static double smoothing = NOT_GIVEN, denoising = NOT_GIVEN;

static const GOptionEntry options[] = {
  { "list", 'l', 0, G_OPTION_ARG_NONE, &list, "List the cameras, and exit" },
  { "device", 'd', 0, G_OPTION_ARG_STRING, &device,
      "Use only this camera: its id, name or path", "CAMERA" },
  { "smoothing", 0, 0, G_OPTION_ARG_DOUBLE, &smoothing,
      "How much skin is smoothed, from 0 to 1", "AMOUNT" },
  { "denoising", 0, 0, G_OPTION_ARG_DOUBLE, &denoising,
      "How much noise is removed, from 0 to 2", "AMOUNT" },
  { "loopback", 0, 0, G_OPTION_ARG_FILENAME, &loopback,
      "The v4l2loopback device to write to, or none", "PATH" },
  { "no-window", 'n', 0, G_OPTION_ARG_NONE, &no_window,
      "Run without a window" },
  { "version", 0, 0, G_OPTION_ARG_NONE, &version,
      "Print the version, and exit" },
  { NULL },
};

static Studio studio;
static Window *window;

static gboolean
take_amount (const char *name, double given, double most, double *setting)
{
  if (given == NOT_GIVEN)
    return TRUE;
  *setting = given;
  if (given >= 0 && given <= most)
    return TRUE;
  g_printerr ("--%s must be from 0 to %g.\n", name, most);
  return FALSE;
}

static gboolean
parse_options (int argc, char **argv)
{
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;

  g_option_context_set_summary (context,
      "Denoises a webcam, smooths the skin of faces, and offers the result as "
      "a\nvirtual camera.");
  g_option_context_add_main_entries (context, options, NULL);
  if (!g_option_context_parse (context, &argc, &argv, &error) || argc > 1) {
    g_printerr ("%s%s; see --help.\n",
        error ? error->message : "Unexpected argument ", error ? "" : argv[1]);
    return FALSE;
  }
  studio.settings = settings_load ();
  if (device) {
    g_free (studio.settings.device);
    studio.settings.device = device;
    studio.insist = TRUE;
  }
  return take_amount ("smoothing", smoothing, MOST_SMOOTHING,
             &studio.settings.smoothing) &&
      take_amount (
          "denoising", denoising, MOST_DENOISING, &studio.settings.denoising);
}

static void
print_cameras (void)
{
  g_autoptr (GstDeviceMonitor) monitor = cameras_watch ();
  g_autoptr (GPtrArray) cameras = cameras_list (monitor, loopback);

  for (guint i = 0; i < cameras->len; i++) {
    const Camera *camera = cameras->pdata[i];
    g_autofree char *mode = mode_describe (camera->mode);
    g_print ("%s\t%s\t%s\n", camera->id, camera->name, mode);
  }
  if (!cameras->len)
    g_printerr ("There is no camera.\n");
  gst_device_monitor_stop (monitor);
}

/* GStreamer does not look in every prefix that this may be installed to. */
static gboolean
find_plugin (void)
{
  GstRegistry *registry = gst_registry_get ();

  if (!gst_registry_check_feature_version (
          registry, "bilateralo1denoise", 0, 2, 0))
    gst_registry_scan_path (registry, PLUGIN_DIR);
  return gst_registry_check_feature_version (
      registry, "bilateralo1denoise", 0, 2, 0);
}

static gboolean
tend (gpointer unused)
{
  studio_tend (&studio);
  if (window)
    window_update (window);
  return G_SOURCE_CONTINUE;
}

static gboolean
quit (gpointer loop)
{
  g_main_loop_quit (loop);
  /* So a second signal ends the program at once. */
  return G_SOURCE_REMOVE;
}

static int
run (void)
{
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);

  studio.outlets[OUTLET_PIPEWIRE] = outlet_new_pipewire ();
  studio.outlets[OUTLET_LOOPBACK] =
      loopback ? outlet_new_loopback (loopback) : NULL;
  window = no_window ? NULL : window_open (&studio, loop);
  tend (NULL);

  /* A window stays, to show what to install. */
  const gboolean useful = window || studio_is_offering (&studio);
  if (useful) {
    const guint timer = g_timeout_add (TEND_EVERY_MS, tend, NULL);
    g_unix_signal_add (SIGINT, quit, loop);
    g_unix_signal_add (SIGTERM, quit, loop);
    g_main_loop_run (loop);
    g_source_remove (timer);
  }
  g_clear_pointer (&window, window_close);
  studio_clear (&studio);
  return !useful;
}

int
main (int argc, char **argv)
{
  /* Amounts have a decimal point in every language. */
  (void) setlocale (LC_CTYPE, "");
  if (!parse_options (argc, argv))
    return 2;
  if (version) {
    g_print ("bilateralo1-camera " VERSION "\n");
    return 0;
  }

  gst_init (NULL, NULL);
  if (!loopback)
    loopback = outlet_find_loopback ();
  else if (g_str_equal (loopback, "none"))
    g_clear_pointer (&loopback, g_free);
  if (list) {
    print_cameras ();
    return 0;
  }
  if (!find_plugin ()) {
    g_printerr ("GStreamer cannot find the plugin bilateralo1, version 0.2 or "
                "later.\n");
    return 1;
  }
  return run ();
}
