/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The order of the analysis, and what it keeps between frames. */
#include "analysis/analysis.h"

#include "analysis/cuts.h"
#include "analysis/steady.h"
#include "base/error.h"
#include "frame/format.h"

#include <string.h>

/* Seconds between runs of the segmentation, for each Bo1PersonNeed, and in
 * which the mask takes on its result. The model may drop a raised arm for a
 * moment, so the mask lets go slowly. */
#define ROUGH_EVERY 1.0f
#define OUTLINE_EVERY 0.23f
#define GROWING 0.2f
#define SHRINKING 1.5f

/* Seconds for which measures stand; longer on a frame that runs a model. */
#define COASTING 0.045f

/* Starts the block. */
typedef struct {
  Bo1Analysis analysis; /* first, so that it leads here */
  Bo1Format format;
  float unrest;
  float unmeasured; /* seconds of coasting */
  Bo1Person person;
  bool had_faces, had_person; /* in the frame before */
} Memory;

typedef struct {
  Bo1Tracker tracker;
  Bo1Network segmenter;
} Models;

static size_t
lay_out (Memory *self, const Bo1Format *format, Bo1Shared use, uint8_t *memory)
{
  Bo1Thumbnail *thumbnail = &self->analysis.thumbnail;
  float **planes[] = { &self->person.found, &self->person.mask,
    &self->person.spare[0], &self->person.spare[1] };
  size_t used = bo1_padded (sizeof *self);

  bo1_thumbnail_lay_out (
      thumbnail, format, use != BO1_SHARED_CUTS, memory, &used);
  for (int i = 0; use != BO1_SHARED_CUTS && i < BO1_COUNT (planes); i++)
    *planes[i] = bo1_take (
        memory, &used, sizeof (float) * bo1_thumbnail_size (thumbnail));
#if BO1_HAVE_FACES
  if (use != BO1_SHARED_CUTS)
    self->person.candidates =
        bo1_take (memory, &used, bo1_person_spare_size (thumbnail->blocks));
#endif
  return used;
}

Bo1Status
bo1_analyse (Bo1Analysis **result, const Bo1Request *request, Bo1Shared use)
{
  const Bo1Format *format = &request->in->format;
  const size_t size = lay_out (&(Memory){ 0 }, format, use, NULL);
  Memory *self =
      bo1_workspace_shared (request->workspace, use, size, request->error);

  if (!self)
    return BO1_ERROR_MEMORY;

  Bo1Analysis *analysis = *result = &self->analysis;
  const bool is_new = format->width != self->format.width ||
      format->height != self->format.height;
  if (is_new) {
    lay_out (memset (self, 0, size), format, use, (uint8_t *) self);
    self->format = *format;
  }

  const Bo1Status status = bo1_thumbnail_update (&analysis->thumbnail, request);
  const bool is_first = is_new || request->extras->elapsed < 0;
  if (status != BO1_OK)
    return status;
  self->had_faces = analysis->faces;
  self->had_person = analysis->person;
  self->unrest = is_first ? 0 : self->unrest;
  analysis->coasts = false;
  analysis->faces = NULL;
  analysis->person = NULL;
  analysis->area = bo1_find_area (&analysis->thumbnail);
  analysis->is_cut = !is_first &&
      bo1_is_cut (&analysis->thumbnail, analysis->area, &self->unrest);
  analysis->follows =
      !is_first && !analysis->is_cut && bo1_request_follows (request);
  analysis->elapsed = bo1_request_elapsed (request);
  return BO1_OK;
}

#if BO1_HAVE_FACES
Bo1Status
bo1_load_models (Bo1Workspace *workspace, Bo1Error *error)
{
  Bo1Block *block = &workspace->shared[BO1_SHARED_MODELS];

  if (!block->memory) {
    Models *models = bo1_workspace_shared (
        workspace, BO1_SHARED_MODELS, sizeof *models, NULL);
    if (models &&
        !(bo1_detector_init (&models->tracker.detector, &block->pool) &&
            bo1_network_init (
                &models->segmenter, &bo1_segmenter_model, &block->pool)))
      bo1_block_clear (block);
  }
  if (block->memory)
    return BO1_OK;
  return bo1_fail (
      error, BO1_ERROR_MEMORY, "out of memory for the face models");
}

/* A frame on which another model has run leaves this one to the next. Returns
 * whether the model ran. */
static bool
update_person (Memory *self, Models *models, Bo1PersonNeed need, bool is_busy,
    Bo1Shedding shed)
{
  Bo1Analysis *analysis = &self->analysis;
  Bo1Person *person = &self->person;
  const Bo1Scene *scene = &analysis->scene;
  const bool fresh = !analysis->follows || !self->had_person;
  const float every = need == BO1_PERSON_OUTLINE ? OUTLINE_EVERY : ROUGH_EVERY;

  person->age += analysis->elapsed / (1 + shed.slowing);
  if (!fresh && need == BO1_PERSON_OUTLINE && !shed.outline)
    bo1_person_follow (person, &analysis->thumbnail);
  if (fresh || person->age > (is_busy ? 2 * every : every))
    bo1_person_find (person, &models->segmenter, &analysis->thumbnail,
        analysis->area, models->tracker.turns,
        scene->to_buffer.y / scene->to_buffer.x, scene->dsp);
  bo1_person_ease (person, bo1_thumbnail_size (&analysis->thumbnail),
      fresh ? 1 : bo1_smaller (analysis->elapsed / GROWING, 1),
      fresh ? 1 : bo1_smaller (analysis->elapsed / SHRINKING, 1));
  analysis->person = person->mask;
  return person->age == 0;
}

Bo1Status
bo1_find_people (
    Bo1Analysis *analysis, const Bo1Request *request, Bo1PeopleOptions options)
{
  const Bo1Status status = bo1_load_models (request->workspace, request->error);
  Models *models = request->workspace->shared[BO1_SHARED_MODELS].memory;
  Memory *self = (Memory *) analysis;
  const float pace = 1 / (1 + request->shed.slowing);
  const bool follows = analysis->follows && self->had_faces &&
      status == BO1_OK && models->tracker.tagged_turns == options.turns;
  bool is_busy = true;

  if (status != BO1_OK)
    return status;
  analysis->scene = bo1_scene_of (request, options.pixel_aspect);
  if (follows)
    is_busy = bo1_tracker_advance (
        &models->tracker, &analysis->scene, analysis->elapsed, pace);
  else
    bo1_tracker_start (&models->tracker, &analysis->scene, options.turns);
  analysis->faces = models->tracker.faces;
  if (options.person != BO1_PERSON_NONE)
    is_busy |=
        update_person (self, models, options.person, is_busy, request->shed);

  /* Small changes add up, so each frame of coasting allows less. */
  self->unmeasured += analysis->elapsed;
  analysis->coasts = follows &&
      pace * self->unmeasured < (is_busy ? 3 * COASTING : COASTING) &&
      bo1_is_steady (analysis, analysis->elapsed / (pace * self->unmeasured));
  if (follows)
    bo1_tracker_sample (
        &models->tracker, &analysis->scene, self->unmeasured, analysis->coasts);
  self->unmeasured = analysis->coasts ? self->unmeasured : 0;
  return BO1_OK;
}
#else
Bo1Status
bo1_load_models (Bo1Workspace *workspace, Bo1Error *error)
{
  return BO1_OK;
}

Bo1Status
bo1_find_people (
    Bo1Analysis *analysis, const Bo1Request *request, Bo1PeopleOptions options)
{
  return BO1_OK;
}
#endif
