/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checking formats and frames, and finding the components in them. */
#pragma once

#include "base/common.h"
#include "bilateralo1.h"

/* `name` says which frame it is in a message. */
Bo1Status bo1_format_check (
    const Bo1Format *format, const char *name, Bo1Error *error);
Bo1Status bo1_frame_check (
    const Bo1Frame *frame, const char *name, Bo1Error *error);

/* An alpha channel for frames of that format. */
Bo1Status bo1_alpha_check (
    const Bo1Frame *alpha, const Bo1Format *format, Bo1Error *error);

/* Whether samples lie in the same places, and whether they also mean the same
 * colours. */
bool bo1_format_equal (const Bo1Format *a, const Bo1Format *b);
bool bo1_format_identical (const Bo1Format *a, const Bo1Format *b);

/* The frames have one format. */
bool bo1_is_same_frame (const Bo1Frame *a, const Bo1Frame *b);
bool bo1_frames_overlap (const Bo1Frame *a, const Bo1Frame *b);

static inline int
bo1_components (const Bo1Format *format)
{
  return format->model == BO1_MODEL_GRAY ? 1 : 3;
}

/* Pictures that are filtered apart: two if fields are interleaved. */
static inline int
bo1_fields (const Bo1Format *format)
{
  return format->scan == BO1_SCAN_INTERLEAVED && format->height > 1 ? 2 : 1;
}

/* The size of a plane of samples. */
typedef struct {
  int width, height, depth;
} Bo1Size;

/* A field's chroma can have no rows. */
Bo1Size bo1_component_size (const Bo1Format *format, int component, int field);

/* Bytes in use in a row of a plane; 0 if the format has no such plane. */
size_t bo1_plane_row_bytes (const Bo1Format *format, int plane);

/* The start of row y of a field, in the plane that holds a component. */
uint8_t *bo1_frame_row (const Bo1Frame *frame, int component, int field, int y);

/* Whether a component's rows are plain arrays of samples. */
bool bo1_component_is_plain (const Bo1Format *format, int component);

/* Whether the three components are bytes of one unit of four. */
bool bo1_has_four_byte_pixels (const Bo1Format *format);

/* In samples. */
typedef struct {
  float black, span; /* of luma and of R, G and B; white is their sum */
  float neutral, chroma_span;
} Bo1Levels;

Bo1Levels bo1_format_levels (const Bo1Format *format);

/* Luma weights of red, green and blue. */
void bo1_luma_weights (const Bo1Format *format, double weights[3]);

/* Lays out a frame in `memory`, which may be NULL, and returns its size. */
size_t bo1_frame_lay_out (
    Bo1Frame *frame, const Bo1Format *format, void *memory);

/* The frames have one format. */
void bo1_frame_copy (const Bo1Frame *to, const Bo1Frame *from);

/* The columns [left, right) of a frame; `left` is even. */
Bo1Frame bo1_frame_columns (const Bo1Frame *frame, int left, int right);
