/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each access faults, is counted, and is then let through for a single step. */
#define _GNU_SOURCE /* NOLINT: for the names of registers */
#include "watch.h"

#if defined(__linux__) && defined(__x86_64__)
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

#define TRAP_FLAG 0x100
#define FAULT_WAS_A_WRITE 2

static char *block;
static size_t block_size;
static volatile Accesses accesses;

static void
on_signal (int number, siginfo_t *info, void *context)
{
  greg_t *registers = ((ucontext_t *) context)->uc_mcontext.gregs;

  if (number == SIGTRAP) {
    mprotect (block, block_size, PROT_NONE);
    registers[REG_EFL] &= ~TRAP_FLAG;
    return;
  }
  if ((size_t) ((char *) info->si_addr - block) >= block_size)
    abort ();
  if (registers[REG_ERR] & FAULT_WAS_A_WRITE)
    accesses.writes++;
  else
    accesses.reads++;
  mprotect (block, block_size, PROT_READ | PROT_WRITE);
  registers[REG_EFL] |= TRAP_FLAG;
}

void *
watch_new (size_t size)
{
  const struct sigaction action = { .sa_sigaction = on_signal,
    .sa_flags = SA_SIGINFO };

  sigaction (SIGSEGV, &action, NULL);
  sigaction (SIGTRAP, &action, NULL);
  accesses = (Accesses){ 0 };
  block_size = size;
  block = mmap (NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return block == MAP_FAILED ? NULL : block;
}

Accesses
watch_end (void)
{
  signal (SIGSEGV, SIG_DFL);
  signal (SIGTRAP, SIG_DFL);
  munmap (block, block_size);
  return accesses;
}
#else
void *
watch_new (size_t size)
{
  return NULL;
}

Accesses
watch_end (void)
{
  return (Accesses){ 0 };
}
#endif
