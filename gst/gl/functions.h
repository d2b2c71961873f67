/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The OpenGL functions that the renderer calls. All but those for compute
 * shaders are part of OpenGL 3.1 and OpenGL ES 3.0, but GStreamer's table lacks
 * one, and has others only with an extension: TexImage3D on OpenGL ES, and the
 * vertex arrays in a compatibility context. So each is looked up by its own
 * name. */
#pragma once

#include <gst/gl/gl.h>
#include <gst/gl/gstglfuncs.h>

/* Headers for OpenGL ES 2 lack these. */
#ifndef GL_RGBA8
#define GL_RGBA8 0x8058
#endif
#ifndef GL_RGBA16F
#define GL_RGBA16F 0x881A
#endif
#ifndef GL_TEXTURE_2D_ARRAY
#define GL_TEXTURE_2D_ARRAY 0x8C1A
#endif
#ifndef GL_WRITE_ONLY
#define GL_WRITE_ONLY 0x88B9
#endif
#ifndef GL_COMPUTE_SHADER
#define GL_COMPUTE_SHADER 0x91B9
#endif
#ifndef GL_ALL_BARRIER_BITS
#define GL_ALL_BARRIER_BITS 0xFFFFFFFF
#endif

/* Windows has a macro of this name. */
#undef MemoryBarrier

#define GST_BO1_DESKTOP_GL (GST_GL_API_OPENGL | GST_GL_API_OPENGL3)

/* clang-format off */
#define GST_BO1_GL_FUNCTIONS(F) \
  F (void, ActiveTexture, GLenum) \
  F (void, BindFramebuffer, GLenum, GLuint) \
  F (void, BindTexture, GLenum, GLuint) \
  F (void, BindVertexArray, GLuint) \
  F (GLenum, CheckFramebufferStatus, GLenum) \
  F (void, DeleteFramebuffers, GLsizei, const GLuint *) \
  F (void, DeleteTextures, GLsizei, const GLuint *) \
  F (void, DeleteVertexArrays, GLsizei, const GLuint *) \
  F (void, DrawArrays, GLenum, GLint, GLsizei) \
  F (void, DrawBuffers, GLsizei, const GLenum *) \
  F (void, FramebufferTexture2D, GLenum, GLenum, GLenum, GLuint, GLint) \
  F (void, FramebufferTextureLayer, GLenum, GLenum, GLuint, GLint, GLint) \
  F (void, GenFramebuffers, GLsizei, GLuint *) \
  F (void, GenTextures, GLsizei, GLuint *) \
  F (void, GenVertexArrays, GLsizei, GLuint *) \
  F (GLenum, GetError, void) \
  F (void, GetIntegerv, GLenum, GLint *) \
  F (void, TexImage2D, GLenum, GLint, GLint, GLsizei, GLsizei, GLint, GLenum, \
      GLenum, const void *) \
  F (void, TexImage3D, GLenum, GLint, GLint, GLsizei, GLsizei, GLsizei, GLint, \
      GLenum, GLenum, const void *) \
  F (void, TexParameteri, GLenum, GLenum, GLint) \
  F (void, Viewport, GLint, GLint, GLsizei, GLsizei)

#define GST_BO1_GL_COMPUTE_FUNCTIONS(F) \
  F (void, BindImageTexture, GLuint, GLuint, GLint, GLboolean, GLint, GLenum, \
      GLenum) \
  F (void, DispatchCompute, GLuint, GLuint, GLuint) \
  F (void, MemoryBarrier, GLbitfield)
/* clang-format on */

typedef struct {
#define GST_BO1_GL_MEMBER(result, name, ...)                                   \
  result (GSTGLAPI *name) (__VA_ARGS__);
  GST_BO1_GL_FUNCTIONS (GST_BO1_GL_MEMBER)
  /* These are NULL unless passes run as compute shaders. */
  GST_BO1_GL_COMPUTE_FUNCTIONS (GST_BO1_GL_MEMBER)
#undef GST_BO1_GL_MEMBER
} GstBo1GLFunctions;

/* Sets the error, and gives FALSE. */
gboolean gst_bo1_gl_fail (GError **error, const char *text);

/* Fails, and names a function, unless the context has them all. */
gboolean gst_bo1_gl_functions_load (
    GstBo1GLFunctions *gl, GstGLContext *context, GError **error);
