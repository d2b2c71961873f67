/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bilateralo1-camera: offers a lit, denoised and smoothed webcam as a virtual
 * camera.
 */
#include "instance.h"
#include "options.h"
#include "paths.h"
#include "setup.h"
#include "window.h"

#include <glib-unix.h>
#include <locale.h>

#define TEND_EVERY_MS 200

static Studio studio;
static Window *window;
static GMainLoop *loop;

static gboolean
has_plugin (void)
{
  return gst_registry_check_feature_version (
      gst_registry_get (), "bilateralo1call", 0, 5, 0);
}

/* GStreamer does not look in every prefix that this may be installed to, nor in
 * a build folder, from which it may be started at login. */
static gboolean
find_plugin (void)
{
  g_autofree char *built =
      paths_beside_program ("../../gst/libgstbilateralo1.so");
  GstPlugin *plugin = g_file_test (built, G_FILE_TEST_EXISTS)
      ? gst_plugin_load_file (built, NULL)
      : NULL;

  gst_clear_object (&plugin);
  if (!has_plugin ())
    gst_registry_scan_path (gst_registry_get (), PLUGIN_DIR);
  return has_plugin ();
}

static void
use_loopback (const char *path)
{
  studio_set_outlet (&studio, OUTLET_LOOPBACK,
      g_strcmp0 (path, "none") ? outlet_new_loopback (path) : NULL);
}

/* What is not given stays as it is. */
static void
apply (const Options *options)
{
  Settings *settings = &studio.settings;
  const Outlet *loopback = studio.outlets[OUTLET_LOOPBACK];

  if (options->device) {
    g_free (settings->device);
    settings->device = g_strdup (options->device);
    studio.insist = TRUE;
  }
  for (int i = 0; i < N_AMOUNTS; i++)
    if (options->amounts[i] != NOT_GIVEN)
      settings->amounts[i] = options->amounts[i];
  if (options->size)
    settings->size = options->size;
  if (options->loopback &&
      !(loopback && !g_strcmp0 (loopback->place, options->loopback)))
    use_loopback (options->loopback);
  studio.always_on |= options->always_on;
  studio_adjust (&studio);
}

static void
print_cameras (const Options *options)
{
  Cameras *finder = cameras_new ();

  cameras_update (finder, options->loopback);

  g_autoptr (GPtrArray) cameras =
      cameras_list (finder, studio.settings.size, options->loopback);

  for (guint i = 0; i < cameras->len; i++) {
    const Camera *camera = cameras->pdata[i];
    g_autofree char *mode = mode_describe (camera->mode);
    g_print ("%s\t%s\t%s\n", camera->id, camera->name, mode);
  }
  if (!cameras->len)
    g_printerr ("There is no camera.\n");
  cameras_free (finder);
}

/* The words are two names of a display, either of which may be empty, and then
 * the command line. A program that began at login may know of no display. */
static void
on_later_start (char **words, gpointer unused)
{
  g_auto (Options) options = { 0 };

  if (g_strv_length (words) < 3 || !options_parse (&options, words + 2))
    return;
  apply (&options);
  for (int i = 0; i < 2 && !options.no_window && !window; i++)
    if (*words[i])
      window = window_open (&studio, loop, words[i], WINDOW_CLOSING_HIDES);
  if (window && !options.no_window)
    window_present (window);
}

/* Naming both a camera and a loopback starts a separate instance for that
 * loopback, so that several cameras can run at once. */
static InstanceRole
claim (const Options *options, char **argv)
{
  const gboolean apart = options->device && options->loopback &&
      !g_str_equal (options->loopback, "none");
  g_autofree char *device =
                      apart ? g_path_get_basename (options->loopback) : NULL,
                  *name = g_strjoin ("-", OWN_NODE, device, NULL);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  const char *displays[] = { g_getenv ("WAYLAND_DISPLAY"),
    g_getenv ("DISPLAY") };

  for (int i = 0; i < 2; i++)
    g_strv_builder_add (builder, displays[i] ? displays[i] : "");
  g_strv_builder_addv (builder, (const char **) argv);

  g_auto (GStrv) words = g_strv_builder_end (builder);
  return instance_claim (name, words, on_later_start, NULL);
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
quit (gpointer unused)
{
  g_main_loop_quit (loop);
  /* So a second signal ends the program at once. */
  return G_SOURCE_REMOVE;
}

static int
run (const Options *options)
{
  loop = g_main_loop_new (NULL, FALSE);
#ifdef HAVE_PIPEWIRE
  studio_set_outlet (&studio, OUTLET_PIPEWIRE, outlet_new_pipewire ());
#else
  g_printerr ("Warning: built without libpipewire, so it cannot offer a camera "
              "in PipeWire.\n");
#endif
  if (!options->loopback)
    use_loopback (NULL);
  if (!options->no_window)
    window = window_open (&studio, loop, NULL, WINDOW_CLOSING_QUITS);
  /* Before it offers anything, so that a signal always ends that tidily. */
  g_unix_signal_add (SIGINT, quit, NULL);
  g_unix_signal_add (SIGTERM, quit, NULL);
  tend (NULL);

  /* A window stays, to show what to install. */
  const gboolean useful =
      window || options->background || studio_is_offering (&studio);
  if (useful) {
    const guint timer = g_timeout_add (TEND_EVERY_MS, tend, NULL);
    g_main_loop_run (loop);
    g_source_remove (timer);
  }
  instance_stop_listening ();
  g_clear_pointer (&window, window_close);
  studio_clear (&studio);
  g_main_loop_unref (loop);
  return !useful;
}

int
main (int argc, char **argv)
{
  g_auto (Options) options = { 0 };

  /* Not LC_ALL, so that amounts have a decimal point in every language. */
  (void) setlocale (LC_CTYPE, "");
  if (!options_parse (&options, argv))
    return 2;
  if (options.version) {
    g_print ("bilateralo1-camera " VERSION "\n");
    return 0;
  }
  if (options.setup)
    return setup_run (options.undo);

  const InstanceRole role =
      options.list ? INSTANCE_FIRST : claim (&options, argv);
  if (role == INSTANCE_NO_ANSWER) {
    g_printerr ("It is already running, but does not answer.\n");
    return 1;
  }
  if (role == INSTANCE_HANDED_OVER) {
    g_print ("It is already running, and has been given these options.\n");
    return 0;
  }

  gst_init (NULL, NULL);
  studio.settings = settings_load ();
  apply (&options);
  if (options.list) {
    print_cameras (&options);
    return 0;
  }
  if (!find_plugin ()) {
    g_printerr ("GStreamer cannot find the plugin bilateralo1, version 0.5 or "
                "later.\n");
    return 1;
  }
  return run (&options);
}
