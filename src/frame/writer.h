/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writing a frame: blending results with the input, rounding and packing
 * them, and copying whatever is left. */
#pragma once

#include "frame/reader.h"

typedef struct Bo1Writer Bo1Writer;

/* A row of one component's result. */
typedef struct {
  const void *values;
  bool fixed;          /* else floats */
  float gain;          /* the share of the change to apply */
  const uint8_t *mask; /* scales the gain; may be NULL */
} Bo1Result;

/* `out` has the format of `in`. `unrounded` is as in Bo1Extras, or NULL. */
Bo1Writer *bo1_writer_open (Bo1Picture in, const Bo1Frame *out,
    float *const *unrounded, Bo1Arena *arena);

/* Says that the writer's frames are the columns from `left` on of one that is
 * `width` wide, which `unrounded` covers. */
void bo1_writer_place (Bo1Writer *writer, int left, int width);

/* The row of a component that is written along with luma row y, or -1. */
int bo1_writer_due (const Bo1Writer *writer, int component, int y);

/* `y` counts the component's own rows. */
void bo1_writer_put (Bo1Writer *writer, int component, int y, Bo1Result result);

/* Instead of that: where to write the row's samples. */
void *bo1_writer_samples (Bo1Writer *writer, int component, int y);

/* Adds to each colour of four-byte pixels how a fixed result differs from
 * `before`. It gives nothing unrounded. */
void bo1_writer_add_to_colors (
    Bo1Writer *writer, int y, Bo1Result result, const uint8_t *before);

/* Completes all that was due with luma row y; what was not put is copied from
 * the input. */
void bo1_writer_end_row (Bo1Writer *writer, int y);

static inline Bo1Result
bo1_whole_result (const float *values)
{
  return (Bo1Result){ values, false, 1, NULL };
}
