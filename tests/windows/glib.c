/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The little of GLib that the accuracy tests use. A test runs as it is added.
 */
#include "glib.h"

#include <stdarg.h>

#define LONGEST_TEXT 1024

static int tests;

char *
g_strdup_printf (const char *format, ...)
{
  char *text = malloc (LONGEST_TEXT);
  va_list arguments;

  va_start (arguments, format);
  g_assert_cmpint (
      vsnprintf (text, LONGEST_TEXT, format, arguments), <, LONGEST_TEXT);
  va_end (arguments);
  return text;
}

GRand *
g_rand_new_with_seed (unsigned seed)
{
  GRand *rand = g_new (GRand, 1);

  *rand = seed;
  return rand;
}

double
g_rand_double (GRand *rand)
{
  *rand = *rand * 6364136223846793005u + 1442695040888963407u;
  return (double) (*rand >> 11) * 0x1p-53;
}

void
g_test_add_data_func (const char *name, gconstpointer data, GTestDataFunc test)
{
  test (data);
  printf ("ok %d %s\n", ++tests, name);
}

void
g_test_add_func (const char *name, void (*test) (void))
{
  test ();
  printf ("ok %d %s\n", ++tests, name);
}

int
g_test_run (void)
{
  printf ("1..%d\n", tests);
  return 0;
}
