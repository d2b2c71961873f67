/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Counts and fails allocations, by standing in for glibc's functions. */
#pragma once

#include <stddef.h>

/* Calls so far, on all threads. */
long allocations_made (void);

/* Makes aligned_alloc (), which the library takes all its tables and scratch
 * from, fail after this many more calls. -1 turns that off. */
void allocations_fail_after (long count);
