/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs every case on every instruction set of this CPU, and reports in TAP.
 * Its times are for reading only: no test depends on them. */
#define _DEFAULT_SOURCE /* NOLINT: for clock_gettime */
#include "harness.h"
#include "pages.h"

#include "dsp/cells/cells.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define SEEDS 300
#define HEAP_BYTES ((size_t) 64 << 20)
#define MOST_RESULTS (1 << 20)

static uint64_t state;
static uint8_t *heap;
static size_t heap_used;
static double wanted[MOST_RESULTS], clock_start, elapsed;
static size_t results;
static bool recording, agreed;

static double
draw_unit (void)
{
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (double) (state >> 11) * 0x1p-53;
}

int
draw (int low, int high)
{
  return low + (int) (draw_unit () * (high - low + 1));
}

int
draw_levels (void)
{
  return draw (0, 2) ? 8 * draw (1, 10) : BO1_USUAL_LEVELS;
}

int
draw_cell (void)
{
  return draw (0, 1) ? draw (1, 20) : 4 << draw (0, 4);
}

/* Memory that ends where a forbidden page begins. */
static void *
allocate (size_t bytes)
{
  const size_t page = page_size ();

  heap_used += (bytes + page - 1) / page * page + page;
  if (heap_used > HEAP_BYTES ||
      !protect_pages (heap + heap_used - page, page, true))
    abort ();
  return memset (heap + heap_used - page - bytes, 0, bytes);
}

static void *
fill (void *array, Type type, size_t count, double low, double high)
{
  const int style = draw (0, 7);

  for (size_t i = 0; i < count; i++) {
    const double unit = style == 0 ? 0
        : style == 1               ? 1
        : style == 2               ? draw (0, 1)
                                   : draw_unit ();
    const double value = low + unit * (high - low);
    if (type == BYTES)
      ((uint8_t *) array)[i] = (uint8_t) lrint (value);
    else if (type == WORDS)
      ((uint16_t *) array)[i] = (uint16_t) lrint (value);
    else if (type == FLOATS)
      ((float *) array)[i] = (float) value;
    else
      ((double *) array)[i] = value;
  }
  return array;
}

void *
draw_array (Type type, size_t count, double low, double high)
{
  uint8_t *block = allocate (BO1_ALIGN + (count << type) + BO1_SLACK);
  return fill (block + BO1_ALIGN, type, count, low, high);
}

void *
draw_samples (int depth, size_t count)
{
  const Type type = depth > 8 ? WORDS : BYTES;
  return fill (
      allocate (count << type), type, count, 0, bo1_sample_max (depth));
}

void
expect (const void *values, Type type, size_t count, double tolerance)
{
  for (size_t i = 0; i < count; i++, results++) {
    const double value = type == FLOATS ? ((const float *) values)[i]
        : type == DOUBLES               ? ((const double *) values)[i]
                          : bo1_sample (values, (int) i, type == WORDS);
    if (results >= MOST_RESULTS)
      abort ();
    if (recording) {
      wanted[results] = value;
    } else if (agreed && !(fabs (value - wanted[results]) <= tolerance)) {
      printf ("# value %zu of %zu is %.9g, not %.9g\n", i, count, value,
          wanted[results]);
      agreed = false;
    }
  }
}

static double
now (void)
{
  struct timespec time;
  clock_gettime (CLOCK_MONOTONIC, &time);
  return (double) time.tv_sec + (double) time.tv_nsec * 1e-9;
}

void
start_clock (void)
{
  clock_start = now ();
}

void
stop_clock (void)
{
  elapsed += now () - clock_start;
}

static double
run_once (const Case *test, const Bo1Dsp *dsp, int seed, bool record)
{
  if (heap_used && !protect_pages (heap, heap_used, false))
    abort ();
  heap_used = results = 0;
  state = seed;
  elapsed = 0;
  recording = record;
  draw_unit ();
  test->run (dsp);
  agreed = agreed && results > 0;
  return elapsed;
}

static bool
compare (const Case *test, const Bo1Dsp *plain, const Bo1Dsp *dsp, int number)
{
  double plain_time = 0, time = 0;
  int seed = 0;

  for (agreed = true; agreed && seed < SEEDS; seed++) {
    plain_time += run_once (test, plain, seed, true);
    time += run_once (test, dsp, seed, false);
  }
  if (agreed)
    printf ("# %.1f times as fast as C\n", plain_time / time);
  else
    printf ("# with seed %d\n", seed - 1);
  printf ("%s %d /%s/%s\n", agreed ? "ok" : "not ok", number, dsp->name,
      test->name);
  return agreed;
}

/* An argument names the one family to compare. */
int
main (int argc, char **argv)
{
  static const char *const sets[] = { "sse4.1", "avx2", "avx512", "neon",
    "wasm" };
#define LIST(family, Table) { #family, family##_cases },
  const struct {
    const char *family;
    const Case *cases;
  } lists[] = { BO1_FAMILIES (LIST) };
  static Bo1Pool pool;
  int count = 0, failures = 0;
  Bo1Dsp plain, dsp;

  heap = map_pages (HEAP_BYTES);
  if (!heap || !bo1_dsp_init (&plain, "c", &pool))
    return 1;
  for (int s = 0; s < BO1_COUNT (sets); s++) {
    if (!bo1_dsp_init (&dsp, sets[s], &pool) || strcmp (dsp.name, sets[s]) != 0)
      continue;
    for (int l = 0; l < BO1_COUNT (lists); l++)
      for (const Case *test = lists[l].cases; test->name; test++)
        if (argc < 2 || strcmp (argv[1], lists[l].family) == 0)
          failures += !compare (test, &plain, &dsp, ++count);
  }
  printf ("1..%d\n", count);
  return failures > 0 || (argc > 1 && !count);
}
