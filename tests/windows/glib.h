/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The little of GLib that the accuracy tests use, since Debian has no build of
 * it for MinGW. */
#pragma once

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int gboolean;
typedef unsigned guint;
typedef uint8_t guint8;
typedef uint16_t guint16;
typedef int64_t gint64;
typedef const void *gconstpointer;

#define TRUE 1
#define FALSE 0
#define G_PI 3.14159265358979323846
#define G_N_ELEMENTS(array) (sizeof (array) / sizeof *(array))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define ABS(a) ((a) < 0 ? -(a) : (a))
#define GINT_TO_POINTER(i) ((void *) (intptr_t) (i))
#define GPOINTER_TO_INT(p) ((int) (intptr_t) (p))
#define CLAMP(value, low, high) MIN (MAX (value, low), high)

#define g_malloc malloc
#define g_free free
#define g_new(Type, count) ((Type *) malloc (sizeof (Type) * (count)))
#define g_new0(Type, count) ((Type *) calloc (count, sizeof (Type)))
#define g_str_equal(a, b) (strcmp (a, b) == 0)
#define g_intern_string(text) ((text) ? _strdup (text) : NULL)
#define g_strconcat(a, b, c, end) g_strdup_printf ("%s%s%s", a, b, c)
#define g_setenv(name, value, overwrite) _putenv_s (name, value)
#define g_unsetenv(name) _putenv_s (name, "")

#define G_DEFINE_AUTOPTR_CLEANUP_FUNC(Type, release)                           \
  static inline void clean_up_##Type (Type **pointer)                          \
  {                                                                            \
    if (*pointer)                                                              \
      release (*pointer);                                                      \
  }
#define g_autoptr(Type) __attribute__ ((cleanup (clean_up_##Type))) Type *
#define g_autofree __attribute__ ((cleanup (clean_up)))

static inline void
clean_up (void *pointer)
{
  free (*(void **) pointer);
}

char *g_strdup_printf (const char *format, ...);

typedef struct {
  uint32_t state[624];
  guint next;
} GRand;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GRand, free)
GRand *g_rand_new_with_seed (unsigned seed);
double g_rand_double (GRand *rand);
#define g_rand_double_range(rand, low, high)                                   \
  ((low) + ((high) - (low)) * g_rand_double (rand))
int g_rand_int_range (GRand *rand, int low, int end);

typedef void (*GTestDataFunc) (gconstpointer data);
void g_test_add_data_func (
    const char *name, gconstpointer data, GTestDataFunc test);
void g_test_add_func (const char *name, void (*test) (void));
int g_test_run (void);
#define g_test_init(argc, argv, end) (void) 0
#define g_test_message(...) (void) (printf ("# " __VA_ARGS__), puts (""))
#define g_error(...) (g_test_message (__VA_ARGS__), exit (1))
#define g_assert_true(condition)                                               \
  ((condition) ? (void) 0                                                      \
               : g_error ("%s:%d: not %s", __FILE__, __LINE__, #condition))
#define g_assert_null(pointer) g_assert_true (!(pointer))
#define g_assert_nonnull g_assert_true
#define g_assert_cmpint(a, is, b) g_assert_true ((gint64) (a) is (gint64) (b))
#define g_assert_cmpfloat(a, is, b) g_assert_true ((double) (a) is (double) (b))
#define g_assert_cmpstr(a, is, b) g_assert_true (strcmp (a, b) is 0)
#define g_assert_cmpfloat_with_epsilon(a, b, most)                             \
  g_assert_true (fabs ((a) - (b)) < (most))
