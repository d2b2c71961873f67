/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filters a noisy picture of an edge with the library alone.
 *
 *   cc library.c $(pkg-config --cflags --libs bilateralo1) */
#include <bilateralo1.h>

#include <stdio.h>

enum {
  WIDTH = 64,
  HEIGHT = 48
};

static void
print_middle (const char *name, const uint8_t *row)
{
  printf ("%s:", name);
  for (int x = WIDTH / 2 - 3; x < WIDTH / 2 + 3; x++)
    printf (" %d", row[x]);
  printf ("\n");
}

int
main (void)
{
  static uint8_t noisy[HEIGHT][WIDTH], smooth[HEIGHT][WIDTH];
  Bo1Format format;

  bo1_format_init (&format, "GRAY8", WIDTH, HEIGHT, NULL);

  const Bo1Frame in = { format, { noisy }, { WIDTH } };
  const Bo1Frame out = { format, { smooth }, { WIDTH } };
  Bo1Workspace *workspace = NULL;
  Bo1Plan *plan = NULL;
  Bo1Settings settings;
  Bo1Error error;

  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++)
      noisy[y][x] = (x < WIDTH / 2 ? 50 : 200) + ((x + y) % 2 ? 4 : -4);

  /* Make the plan and the workspace once, and run them on every frame. */
  bo1_settings_init (&settings);
  settings.sigma_s = 4;
  const bool done =
      bo1_plan_new (&format, &settings, &plan, &error) == BO1_OK &&
      bo1_workspace_new (1, NULL, NULL, &workspace, &error) == BO1_OK &&
      bo1_run (plan, workspace, &in, &out, NULL, &error) == BO1_OK;
  if (done) {
    print_middle ("before", noisy[HEIGHT / 2]);
    print_middle ("after", smooth[HEIGHT / 2]);
  } else {
    fprintf (stderr, "%s\n", error.message);
  }

  bo1_workspace_free (workspace);
  bo1_plan_free (plan);
  return !done;
}
