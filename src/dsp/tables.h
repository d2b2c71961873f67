/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* tables.c, as it is compiled for each instruction set. */
#pragma once

#include "dsp/dsp.h"

/* False if out of memory. */
typedef bool Bo1FillTables (Bo1Dsp *dsp, bool with_orc, Bo1Pool *pool);

Bo1FillTables bo1_fill_tables_c, bo1_fill_tables_sse4, bo1_fill_tables_avx2,
    bo1_fill_tables_avx512, bo1_fill_tables_neon, bo1_fill_tables_wasm;
