/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Textures, and running a pass over one. */
#include "gl/targets.h"

#include <string.h>

/* As in common.glsl. */
#define GROUP_WIDTH 16
#define GROUP_HEIGHT 8

static const GLenum attachments[] = { GL_COLOR_ATTACHMENT0,
  GL_COLOR_ATTACHMENT0 + 1, GL_COLOR_ATTACHMENT0 + 2,
  GL_COLOR_ATTACHMENT0 + 3 };

gboolean
gst_bo1_targets_compute (const GstBo1Targets *self)
{
  return self->gl.DispatchCompute != NULL;
}

/* A shader finds the frame in unit 0, and layers in unit 1. */
void
gst_bo1_texture_bind (const GstBo1Targets *self, GstBo1Texture texture)
{
  self->gl.ActiveTexture (texture.layers ? GL_TEXTURE0 + 1 : GL_TEXTURE0);
  self->gl.BindTexture (
      texture.layers ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D, texture.name);
}

gboolean
gst_bo1_texture_fit (const GstBo1Targets *self, GstBo1Texture *texture,
    GstBo1Texture size, GError **error)
{
  const GstBo1GLFunctions *gl = &self->gl;
  const GLenum kind = size.layers ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D;

  if (!texture->name)
    gl->GenTextures (1, &texture->name);
  size.name = texture->name;
  if (memcmp (&size, texture, sizeof size) == 0)
    return TRUE;

  /* An error that others left must not pass for ours. */
  gl->GetError ();
  gst_bo1_texture_bind (self, size);
  gl->TexParameteri (kind, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  gl->TexParameteri (kind, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  gl->TexParameteri (kind, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  gl->TexParameteri (kind, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  if (size.layers)
    gl->TexImage3D (kind, 0, GL_RGBA16F, size.width, size.height, size.layers,
        0, GL_RGBA, GL_FLOAT, NULL);
  else
    gl->TexImage2D (kind, 0, GL_RGBA8, size.width, size.height, 0, GL_RGBA,
        GL_UNSIGNED_BYTE, NULL);

  const gboolean made = gl->GetError () == GL_NO_ERROR;
  *texture = made ? size : (GstBo1Texture){ size.name };
  return made ||
      gst_bo1_gl_fail (error, "there is no room for its RGBA16F textures");
}

static void
attach (
    const GstBo1Targets *self, GstBo1Texture target, int first_layer, int count)
{
  for (int i = 0; i < (int) G_N_ELEMENTS (attachments); i++) {
    if (i < count && target.layers)
      self->gl.FramebufferTextureLayer (
          GL_FRAMEBUFFER, attachments[i], target.name, 0, first_layer + i);
    else
      self->gl.FramebufferTexture2D (GL_FRAMEBUFFER, attachments[i],
          GL_TEXTURE_2D, i < count ? target.name : 0, 0);
  }
}

void
gst_bo1_targets_begin (GstBo1Targets *self)
{
  self->passes = 0;
  self->gl.GetIntegerv (GL_VIEWPORT, self->viewport);
  self->gl.BindFramebuffer (GL_FRAMEBUFFER, self->framebuffer);
  self->gl.BindVertexArray (self->vertices);
}

void
gst_bo1_targets_end (const GstBo1Targets *self)
{
  const GstBo1GLFunctions *gl = &self->gl;
  const GLint *viewport = self->viewport;

  if (gst_bo1_targets_compute (self))
    gl->BindImageTexture (0, 0, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
  attach (self, (GstBo1Texture){ 0 }, 0, 0);
  gl->Viewport (viewport[0], viewport[1], viewport[2], viewport[3]);
  gst_bo1_texture_bind (self, (GstBo1Texture){ .layers = 1 });
  gst_bo1_texture_bind (self, (GstBo1Texture){ 0 });
  gl->BindVertexArray (0);
  gl->BindFramebuffer (GL_FRAMEBUFFER, 0);
}

void
gst_bo1_targets_run (GstBo1Targets *self, GstGLShader *shader,
    GstBo1Texture target, int first_layer, int count)
{
  const GstBo1GLFunctions *gl = &self->gl;

  self->passes++;
  if (gst_bo1_targets_compute (self)) {
    gst_gl_shader_set_uniform_2i (
        shader, "extent", target.width, target.height);
    gst_gl_shader_set_uniform_1i (shader, "first_layer", first_layer);
    gl->BindImageTexture (0, target.name, 0, target.layers > 0, 0,
        GL_WRITE_ONLY, target.layers ? GL_RGBA16F : GL_RGBA8);
    gl->DispatchCompute ((target.width + GROUP_WIDTH - 1) / GROUP_WIDTH,
        (target.height + GROUP_HEIGHT - 1) / GROUP_HEIGHT, 1);
    /* The next pass reads this one's texels, and other elements a frame's. */
    gl->MemoryBarrier (GL_ALL_BARRIER_BITS);
  } else {
    attach (self, target, first_layer, count);
    gl->DrawBuffers (count, attachments);
    gl->Viewport (0, 0, target.width, target.height);
    gl->DrawArrays (GL_TRIANGLES, 0, 3);
  }
}

static gboolean
draws_half_floats (GstBo1Targets *self, GstGLContext *context)
{
  GstBo1Texture trial = { 0 };

  if (gst_gl_context_get_gl_api (context) & GST_GL_API_GLES2 &&
      !gst_gl_context_check_gl_version (context, GST_GL_API_GLES2, 3, 2) &&
      !gst_gl_context_check_feature (
          context, "GL_EXT_color_buffer_half_float") &&
      !gst_gl_context_check_feature (context, "GL_EXT_color_buffer_float"))
    return FALSE;
  gst_bo1_targets_begin (self);
  gst_bo1_texture_fit (self, &trial, (GstBo1Texture){ 0, 1, 1, 4 }, NULL);
  attach (self, trial, 0, 4);

  const GLenum status = self->gl.CheckFramebufferStatus (GL_FRAMEBUFFER);
  gst_bo1_targets_end (self);
  self->gl.DeleteTextures (1, &trial.name);
  return status == GL_FRAMEBUFFER_COMPLETE;
}

gboolean
gst_bo1_targets_init (
    GstBo1Targets *self, GstGLContext *context, GError **error)
{
  if (!gst_bo1_gl_functions_load (&self->gl, context, error))
    return FALSE;
  self->gl.GenVertexArrays (1, &self->vertices);
  self->gl.GenFramebuffers (1, &self->framebuffer);
  if (draws_half_floats (self, context))
    return TRUE;
  gst_bo1_targets_clear (self);
  return gst_bo1_gl_fail (error,
      "the context cannot render to RGBA16F textures; on OpenGL ES that needs "
      "EXT_color_buffer_half_float or EXT_color_buffer_float");
}

void
gst_bo1_targets_clear (GstBo1Targets *self)
{
  self->gl.DeleteFramebuffers (1, &self->framebuffer);
  self->gl.DeleteVertexArrays (1, &self->vertices);
}
