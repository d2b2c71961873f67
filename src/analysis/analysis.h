/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One look at each frame, which every step then takes as an argument: its
 * thumbnail, the picture's area, cuts, faces and the person. */
#pragma once

#include "analysis/faces/tracker.h"
#include "analysis/person.h"

struct Bo1Analysis {
  Bo1Thumbnail thumbnail;
  Bo1Area area;
  bool is_cut;
  bool follows;  /* there was no cut, and no gap */
  float elapsed; /* seconds since the frame before */
  /* The light has not changed, and skin and light were measured a moment ago.
   * So those measures stand; only where things are is new. */
  bool coasts;
  float drift; /* then, the factor by which all has brightened a little */

  /* From bo1_find_people (). In a build without the models they stay NULL. */
  Bo1Scene scene;
  const Bo1Face *faces; /* BO1_FACE_SLOTS of them */
  const float *person;  /* like a plane of the thumbnail, from 0 to 1 */
};

/* How well the person's mask must keep up. */
typedef enum {
  BO1_PERSON_NONE,
  BO1_PERSON_ROUGH,   /* enough to measure the person and the room apart */
  BO1_PERSON_OUTLINE, /* enough to treat them differently */
} Bo1PersonNeed;

typedef struct {
  int turns; /* these two are as in Bo1Settings */
  float pixel_aspect;
  Bo1PersonNeed person;
} Bo1PeopleOptions;

/* Analyses the request's input, up to cuts. What it remembers, and the result,
 * are in that block of the workspace. With BO1_SHARED_CUTS, there can be no
 * more than that. */
Bo1Status bo1_analyse (
    Bo1Analysis **analysis, const Bo1Request *request, Bo1Shared use);

/* Adds faces and the person. Faces need more pixels than the thumbnail has, and
 * take them from the request's input, which may since have been denoised. */
Bo1Status bo1_find_people (
    Bo1Analysis *analysis, const Bo1Request *request, Bo1PeopleOptions options);

/* Spares the first frame this work. */
Bo1Status bo1_load_models (Bo1Workspace *workspace, Bo1Error *error);
