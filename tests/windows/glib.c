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

/* The Mersenne Twister, drawn from as GLib does, so that a seed gives the same
 * pictures on every platform. */
GRand *
g_rand_new_with_seed (unsigned seed)
{
  GRand *rand = g_new0 (GRand, 1);

  for (guint i = 0; i < G_N_ELEMENTS (rand->state); i++) {
    rand->state[i] = seed;
    seed = 1812433253u * (seed ^ seed >> 30) + i + 1;
  }
  return rand;
}

static uint32_t
draw (GRand *rand)
{
  const guint size = G_N_ELEMENTS (rand->state), i = rand->next;
  uint32_t *state = rand->state;

  rand->next = (i + 1) % size;
  uint32_t bits = (state[i] & 0x80000000u) | (state[rand->next] & 0x7fffffffu);
  bits = state[i] =
      state[(i + 397) % size] ^ bits >> 1 ^ (bits & 1) * 0x9908b0dfu;
  bits ^= bits >> 11;
  bits ^= bits << 7 & 0x9d2c5680u;
  bits ^= bits << 15 & 0xefc60000u;
  return bits ^ bits >> 18;
}

double
g_rand_double (GRand *rand)
{
  const double low = draw (rand) * 0x1p-32;

  return (low + draw (rand)) * 0x1p-32;
}

int
g_rand_int_range (GRand *rand, int low, int end)
{
  return low + (int) (draw (rand) % (guint) (end - low));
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
