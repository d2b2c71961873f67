/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The command line. */
#include "options.h"

static void
add_amounts (GOptionContext *context, Options *options, GStringChunk *texts)
{
  GOptionEntry entries[N_AMOUNTS + 1] = { 0 };

  for (int i = 0; i < N_AMOUNTS; i++) {
    g_autofree char *help = g_strdup_printf ("%s, from %g to %g",
        amounts[i].meaning, amounts[i].least, amounts[i].most);

    options->amounts[i] = NOT_GIVEN;
    entries[i] = (GOptionEntry){ amounts[i].name, 0, 0, G_OPTION_ARG_DOUBLE,
      &options->amounts[i], g_string_chunk_insert (texts, help), "AMOUNT" };
  }
  g_option_context_add_main_entries (context, entries, NULL);
}

static gboolean
check_amounts (const Options *options)
{
  for (int i = 0; i < N_AMOUNTS; i++)
    if (options->amounts[i] != NOT_GIVEN &&
        !amount_allows (&amounts[i], options->amounts[i])) {
      g_printerr ("--%s must be from %g to %g.\n", amounts[i].name,
          amounts[i].least, amounts[i].most);
      return FALSE;
    }
  return TRUE;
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
  g_autoptr (GStringChunk) texts = g_string_chunk_new (256);
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) rest = g_strdupv (arguments);

  *options = (Options){ 0 };
  g_option_context_set_summary (context,
      "Corrects a webcam's light, removes its noise, smooths the skin of "
      "faces,\nand offers the result as a virtual camera.");
  add_amounts (context, options, texts);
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
  return check_amounts (options);
}

void
options_clear (Options *options)
{
  g_clear_pointer (&options->device, g_free);
  g_clear_pointer (&options->loopback, g_free);
}
