/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading a frame as rows of plain samples. Each reader keeps `window` rows. */
#pragma once

#include "base/rows.h"
#include "dsp/pack/pack.h"
#include "frame/format.h"

/* One field of a frame, or all of a progressive one. */
typedef struct {
  const Bo1Dsp *dsp;
  const Bo1Frame *frame;
  int field;
} Bo1Picture;

static inline Bo1Size
bo1_picture_size (Bo1Picture picture, int component)
{
  return bo1_component_size (&picture.frame->format, component, picture.field);
}

static inline Bo1WordLayout
bo1_word_layout (const Bo1Format *format, const Bo1Component *c)
{
  return (Bo1WordLayout){ .step = c->step,
    .offset = c->offset,
    .shift = format->shift,
    .max = bo1_sample_max (format->depth),
    .swapped = format->swapped };
}

Bo1Rows *bo1_read_component (
    Bo1Picture picture, int component, int window, Bo1Arena *arena);

/* The first component, or for RGB its luma rounded to a sample. */
Bo1Rows *bo1_read_luma (Bo1Picture picture, int window, Bo1Arena *arena);
