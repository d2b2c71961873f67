/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The correction of light: its plan, and the order of its parts. */
#include "light/light.h"

#include "light/cast.h"
#include "light/relight.h"

#include <math.h>

/* Levels are about this power of light. */
#define GAMMA 2.2f

/* The tint of a `warmth` of 1, which is about that from 6500 K to 4700 K. */
#define WARMEST ((Bo1Tint){ 0.08f, -0.14f })

/* A smaller difference changes no 8-bit pixel by half a level. */
#define UNSEEN 0.002f
/* With a smaller one, no outline would show. */
#define FAINT 0.03f

/* A frame with these shares of paper may be a slide, and surely is. A person
 * who takes up these shares of the rest sits before a plain backdrop instead.
 */
#define SOME_PAPER 0.25f
#define MUCH_PAPER 0.4f
#define SMALL_PERSON 0.35f
#define LARGE_PERSON 0.5f

static const Bo1Adjustment none = { .gain = 1, .saturation = 1 };

static Bo1Status
prepare (Bo1Plan *plan, const void *settings, Bo1Error *error)
{
  bo1_grid_plan (plan->own, plan);
  return BO1_OK;
}

const Bo1Effect bo1_light_effect = { .size = sizeof (Bo1GridPlan),
  .prepare = prepare };

static Bo1Adjustment
between (Bo1Adjustment from, Bo1Adjustment to, float share)
{
  return (Bo1Adjustment){ .gain = from.gain * powf (to.gain / from.gain, share),
    .saturation = bo1_towards (from.saturation, to.saturation, share),
    .tint = { bo1_towards (from.tint.red, to.tint.red, share),
        bo1_towards (from.tint.blue, to.tint.blue, share) } };
}

static Bo1Correction
correction_with_face (const Bo1Statistics *statistics, Bo1Allowance allowance)
{
  const Bo1Cast cast = bo1_estimate_cast (statistics);
  Bo1Correction correction =
      bo1_exposure_with_face (statistics, cast.yellowness, allowance);

  bo1_correct_cast (&correction, statistics, cast);
  return correction;
}

static Bo1Correction
automatic_correction (
    const Bo1Statistics *statistics, Bo1Allowance allowance, float amount)
{
  const Bo1Correction without = bo1_exposure_without_face (statistics),
                      with = statistics->presence > 0
      ? correction_with_face (statistics, allowance)
      : without;
  const float slide =
                  bo1_ramp (statistics->shares.paper, SOME_PAPER, MUCH_PAPER),
              share = amount *
      (1 -
          slide *
              bo1_ramp (statistics->presence * statistics->shares.person /
                      (1.01f - statistics->shares.paper),
                  LARGE_PERSON, SMALL_PERSON));

  return (Bo1Correction){
    .room = between (
        none, between (without.room, with.room, statistics->presence), share),
    .person = between (none,
        between (without.person, with.person, statistics->presence), share),
    .haze = share * statistics->presence * with.haze,
    .brightest_skin = with.brightest_skin
  };
}

static void
overrule (Bo1Adjustment *adjustment, Bo1LightSettings settings)
{
  adjustment->gain *= exp2f (settings.exposure / GAMMA);
  adjustment->tint.red += settings.warmth * WARMEST.red;
  adjustment->tint.blue += settings.warmth * WARMEST.blue;
}

Bo1Status
bo1_light_decide (Bo1Light *light, const Bo1Request *request,
    Bo1LightSettings settings, bool fresh)
{
  const Bo1Analysis *analysis = request->analysis;
  const Bo1Statistics *steady = &light->filter.steady;

  if (settings.light > 0) {
    fresh = fresh || !analysis->follows;
    if (fresh || !analysis->coasts)
      bo1_measure_light (&light->measured, analysis);
    else
      bo1_temporal_drift (&light->measured, analysis->drift);
    if (fresh)
      bo1_temporal_start (&light->filter, &light->measured);
    else
      bo1_temporal_advance (
          &light->filter, &light->measured, analysis->elapsed, light->gain);
    light->allowance = steady->presence > 0
        ? bo1_allowance (steady, fresh ? BO1_ANY_ALLOWANCE : light->allowance)
        : BO1_ANY_ALLOWANCE;
    light->correction =
        automatic_correction (steady, light->allowance, settings.light);
  } else {
    light->correction = (Bo1Correction){ none, none };
  }
  light->has_grid = light->was_applied && analysis->coasts;
  light->was_applied = false;
  light->gain = light->correction.person.gain;
  overrule (&light->correction.room, settings);
  overrule (&light->correction.person, settings);
  return bo1_relight_reserve (request);
}

static float
distance (Bo1Adjustment a, Bo1Adjustment b)
{
  return fabsf (a.gain / b.gain - 1) + fabsf (a.saturation - b.saturation) / 4 +
      hypotf (a.tint.red - b.tint.red, a.tint.blue - b.tint.blue);
}

float
bo1_light_stops (const Bo1Light *light)
{
  return GAMMA * log2f (light->gain);
}

bool
bo1_light_acts (const Bo1Light *light)
{
  return distance (light->correction.room, none) > UNSEEN ||
      distance (light->correction.person, none) > UNSEEN;
}

bool
bo1_light_needs_outline (const Bo1Light *light)
{
  return distance (light->correction.person, light->correction.room) > FAINT;
}

/* A grid goes by brightness more than by place, so unless it has an outline to
 * follow, it lasts as long as the measures do. */
Bo1Status
bo1_light_apply (Bo1Light *light, const Bo1Request *request)
{
  const bool again = light->has_grid &&
      (request->shed.outline || !bo1_light_needs_outline (light)) &&
      distance (light->correction.room, light->applied.room) +
              distance (light->correction.person, light->applied.person) <
          2 * UNSEEN;

  light->applied = again ? light->applied : light->correction;
  light->was_applied = true;
  return bo1_relight (request->plan->own, request, &light->applied, again);
}
