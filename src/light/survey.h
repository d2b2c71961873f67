/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measuring the light in one frame: on the room, and on the faces in it. Levels
 * are those of 8-bit sRGB, whatever the frame's format. */
#pragma once

#include "analysis/view.h"
#include "dsp/skin/skin.h"
#include "skin/faces.h"

/* The frame, and a face, are divided into this many zones each way. */
#define BO1_ZONES_ACROSS 8
#define BO1_ZONES (BO1_ZONES_ACROSS * BO1_ZONES_ACROSS)

typedef struct {
  float red, green, blue;
} Bo1Color;

static inline float
bo1_color_level (Bo1Color color)
{
  return 0.299f * color.red + 0.587f * color.green + 0.114f * color.blue;
}

typedef struct {
  float black, peak; /* the darkest and the brightest things */
  float white;       /* the brightest, less faces, lamps and windows */
  float lamps;       /* the share of the frame that the last two take */
  float blown;       /* the share that is clipped to white */
  float flat;        /* the share that is free of noise, as a slide is */
  float color;       /* the mean distance from grey */
  Bo1Color mean;     /* less the people */
  float zones[BO1_ZONES];
} Bo1RoomLight;

typedef struct {
  int count; /* the rest holds only if this is not 0 */
  Bo1Pose poses[BO1_MOST_FACES];
  float glint, highlight, middle; /* of the best lit face */
  float zones[BO1_ZONES];         /* of that too; 0 where it has no skin */
  Bo1Color cheeks, forehead;
} Bo1FaceLight;

typedef struct {
  Bo1RoomLight room;
  Bo1FaceLight faces;
} Bo1LightSurvey;

/* Whether a point, in a face's own coordinates, is where its head, neck or
 * chest would be. */
BO1_INLINE bool
bo1_is_near_face (Bo1Point own)
{
  return (own.y > -0.8f) &
      (own.x * own.x < (own.y > 0.6f ? 1.0f : 0.55f * 0.55f));
}

/* Faces are those that the workspace tracks, and are measured in the scene. The
 * room is measured in `raw`, the same frame with its noise. `hdr` is NULL for
 * SDR. */
void bo1_survey_light (Bo1LightSurvey *survey, const Bo1Scene *scene,
    const Bo1Frame *raw, const Bo1HdrCurves *hdr);
