/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pages of memory, on Windows and elsewhere. */
#define _DEFAULT_SOURCE /* NOLINT: for MAP_ANONYMOUS */
#include "pages.h"

#ifdef _WIN32
#include <windows.h>

size_t
page_size (void)
{
  SYSTEM_INFO system;

  GetSystemInfo (&system);
  return system.dwPageSize;
}

void *
map_pages (size_t bytes)
{
  return VirtualAlloc (NULL, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

bool
protect_pages (void *first, size_t bytes, bool forbidden)
{
  DWORD before;

  return VirtualProtect (
      first, bytes, forbidden ? PAGE_NOACCESS : PAGE_READWRITE, &before);
}
#elif defined __wasm__
#include <stdlib.h>

size_t
page_size (void)
{
  return 4096;
}

void *
map_pages (size_t bytes)
{
  return aligned_alloc (page_size (), bytes);
}

/* Its memory cannot be protected. */
bool
protect_pages (void *first, size_t bytes, bool forbidden)
{
  return true;
}
#else
#include <sys/mman.h>
#include <unistd.h>

size_t
page_size (void)
{
  return sysconf (_SC_PAGESIZE);
}

void *
map_pages (size_t bytes)
{
  void *first = mmap (
      NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

  return first == MAP_FAILED ? NULL : first;
}

bool
protect_pages (void *first, size_t bytes, bool forbidden)
{
  return !mprotect (
      first, bytes, forbidden ? PROT_NONE : PROT_READ | PROT_WRITE);
}
#endif
