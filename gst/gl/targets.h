/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Textures, and running a pass over one: as a compute shader if the context has
 * those, and else by drawing. Some GPUs draw on only a part of their chip. */
#pragma once

#include "gl/functions.h"

typedef struct {
  GLuint name;
  int width, height;
  int layers; /* of half floats; 0 for a plain texture of bytes */
} GstBo1Texture;

typedef struct {
  GstBo1GLFunctions gl;
  GLuint vertices, framebuffer;
  GLint viewport[4]; /* as it was found */
  int passes;        /* run since gst_bo1_targets_begin () */
} GstBo1Targets;

/* Fails, and holds nothing, if the context lacks something. */
gboolean gst_bo1_targets_init (
    GstBo1Targets *self, GstGLContext *context, GError **error);
void gst_bo1_targets_clear (GstBo1Targets *self);

gboolean gst_bo1_targets_compute (const GstBo1Targets *self);

/* Makes the texture if it has no name yet, and gives it this size. */
gboolean gst_bo1_texture_fit (const GstBo1Targets *self, GstBo1Texture *texture,
    GstBo1Texture size, GError **error);

void gst_bo1_texture_bind (const GstBo1Targets *self, GstBo1Texture texture);

/* Passes go between these two. Other elements share the context, and expect it
 * as it was. */
void gst_bo1_targets_begin (GstBo1Targets *self);
void gst_bo1_targets_end (const GstBo1Targets *self);

/* Runs the shader that is in use for each texel, into `count` layers. */
void gst_bo1_targets_run (GstBo1Targets *self, GstGLShader *shader,
    GstBo1Texture target, int first_layer, int count);
