/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The budget's choices, on a machine whose times are simulated. */
#include "stage/budget.h"

#include <glib.h>
#include <math.h>

#define RATE 30
#define LIMIT 16

/* Shares of the whole cost that are left at each step. */
static const float usual[] = { 1, 0.88f, 0.75f, 0.66f, 0.55f, 0.48f, 0.4f };

typedef struct {
  Bo1Budget budget;
  const float *shares;
  GRand *random;
  int frames, changes;
  float mean; /* of the last run */
} Machine;

/* Every sixth frame runs a model, and all vary by a tenth. */
static void
run_for (Machine *self, float seconds, float cost, float limit)
{
  const int count = (int) (seconds * RATE);

  self->changes = 0;
  self->mean = 0;
  for (int i = 0; i < count; i++) {
    const Bo1Budget before = self->budget;
    const float own = cost * self->shares[(int) before.shed] *
        (self->frames++ % 6 ? 0.9f : 1.5f) *
        (float) g_rand_double_range (self->random, 0.9, 1.1);
    bo1_budget_spend (&self->budget, own, 1.0f / RATE, limit);
    g_assert_cmpfloat (fabsf (self->budget.shed - before.shed), <, 0.15);
    self->changes += self->budget.step != before.step;
    self->mean += own / (float) count;
  }
}

static void
test_settles_within_the_limit (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int cost = 10; cost < 38; cost++) {
    Machine machine = { .shares = usual, .random = random };
    run_for (&machine, 6, (float) cost, LIMIT);
    run_for (&machine, 300, (float) cost, LIMIT);
    g_assert_cmpfloat (machine.mean, <, LIMIT);
    g_assert_cmpint (machine.changes, <=, 2);
    g_assert_cmpfloat (machine.mean, >, MIN (cost * 0.97, 0.7 * LIMIT));
    g_assert_cmpfloat_with_epsilon (
        machine.budget.recent, machine.mean, 0.06 * machine.mean);
  }
}

static void
test_takes_work_up_again (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Machine machine = { .shares = usual, .random = random };

  run_for (&machine, 10, 100, LIMIT);
  g_assert_cmpfloat (machine.budget.shed, ==, BO1_BUDGET_STEPS);
  run_for (&machine, 20, 9, LIMIT);
  g_assert_cmpfloat (machine.budget.shed, ==, 0);
  run_for (&machine, 10, 100, LIMIT);
  run_for (&machine, 2, 100, 0);
  g_assert_cmpfloat (machine.budget.shed, ==, 0);
}

/* The first step gains more than is believed, so taking it up always fails. */
static void
test_does_not_see_saw (void)
{
  static const float steep[] = { 1, 0.4f, 0.35f, 0.3f, 0.3f, 0.3f, 0.3f };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Machine machine = { .shares = steep, .random = random };

  run_for (&machine, 90, 18, LIMIT);
  run_for (&machine, 300, 18, LIMIT);
  g_assert_cmpint (machine.changes, <=, 10);
}

static void
test_slow_starts_and_stalls_do_not_count (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Machine machine = { .shares = usual, .random = random };

  for (int i = 0; i < 2; i++)
    bo1_budget_spend (&machine.budget, 200, 1.0f / RATE, LIMIT);
  run_for (&machine, 0.5f, 8, LIMIT);
  g_assert_cmpfloat_with_epsilon (machine.budget.recent, 8, 1);
  bo1_budget_spend (&machine.budget, 900, 1, LIMIT);
  g_assert_cmpint (machine.budget.step, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func (
      "/budget/settles-within-the-limit", test_settles_within_the_limit);
  g_test_add_func ("/budget/takes-work-up-again", test_takes_work_up_again);
  g_test_add_func ("/budget/does-not-see-saw", test_does_not_see_saw);
  g_test_add_func ("/budget/slow-starts-and-stalls-do-not-count",
      test_slow_starts_and_stalls_do_not_count);
  return g_test_run ();
}
