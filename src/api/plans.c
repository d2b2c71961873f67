/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The public functions that make and free plans, and their arguments. */
#include "base/error.h"
#include "effects/effects.h"
#include "filter/frame.h"
#include "filter/presets.h"

int
bo1_version (void)
{
  return BO1_VERSION;
}

void
bo1_settings_init (Bo1Settings *settings)
{
  if (settings)
    *settings = bo1_default_settings;
}

Bo1Status
bo1_settings_init_preset (
    Bo1Settings *settings, const char *name, Bo1Error *error)
{
  if (!settings || !name)
    return bo1_fail (error, BO1_ERROR_NULL, "the %s NULL",
        settings ? "name is" : "settings are");
  return bo1_preset_named (settings, name, error);
}

Bo1Status
bo1_plan_new (const Bo1Format *format, const Bo1Settings *settings,
    Bo1Plan **plan, Bo1Error *error)
{
  return bo1_plan_for (&bo1_filter_effect, format, settings, plan, error);
}

Bo1Status
bo1_plan_new_median (
    const Bo1Format *format, int radius, Bo1Plan **plan, Bo1Error *error)
{
  const Bo1MedianSettings settings = { .radius = radius };
  return bo1_plan_for (&bo1_median_effect, format, &settings, plan, error);
}

Bo1Status
bo1_plan_new_cartoon (const Bo1Format *format, double sigma_s, double sigma_r,
    int iterations, int steps, double lines, Bo1Plan **plan, Bo1Error *error)
{
  const Bo1CartoonSettings settings = { .sigma_s = sigma_s,
    .sigma_r = sigma_r,
    .iterations = iterations,
    .steps = steps,
    .lines = lines };
  return bo1_plan_for (&bo1_cartoon_effect, format, &settings, plan, error);
}

Bo1Status
bo1_plan_new_denoise (const Bo1Format *format, double strength, double noise,
    Bo1Plan **plan, Bo1Error *error)
{
  const Bo1DenoiseSettings settings = { .strength = strength, .noise = noise };
  return bo1_plan_for (&bo1_denoise_effect, format, &settings, plan, error);
}

Bo1Status
bo1_plan_new_despecular (const Bo1Format *format, double sigma_s,
    int iterations, Bo1Plan **plan, Bo1Error *error)
{
  const Bo1DespecularSettings settings = { .sigma_s = sigma_s,
    .iterations = iterations };
  return bo1_plan_for (&bo1_despecular_effect, format, &settings, plan, error);
}

Bo1Status
bo1_plan_new_focus (const Bo1Format *format, double sigma_s, double sigma_r,
    Bo1Plan **plan, Bo1Error *error)
{
  const Bo1FocusSettings settings = { .sigma_s = sigma_s, .sigma_r = sigma_r };
  return bo1_plan_for (&bo1_focus_effect, format, &settings, plan, error);
}

const Bo1PlanInfo *
bo1_plan_info (const Bo1Plan *plan)
{
  return plan ? &plan->info : NULL;
}

void
bo1_plan_free (Bo1Plan *plan)
{
  bo1_plan_destroy (plan);
}
