/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The correction of light: its plan, and the order of its parts. */
#include "light/light.h"

#include "frame/hdr.h"
#include "light/person.h"
#include "light/tone.h"

#include <math.h>

/* Smaller corrections change no 8-bit pixel by half a level. */
#define LEAST_GAIN 1.002f
#define LEAST_TINT 0.004f

typedef struct {
  float pixel_aspect;
  Bo1TonePlan tone;
  Bo1HdrCurves hdr;
} Light;

static Bo1Status
prepare (Bo1Plan *plan, const void *geometry, Bo1Error *error)
{
  Light *self = plan->own;
  const Bo1Status status = bo1_person_plan (plan, error);

  self->pixel_aspect = ((const Bo1FaceOptions *) geometry)->pixel_aspect;
  if (plan->format.transfer != BO1_TRANSFER_SDR)
    bo1_hdr_curves_init (&self->hdr, plan->format.transfer);
  return status == BO1_OK ? bo1_tone_plan (&self->tone, plan, error) : status;
}

const Bo1Effect bo1_light_effect = { .size = sizeof (Light),
  .prepare = prepare };

static Bo1Correction
part_of (Bo1Correction whole, float amount)
{
  return (
      Bo1Correction){ .exposure = { .gain = powf (whole.exposure.gain, amount),
                          .haze = amount * whole.exposure.haze },
    .tint = {
        amount * whole.tint.red, amount * whole.tint.blue, whole.tint.room } };
}

/* A later frame may be the first to need a correction, and must not allocate.
 */
static Bo1Status
reserve (const Light *self, const Bo1Request *request)
{
  const Bo1Status status = bo1_person_reserve (request);

  return status == BO1_OK ? bo1_tone_reserve (&self->tone, request) : status;
}

Bo1Status
bo1_light_decide (Bo1Lighting *lighting, Bo1LightState *state,
    const Bo1Request *request, const Bo1Frame *raw)
{
  const Light *self = request->plan->own;
  const Bo1Format *format = &request->plan->format;
  const Bo1Scene scene = bo1_scene_of (request, self->pixel_aspect);
  const bool fresh = !bo1_request_follows (request), was_tinted = state->tinted;
  Bo1LightSurvey survey;

  if (fresh && reserve (self, request) != BO1_OK)
    return BO1_ERROR_MEMORY;
  bo1_survey_light (&survey, &scene, raw,
      format->transfer == BO1_TRANSFER_SDR ? NULL : &self->hdr);
  if (fresh)
    bo1_steady_start (&state->steady, &survey);
  else
    bo1_steady_advance (&state->steady, &survey, bo1_request_elapsed (request));

  const Bo1Correction correction =
      part_of (state->steady.now, (float) request->extras->amount);

  state->tinted = format->model != BO1_MODEL_GRAY &&
      hypotf (correction.tint.red, correction.tint.blue) >= LEAST_TINT;
  *lighting = (Bo1Lighting){ .correction = correction,
    .acts = state->tinted || correction.exposure.gain >= LEAST_GAIN };
  return state->tinted
      ? bo1_person_update (&lighting->person, &scene, &survey.faces,
            correction.tint.room, fresh || !was_tinted)
      : BO1_OK;
}

Bo1Status
bo1_light_apply (const Bo1Lighting *lighting, const Bo1Request *request)
{
  const Light *self = request->plan->own;

  return bo1_tone_apply (
      &self->tone, request, lighting->correction, &lighting->person);
}
