/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A plugin for qemu that counts the instructions which a program runs. Debian
 * does not ship qemu's header, so its few calls are declared here. */
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>

#ifndef INTERFACE_VERSION
#define INTERFACE_VERSION 1
#endif

typedef struct Block Block;

void qemu_plugin_register_vcpu_tb_trans_cb (
    uint64_t id, void (*translated) (uint64_t, Block *));
void qemu_plugin_register_vcpu_tb_exec_cb (
    Block *block, void (*run) (unsigned, void *), int flags, void *data);
void qemu_plugin_register_atexit_cb (
    uint64_t id, void (*ended) (uint64_t, void *), void *data);
size_t qemu_plugin_tb_n_insns (const Block *block);
int qemu_plugin_install (uint64_t id, const void *info, int argc, char **argv);

int qemu_plugin_version = INTERFACE_VERSION;

static atomic_ullong total;

static void
count (unsigned cpu, void *instructions)
{
  atomic_fetch_add (&total, (uintptr_t) instructions);
}

static void
watch (uint64_t id, Block *block)
{
  qemu_plugin_register_vcpu_tb_exec_cb (
      block, count, 0, (void *) qemu_plugin_tb_n_insns (block));
}

static void
report (uint64_t id, void *data)
{
  fprintf (stderr, "instructions: %llu\n", atomic_load (&total));
}

int
qemu_plugin_install (uint64_t id, const void *info, int argc, char **argv)
{
  qemu_plugin_register_vcpu_tb_trans_cb (id, watch);
  qemu_plugin_register_atexit_cb (id, report, NULL);
  return 0;
}
