/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compares a kernel of any instruction set with its C version. It needs only
 * the C library, so that it can be cross-built. */
#pragma once

#include "base/memory.h"
#include "dsp/dsp.h"

typedef enum {
  BYTES,
  WORDS,
  FLOATS,
  DOUBLES,
} Type;

/* A case draws its input from a seeded generator, so it draws the same for
 * each table that it is run on. It ends by calling expect (). */
typedef struct {
  const char *name;
  void (*run) (const Bo1Dsp *dsp);
} Case;

/* Every family has a file of cases under its name. */
#define DECLARE_CASES(family, Table) extern const Case family##_cases[];
BO1_FAMILIES (DECLARE_CASES)

int draw (int low, int high); /* both included */

/* A number of levels, and the side of a cell; often the usual ones. */
int draw_levels (void);
int draw_cell (void);

/* Values from low to high: random, or all at the ends of that range. They are
 * followed by the slack that kernels may use. */
void *draw_array (Type type, size_t count, double low, double high);

/* Samples, with no slack: going beyond them crashes. */
void *draw_samples (int depth, size_t count);

void expect (const void *values, Type type, size_t count, double tolerance);

/* Makes a call, and adds its time to that of the case. */
#define TIMED(call) (start_clock (), (call), stop_clock ())
void start_clock (void);
void stop_clock (void);
