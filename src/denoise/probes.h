/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A grid of small patches of a picture, each with a record of how it changes.
 *
 * Noise undoes its last change: of its variance v, a change has 2v, and its
 * product with the change before has -v. Movement mostly goes on instead, and
 * also shifts the mean of a patch. So the record tells the two apart, however
 * coarse the noise is. */
#pragma once

#include "dsp/denoise/denoise.h"
#include "frame/reader.h"

#define BO1_MOST_PROBES 300

/* One 8-bit level, as a fixed value. */
#define BO1_LEVEL 128.0f

typedef enum {
  BO1_PROBE_STILL,   /* it has not changed for long */
  BO1_PROBE_DRAWN,   /* text or a diagram, that changes */
  BO1_PROBE_REPEATS, /* it changes as a rule, but not this time */
  BO1_PROBE_FRESH,
} Bo1ProbeState;

/* Measures of the variance of noise, in levels squared. Each is a running mean
 * over the recent changes. */
typedef struct {
  float whole;    /* by their size */
  float undone;   /* by how far each undoes the last */
  float fine;     /* by their finest detail */
  float quarters; /* of the means of blocks, by their size */
  float quarters_undone;
  float shift; /* of the mean of the patch */
} Bo1Record;

typedef struct {
  int16_t pixels[BO1_PATCH_AREA], change[BO1_PATCH_AREA];
  Bo1Spread spread; /* of the pixels, in levels */
  Bo1Record record;
  float usual; /* the largest recent variance of a change */
  int changes; /* that are in the record */
  Bo1ProbeState state;
  bool on_page; /* it is near one that is BO1_PROBE_DRAWN */
} Bo1Probe;

typedef struct {
  int columns, rows;
} Bo1ProbeGrid;

Bo1ProbeGrid bo1_probe_grid (const Bo1Format *format);

/* Where a probe starts along a side of `length`, of `count` along it. */
static inline int
bo1_probe_place (int index, int count, int length)
{
  return (length - BO1_PATCH) * (2 * index + 1) / (2 * count);
}

/* Copies the probes' patches of a component, one after another. */
void bo1_probes_read (
    int16_t *patches, Bo1Picture picture, int component, Bo1Rows *rows);

/* Starts a probe on a patch; the record is then of its own fine detail. */
void bo1_probe_start (
    Bo1Probe *probe, const Bo1DenoiseDsp *dsp, const int16_t *patch);

/* Sets `on_page`, once all of them have their state. */
void bo1_probes_find_pages (Bo1Probe *probes, Bo1ProbeGrid grid);

typedef struct {
  const Bo1DenoiseDsp *dsp;
  float memory;      /* the share of the record that stays */
  float brightening; /* of the whole picture, in levels */
  float least_usual; /* of a probe that is not still */
} Bo1ProbeStep;

void bo1_probe_follow (
    Bo1Probe *probe, const Bo1ProbeStep *step, const int16_t *patch);
