/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filling in a Bo1Error. */
#pragma once

#include "bilateralo1.h"

/* With MinGW, `printf` would mean Microsoft's, which lacks %zu. */
#if defined __MINGW32__ && !defined __clang__
#define BO1_PRINTF gnu_printf
#else
#define BO1_PRINTF printf
#endif

/* Returns `status`, and describes it in `error` unless that is NULL. */
Bo1Status bo1_fail (Bo1Error *error, Bo1Status status, const char *format, ...)
    __attribute__ ((format (BO1_PRINTF, 3, 4)));

/* Fails with `status` unless all is zero, so that a later release can give
 * reserved fields a meaning. */
Bo1Status bo1_check_reserved (
    const void *fields, size_t size, Bo1Status status, Bo1Error *error);

/* One number to hold within limits. */
typedef struct {
  const char *name;
  double value, low, high;
} Bo1Limit;

/* Fails with `status` for the first value that is NaN or out of range. */
Bo1Status bo1_check_limits (
    const Bo1Limit *limits, int count, Bo1Status status, Bo1Error *error);
