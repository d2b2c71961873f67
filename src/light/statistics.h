/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the correction of light needs to know of a frame, from its analysis. */
#pragma once

#include "analysis/analysis.h"

/* The area, and a face, are divided into this many zones each way. */
#define BO1_ZONES_ACROSS 8
#define BO1_ZONES (BO1_ZONES_ACROSS * BO1_ZONES_ACROSS)

/* All are levels, which grow in proportion to the exposure. */
typedef struct {
  float black, peak; /* the darkest and the brightest things */
  float white;       /* the brightest that is neither a face nor clipped */
  float next_white;  /* the same without the room's brightest things */
  float key;         /* the mean of all, as an exposure meter sees it */
  float backdrop;    /* the bright part of the room */
  float person;      /* the bright part of the person, clothes and all */
  Bo1Color walls;
  Bo1Color zones[BO1_ZONES];
} Bo1RoomLevels;

/* Of the best lit face. */
typedef struct {
  float glint, highlight, middle;
  Bo1Color skin;
  float variety; /* of the colours around it, beyond what brightness explains */
  float zones[BO1_ZONES]; /* 0 where it has no skin */
} Bo1FaceLevels;

/* From 0 to 1. */
typedef struct {
  float paper;  /* as in Bo1Area */
  float person; /* of the area */
  float white;  /* of the area, that the room's brightest things take */
} Bo1Shares;

typedef struct {
  Bo1RoomLevels room;
  Bo1FaceLevels face; /* only if `presence` is above 0 */
  Bo1Shares shares;
  float presence; /* of a face, from 0 to 1 */
} Bo1Statistics;

/* It overwrites the thumbnail's spare planes. */
void bo1_measure_light (Bo1Statistics *statistics, const Bo1Analysis *analysis);
