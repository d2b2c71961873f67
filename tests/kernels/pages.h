/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pages of memory that can be made to crash on any access. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

size_t page_size (void);

/* NULL on failure. */
void *map_pages (size_t bytes);
bool protect_pages (void *first, size_t bytes, bool forbidden);
