/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The command line. */
#include "options.h"

static gboolean
check_amount (const char *name, double given, double most)
{
  if (given == NOT_GIVEN || (given >= 0 && given <= most))
    return TRUE;
  g_printerr ("--%s must be from 0 to %g.\n", name, most);
  return FALSE;
}

gboolean
options_parse (Options *options, char **arguments)
{
  g_autofree char *size = NULL;
  const GOptionEntry entries[] = {
    { "list", 'l', 0, G_OPTION_ARG_NONE, &options->list,
        "List the cameras, and exit" },
    { "device", 'd', 0, G_OPTION_ARG_STRING, &options->device,
        "Use only this camera: its id, name or path", "CAMERA" },
    { "size", 0, 0, G_OPTION_ARG_STRING, &size,
        "The size of the picture: " SIZE_NAMES, "SIZE" },
    { "light", 0, 0, G_OPTION_ARG_DOUBLE, &options->light,
        "How far poor light is corrected, from 0 to 1", "AMOUNT" },
    { "smoothing", 0, 0, G_OPTION_ARG_DOUBLE, &options->smoothing,
        "How much skin is smoothed, from 0 to 1", "AMOUNT" },
    { "denoising", 0, 0, G_OPTION_ARG_DOUBLE, &options->denoising,
        "How much noise is removed, from 0 to 2", "AMOUNT" },
    { "loopback", 0, 0, G_OPTION_ARG_FILENAME, &options->loopback,
        "The v4l2loopback device to write to, or none", "PATH" },
    { "always-on", 0, 0, G_OPTION_ARG_NONE, &options->always_on,
        "Keep the webcam open while nobody watches" },
    { "no-window", 'n', 0, G_OPTION_ARG_NONE, &options->no_window,
        "Run without a window" },
    { "background", 0, 0, G_OPTION_ARG_NONE, &options->background,
        "The same, and wait if no camera can be offered yet" },
    { "setup", 0, 0, G_OPTION_ARG_NONE, &options->setup,
        "Set up v4l2loopback for good, and exit" },
    { "undo", 0, 0, G_OPTION_ARG_NONE, &options->undo,
        "With --setup, take that back" },
    { "version", 0, 0, G_OPTION_ARG_NONE, &options->version,
        "Print the version, and exit" },
    { NULL },
  };
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) rest = g_strdupv (arguments);

  *options = (Options){
    .light = NOT_GIVEN, .smoothing = NOT_GIVEN, .denoising = NOT_GIVEN
  };
  g_option_context_set_summary (context,
      "Corrects a webcam's light, removes its noise, smooths the skin of "
      "faces,\nand offers the result as a virtual camera.");
  g_option_context_add_main_entries (context, entries, NULL);
  if (!g_option_context_parse_strv (context, &rest, &error) ||
      g_strv_length (rest) > 1) {
    g_printerr ("%s%s; see --help.\n",
        error ? error->message : "Unexpected argument ", error ? "" : rest[1]);
    return FALSE;
  }
  options->no_window |= options->background;
  options->size = size_named (size);
  if (size && !options->size) {
    g_printerr ("--size must be " SIZE_NAMES ".\n");
    return FALSE;
  }
  if (options->undo && !options->setup) {
    g_printerr ("--undo goes with --setup.\n");
    return FALSE;
  }
  return check_amount ("light", options->light, MOST_LIGHT) &&
      check_amount ("smoothing", options->smoothing, MOST_SMOOTHING) &&
      check_amount ("denoising", options->denoising, MOST_DENOISING);
}

void
options_clear (Options *options)
{
  g_clear_pointer (&options->device, g_free);
  g_clear_pointer (&options->loopback, g_free);
}
