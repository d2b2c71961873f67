/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the instruction set for this CPU. */
#include "dsp/tables.h"

#include <string.h>

typedef struct {
  const char *name;
  Bo1FillTables *fill;
  bool present;
} Set;

bool
bo1_dsp_knows (const char *cap)
{
  static const char *const names[] = { "", "c", "sse4.1", "avx2", "avx512",
    "neon" };
  bool known = !cap;

  for (int i = 0; i < BO1_COUNT (names); i++)
    known = known || !strcmp (cap, names[i]);
  return known;
}

bool
bo1_dsp_init (Bo1Dsp *dsp, const char *cap, Bo1Pool *pool)
{
  /* Each needs those before it. */
  const Set sets[] = {
#if BO1_HAVE_PLAIN
    { .name = "c", .fill = bo1_fill_tables_c, .present = true },
#endif
#if BO1_HAVE_X86
    { .name = "sse4.1",
        .fill = bo1_fill_tables_sse4,
        .present = __builtin_cpu_supports ("sse4.1") },
    { .name = "avx2",
        .fill = bo1_fill_tables_avx2,
        .present = __builtin_cpu_supports ("avx2") &&
            __builtin_cpu_supports ("fma") && __builtin_cpu_supports ("bmi2") },
    { .name = "avx512",
        .fill = bo1_fill_tables_avx512,
        .present = __builtin_cpu_supports ("avx512bw") &&
            __builtin_cpu_supports ("avx512dq") &&
            __builtin_cpu_supports ("avx512vl") },
#elif BO1_HAVE_ARM
    { "neon", bo1_fill_tables_neon, true },
#elif defined __wasm_simd128__
    { "wasm", bo1_fill_tables_wasm, true },
#endif
  };
  /* A cap that is another CPU's leaves plain C. */
  int last = cap && *cap ? 0 : BO1_COUNT (sets) - 1, best = 0;

  for (int i = 0; cap && i < BO1_COUNT (sets); i++)
    last = strcmp (cap, sets[i].name) ? last : i;
  while (best < last && sets[best + 1].present)
    best++;
  dsp->name = sets[best].name;
  return sets[best].fill (dsp, !cap || strcmp (cap, "c") != 0, pool);
}
