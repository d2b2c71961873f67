/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measures the noise of a stream, and notices cuts and repeated frames. */
#pragma once

#include "frame/reader.h"

/* Noise is measured apart for this many ranges of brightness. */
#define BO1_TONES 8

#define BO1_NOISE_BINS 104

typedef struct {
  float votes[BO1_NOISE_BINS];
} Bo1Tally;

/* Deviations of noise, in 8-bit levels. */
typedef struct {
  float overall, by_tone[BO1_TONES];
  float roughness; /* of a typical patch: noise and texture together */
} Bo1Noise;

typedef struct {
  Bo1Noise noise[3];
  /* Of the last picture. */
  bool follows;  /* the one before, in the same scene */
  int repeats;   /* how many pictures before it were the same */
  bool measured; /* the tallies come from pictures that differed */
  Bo1Tally by_tone[3][BO1_TONES], fine[3], rough[3];
  int16_t patches[]; /* of bo1_meter_size () */
} Bo1Meter;

size_t bo1_meter_size (const Bo1Format *format);

/* Takes in a picture, which may follow the last one unless it is `first`. */
Bo1Status bo1_meter_read (Bo1Meter *meter, Bo1Picture picture, bool first,
    Bo1Workspace *workspace, Bo1Error *error);

/* The component whose brightness tells another's noise. */
static inline int
bo1_tone_component (const Bo1Format *format, int component)
{
  return format->model == BO1_MODEL_RGB ? component : 0;
}
