/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the kernels for this CPU. */
#include "dsp/init.h"

#include <string.h>

#define INIT_PORTABLE(isa, dsp)                                                \
  do {                                                                         \
    bo1_init_boxes_##isa (dsp);                                                \
    bo1_init_clusters_##isa (dsp);                                             \
    bo1_init_convert_##isa (dsp);                                              \
    bo1_init_levels_##isa (dsp);                                               \
    bo1_init_skin_##isa (dsp);                                                 \
    bo1_init_sliding_##isa (dsp);                                              \
    bo1_init_taps_##isa (dsp);                                                 \
  } while (0)

#define INIT_VECTORS(isa, dsp)                                                 \
  do {                                                                         \
    (dsp)->name = #isa;                                                        \
    INIT_PORTABLE (isa, dsp);                                                  \
    bo1_init_blur_##isa (dsp);                                                 \
    bo1_init_cells_##isa (dsp);                                                \
    bo1_init_gaussian_##isa (dsp);                                             \
    bo1_init_median_##isa (dsp);                                               \
    bo1_init_near_##isa (dsp);                                                 \
    bo1_init_pack_##isa (dsp);                                                 \
    bo1_init_products_##isa (dsp);                                             \
    bo1_init_slice_##isa (dsp);                                                \
  } while (0)

#if BO1_HAVE_X86
static void
init_vectors (Bo1Dsp *dsp, const char *cap)
{
  if (!strcmp (cap, "neon") || !__builtin_cpu_supports ("avx2") ||
      !__builtin_cpu_supports ("fma") || !__builtin_cpu_supports ("bmi2"))
    return;
  INIT_VECTORS (avx2, dsp);

  if (!strcmp (cap, "avx2") || !__builtin_cpu_supports ("avx512bw") ||
      !__builtin_cpu_supports ("avx512dq") ||
      !__builtin_cpu_supports ("avx512vl"))
    return;
  INIT_VECTORS (avx512, dsp);
}
#elif BO1_HAVE_ARM
/* Every 64-bit ARM has NEON. */
static void
init_vectors (Bo1Dsp *dsp, const char *cap)
{
  if (*cap && strcmp (cap, "neon") != 0)
    return;
  INIT_VECTORS (neon, dsp);
}
#else
static void
init_vectors (Bo1Dsp *dsp, const char *cap)
{
}
#endif

bool
bo1_dsp_init (Bo1Dsp *dsp, const char *cap)
{
  static const char *const caps[] = { "", "c", "avx2", "avx512", "neon" };
  bool known = false;

  cap = cap ? cap : "";
  for (int i = 0; i < BO1_COUNT (caps); i++)
    known = known || !strcmp (cap, caps[i]);
  if (!known)
    return false;

  dsp->name = "c";
  INIT_PORTABLE (c, dsp);
  bo1_init_cells_c (dsp);
  bo1_init_median_c (dsp);
  bo1_init_near_c (dsp);
  bo1_init_products_c (dsp);
  bo1_init_slice_c (dsp);
  bo1_init_pack_c (dsp);
  if (!strcmp (cap, "c"))
    return true;

#if BO1_HAVE_ORC
  bo1_init_orc (dsp);
#endif
  init_vectors (dsp, cap);
  return true;
}
