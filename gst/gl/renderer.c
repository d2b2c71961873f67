/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The filter's passes in OpenGL. For each channel and each four levels, three
 * small passes leave a layer of means: sum, blur across, blur down. One pass at
 * full size then interpolates them. Where a channel is its own guide, the same
 * passes leave the logarithms of eight sums of weights; see yang_slopes.c. All
 * that lies between is in half floats, which is the most that OpenGL ES 3.0
 * devices can be relied on to draw to. */
#include "gl/renderer.h"

#include "filter/recipe.h"
#include "gl/functions.h"
#include "shaders.h"

#include <string.h>

/* Headers for OpenGL ES 2 lack these. */
#ifndef GL_RGBA16F
#define GL_RGBA16F 0x881A
#endif
#ifndef GL_HALF_FLOAT
#define GL_HALF_FLOAT 0x140B
#endif
#ifndef GL_TEXTURE_2D_ARRAY
#define GL_TEXTURE_2D_ARRAY 0x8C1A
#endif

#define DESKTOP_GL (GST_GL_API_OPENGL | GST_GL_API_OPENGL3)

/* All that the shaders take from OpenGL 3.3. Drivers that stop at 3.1, such as
 * Panfrost, have it as an extension. */
#define LOCATIONS "GL_ARB_explicit_attrib_location"
#define REQUIRE_LOCATIONS "#extension " LOCATIONS " : require\n"

/* Larger cells are summed in boxes of this size, so that there are enough
 * fragments to keep a GPU busy. */
#define LARGEST_BOX 8

/* The sum of a cell whose pixels all have full weight. A half float goes up to
 * 65504, and loses bits below 0.00006. */
#define FULL_CELL 16384.0f

typedef enum {
  SUM,
  BLUR,
  SLICE,
  DIRECT,
  PROGRAMS
} Program;

/* Weights and offsets of boxes, then of cells across; then the means. */
enum {
  SUMS = 0,
  BLURRED = 2,
  MEANS = 4,
  TEXTURES
};

typedef struct {
  int box[2], boxes[2], cells[2];
  int layers, channels;
} Layout;

struct GstBo1Renderer {
  GstGLContext *context;
  GstBo1GLFunctions gl;
  GstGLShader *programs[PROGRAMS];
  GLuint vertices, framebuffer, textures[TEXTURES];
  Layout allocated;

  /* Of this frame, and what follows from them. */
  Bo1Settings settings;
  int size[2];
  Bo1Recipe recipe;
};

static gboolean
fail (GError **error, const char *text)
{
  g_set_error_literal (
      error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS, text);
  return FALSE;
}

typedef struct {
  GstGLSLVersion version;
  GstGLSLProfile profile;
  const char *first_lines;
} Dialect;

/* GStreamer takes only the profile that the context has, and only a
 * compatibility profile before GLSL 1.50. */
static Dialect
dialect_of (GstGLContext *context)
{
  const GstGLAPI api = gst_gl_context_get_gl_api (context);
  const GstGLSLProfile profile = api & GST_GL_API_OPENGL3
      ? GST_GLSL_PROFILE_CORE
      : GST_GLSL_PROFILE_COMPATIBILITY;

  if (api & GST_GL_API_GLES2)
    return (Dialect){ GST_GLSL_VERSION_300, GST_GLSL_PROFILE_ES,
      "#version 300 es\n" };
  if (gst_gl_context_check_gl_version (context, DESKTOP_GL, 3, 3))
    return (Dialect){ GST_GLSL_VERSION_330, profile, "#version 330 core\n" };
  if (gst_gl_context_check_gl_version (context, DESKTOP_GL, 3, 2))
    return (Dialect){ GST_GLSL_VERSION_150, profile,
      "#version 150 core\n" REQUIRE_LOCATIONS };
  return (Dialect){ GST_GLSL_VERSION_140, GST_GLSL_PROFILE_COMPATIBILITY,
    "#version 140\n" REQUIRE_LOCATIONS };
}

static GstGLShader *
compile (GstGLContext *context, const char *source, GError **error)
{
  const Dialect glsl = dialect_of (context);
  const char *vertex[] = { glsl.first_lines, cover_vert },
             *fragment[] = { glsl.first_lines, common_glsl, source };

  /* Else there would be no stages, and an empty program that draws nothing. */
  if (!gst_gl_context_supports_glsl_profile_version (
          context, glsl.version, glsl.profile)) {
    fail (error, "the context lacks the version of GLSL that it needs");
    return NULL;
  }
  return gst_gl_shader_new_link_with_stages (context, error,
      gst_glsl_stage_new_with_strings (
          context, GL_VERTEX_SHADER, glsl.version, glsl.profile, 2, vertex),
      gst_glsl_stage_new_with_strings (
          context, GL_FRAGMENT_SHADER, glsl.version, glsl.profile, 3, fragment),
      NULL);
}

static void
size_texture (
    GstBo1Renderer *self, int index, int width, int height, int layers)
{
  const GstBo1GLFunctions *gl = &self->gl;
  const GLenum target = index == MEANS ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D;
  const GLint filter = index == MEANS ? GL_LINEAR : GL_NEAREST;

  gl->BindTexture (target, self->textures[index]);
  gl->TexParameteri (target, GL_TEXTURE_MIN_FILTER, filter);
  gl->TexParameteri (target, GL_TEXTURE_MAG_FILTER, filter);
  gl->TexParameteri (target, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  gl->TexParameteri (target, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  if (index == MEANS)
    gl->TexImage3D (target, 0, GL_RGBA16F, width, height, layers, 0, GL_RGBA,
        GL_HALF_FLOAT, NULL);
  else
    gl->TexImage2D (
        target, 0, GL_RGBA16F, width, height, 0, GL_RGBA, GL_HALF_FLOAT, NULL);
  gl->BindTexture (target, 0);
}

static const GLenum attachments[] = { GL_COLOR_ATTACHMENT0,
  GL_COLOR_ATTACHMENT0 + 1 };

/* Draws to one texture, or to two. With none, layers must be attached next. */
static void
aim (GstBo1Renderer *self, GLuint first, GLuint second, int width, int height)
{
  const GstBo1GLFunctions *gl = &self->gl;

  gl->FramebufferTexture2D (
      GL_FRAMEBUFFER, attachments[0], GL_TEXTURE_2D, first, 0);
  gl->FramebufferTexture2D (
      GL_FRAMEBUFFER, attachments[1], GL_TEXTURE_2D, second, 0);
  gl->DrawBuffers (second ? 2 : 1, attachments);
  gl->Viewport (0, 0, width, height);
}

static gboolean
draws_half_floats (GstBo1Renderer *self)
{
  GstGLContext *context = self->context;

  if (gst_gl_context_get_gl_api (context) & GST_GL_API_GLES2 &&
      !gst_gl_context_check_gl_version (context, GST_GL_API_GLES2, 3, 2) &&
      !gst_gl_context_check_feature (
          context, "GL_EXT_color_buffer_half_float") &&
      !gst_gl_context_check_feature (context, "GL_EXT_color_buffer_float"))
    return FALSE;
  size_texture (self, SUMS, 1, 1, 1);
  self->gl.BindFramebuffer (GL_FRAMEBUFFER, self->framebuffer);
  aim (self, self->textures[SUMS], 0, 1, 1);

  const GLenum status = self->gl.CheckFramebufferStatus (GL_FRAMEBUFFER);
  self->gl.BindFramebuffer (GL_FRAMEBUFFER, 0);
  return status == GL_FRAMEBUFFER_COMPLETE;
}

GstBo1Renderer *
gst_bo1_renderer_new (GstGLContext *context, GError **error)
{
  const char *const sources[PROGRAMS] = { sum_frag, blur_frag, slice_frag,
    direct_frag };

  if (!gst_gl_context_check_gl_version (context, DESKTOP_GL, 3, 3) &&
      !(gst_gl_context_check_gl_version (context, DESKTOP_GL, 3, 1) &&
          gst_gl_context_check_feature (context, LOCATIONS)) &&
      !gst_gl_context_check_gl_version (context, GST_GL_API_GLES2, 3, 0)) {
    fail (error, "it needs OpenGL ES 3.0, OpenGL 3.3, or 3.1 with " LOCATIONS);
    return NULL;
  }

  GstBo1GLFunctions gl;
  if (!gst_bo1_gl_functions_load (&gl, context, error))
    return NULL;

  GstBo1Renderer *self = g_new0 (GstBo1Renderer, 1);
  self->context = context;
  self->gl = gl;
  self->gl.GenVertexArrays (1, &self->vertices);
  self->gl.GenFramebuffers (1, &self->framebuffer);
  self->gl.GenTextures (TEXTURES, self->textures);

  gboolean ready = draws_half_floats (self) ||
      fail (error,
          "the context cannot render to RGBA16F textures; on OpenGL ES "
          "that needs EXT_color_buffer_half_float or EXT_color_buffer_float");
  for (int i = 0; ready && i < PROGRAMS; i++) {
    self->programs[i] = compile (context, sources[i], error);
    ready = self->programs[i] != NULL;
  }
  if (!ready)
    g_clear_pointer (&self, gst_bo1_renderer_free);
  return self;
}

void
gst_bo1_renderer_free (GstBo1Renderer *self)
{
  for (int i = 0; i < PROGRAMS; i++)
    gst_clear_object (&self->programs[i]);
  self->gl.DeleteTextures (TEXTURES, self->textures);
  self->gl.DeleteFramebuffers (1, &self->framebuffer);
  self->gl.DeleteVertexArrays (1, &self->vertices);
  g_free (self);
}

static Layout
lay_out (const GstBo1Renderer *self)
{
  Layout layout = { .layers = (self->recipe.levels + 3) / 4,
    .channels = self->settings.color_mode == BO1_COLOR_LUMA ? 1 : 3 };

  for (int axis = 0; axis < 2; axis++) {
    const int cell = self->recipe.axes[axis].cell;
    layout.box[axis] = cell % LARGEST_BOX ? cell : LARGEST_BOX;
    layout.boxes[axis] =
        (self->size[axis] - 1 + cell / 2) / layout.box[axis] + 1;
    layout.cells[axis] = (self->size[axis] - 1) / cell + 2;
  }
  return layout;
}

static gboolean
allocate (GstBo1Renderer *self, const Layout *layout, GError **error)
{
  if (memcmp (layout, &self->allocated, sizeof *layout) == 0)
    return TRUE;

  /* An error that others left must not pass for ours. */
  self->gl.GetError ();
  for (int i = 0; i < 2; i++) {
    size_texture (self, SUMS + i, layout->boxes[0], layout->boxes[1], 1);
    size_texture (self, BLURRED + i, layout->cells[0], layout->boxes[1], 1);
  }
  size_texture (self, MEANS, layout->cells[0], layout->cells[1],
      layout->layers * layout->channels);

  const gboolean made = self->gl.GetError () == GL_NO_ERROR;
  self->allocated = made ? *layout : (Layout){ 0 };
  return made || fail (error, "there is no room for its RGBA16F textures");
}

static void
bind_texture (
    const GstBo1Renderer *self, int unit, GLenum target, GLuint texture)
{
  self->gl.ActiveTexture (GL_TEXTURE0 + unit);
  self->gl.BindTexture (target, texture);
}

/* Sets what common.glsl declares. */
static void
set_up (const GstBo1Renderer *self, GstGLShader *shader)
{
  const Bo1Recipe *recipe = &self->recipe;
  const Bo1ColorMode mode = self->settings.color_mode;

  gst_gl_shader_use (shader);
  gst_gl_shader_set_uniform_1i (shader, "frame", 0);
  gst_gl_shader_set_uniform_2iv (shader, "size", 1, self->size);
  gst_gl_shader_set_uniform_1i (shader, "luma_guides",
      mode == BO1_COLOR_LUMA || mode == BO1_COLOR_LUMA_GUIDED);
  gst_gl_shader_set_uniform_1i (shader, "luma_alone", mode == BO1_COLOR_LUMA);
  gst_gl_shader_set_uniform_3fv (shader, "luma_weights", 1, recipe->luma);
  gst_gl_shader_set_uniform_2f (
      shader, "curve", recipe->curve_scale, recipe->curve_gain);
  gst_gl_shader_set_uniform_1f (shader, "range_scale", recipe->range_scale);
  gst_gl_shader_set_uniform_1f (shader, "spacing", recipe->spacing);
  gst_gl_shader_set_uniform_1i (shader, "slopes", recipe->slopes);
  gst_gl_shader_set_uniform_1f (shader, "blend", (float) self->settings.blend);
}

static void
set_taps (GstGLShader *shader, const Bo1RecipeAxis *axis)
{
  gst_gl_shader_set_uniform_1i (shader, "radius", axis->radius);
  gst_gl_shader_set_uniform_1fv (shader, "taps", axis->radius + 1, axis->taps);
}

static void
draw_blur (const GstBo1Renderer *self, const Layout *layout, int axis)
{
  GstGLShader *shader = self->programs[BLUR];

  for (int i = 0; i < 2; i++)
    bind_texture (self, 1 + i, GL_TEXTURE_2D,
        self->textures[(axis ? BLURRED : SUMS) + i]);
  gst_gl_shader_use (shader);
  gst_gl_shader_set_uniform_1i (shader, "weights_in", 1);
  gst_gl_shader_set_uniform_1i (shader, "offsets_in", 2);
  gst_gl_shader_set_uniform_1i (shader, "down", axis);
  gst_gl_shader_set_uniform_1i (shader, "slopes", self->recipe.slopes);
  gst_gl_shader_set_uniform_1f (shader, "full_cell", FULL_CELL);
  gst_gl_shader_set_uniform_1i (
      shader, "merged", self->recipe.axes[axis].cell / layout->box[axis]);
  gst_gl_shader_set_uniform_1i (shader, "boxes", layout->boxes[axis]);
  set_taps (shader, &self->recipe.axes[axis]);
  self->gl.DrawArrays (GL_TRIANGLES, 0, 3);
}

static void
draw_means (GstBo1Renderer *self, const Layout *layout)
{
  const Bo1RecipeAxis *axes = self->recipe.axes;
  const GLuint *textures = self->textures;
  GstGLShader *sum = self->programs[SUM];
  const int at_once = self->recipe.slopes ? 2 : 1;

  set_up (self, sum);
  gst_gl_shader_set_uniform_2iv (sum, "box", 1, layout->box);
  gst_gl_shader_set_uniform_2i (
      sum, "shift", axes[0].cell / 2, axes[1].cell / 2);
  gst_gl_shader_set_uniform_1f (
      sum, "gain", FULL_CELL / (float) (axes[0].cell * axes[1].cell));
  for (int layer = 0; layer < layout->layers * layout->channels;
       layer += at_once) {
    aim (self, textures[SUMS], textures[SUMS + 1], layout->boxes[0],
        layout->boxes[1]);
    gst_gl_shader_use (sum);
    gst_gl_shader_set_uniform_1i (sum, "channel", layer / layout->layers);
    gst_gl_shader_set_uniform_1f (sum, "first_level",
        (float) (layer % layout->layers * 4) -
            (self->recipe.slopes ? 0.5f : 0));
    self->gl.DrawArrays (GL_TRIANGLES, 0, 3);

    aim (self, textures[BLURRED], textures[BLURRED + 1], layout->cells[0],
        layout->boxes[1]);
    draw_blur (self, layout, 0);

    aim (self, 0, 0, layout->cells[0], layout->cells[1]);
    for (int i = 0; i < at_once; i++)
      self->gl.FramebufferTextureLayer (
          GL_FRAMEBUFFER, attachments[i], textures[MEANS], 0, layer + i);
    self->gl.DrawBuffers (at_once, attachments);
    draw_blur (self, layout, 1);
  }
}

static void
set_up_slice (const GstBo1Renderer *self, const Layout *layout)
{
  GstGLShader *shader = self->programs[SLICE];
  float scale[2], shift[2];

  /* The middle of cell c is at c * cell, or half a pixel on if that is odd. */
  for (int axis = 0; axis < 2; axis++) {
    const int cell = self->recipe.axes[axis].cell;
    scale[axis] = 1 / (float) (cell * layout->cells[axis]);
    shift[axis] = 0.5f * (float) (cell - cell % 2) * scale[axis];
  }
  bind_texture (self, 1, GL_TEXTURE_2D_ARRAY, self->textures[MEANS]);
  set_up (self, shader);
  gst_gl_shader_set_uniform_1i (shader, "means", 1);
  gst_gl_shader_set_uniform_1i (shader, "layers", layout->layers);
  gst_gl_shader_set_uniform_2fv (shader, "scale", 1, scale);
  gst_gl_shader_set_uniform_2fv (shader, "shift", 1, shift);
}

static gboolean
update_recipe (GstBo1Renderer *self, const Bo1Settings *settings,
    GstGLMemory *in, GError **error)
{
  self->settings = *settings;
  self->size[0] = gst_gl_memory_get_texture_width (in);
  self->size[1] = gst_gl_memory_get_texture_height (in);
  return bo1_recipe_for (
             &self->recipe, settings, self->size[0], self->size[1]) ||
      fail (error, "out of memory");
}

gboolean
gst_bo1_renderer_draw (GstBo1Renderer *self, const Bo1Settings *settings,
    GstGLMemory *in, GstGLMemory *out, GError **error)
{
  const GstBo1GLFunctions *gl = &self->gl;
  GLint viewport[4];

  if (!update_recipe (self, settings, in, error))
    return FALSE;

  const Layout layout = lay_out (self);
  if (!self->recipe.direct && !allocate (self, &layout, error))
    return FALSE;

  gl->GetIntegerv (GL_VIEWPORT, viewport);
  gl->BindFramebuffer (GL_FRAMEBUFFER, self->framebuffer);
  gl->BindVertexArray (self->vertices);
  bind_texture (self, 0, GL_TEXTURE_2D, gst_gl_memory_get_texture_id (in));
  if (self->recipe.direct) {
    set_up (self, self->programs[DIRECT]);
    set_taps (self->programs[DIRECT], &self->recipe.axes[0]);
  } else {
    draw_means (self, &layout);
    set_up_slice (self, &layout);
  }
  aim (self, gst_gl_memory_get_texture_id (out), 0, self->size[0],
      self->size[1]);
  gl->DrawArrays (GL_TRIANGLES, 0, 3);

  /* Other elements share the context, and expect it as it was. */
  aim (self, 0, 0, 0, 0);
  gl->Viewport (viewport[0], viewport[1], viewport[2], viewport[3]);
  bind_texture (self, 1, GL_TEXTURE_2D_ARRAY, 0);
  for (int unit = 2; unit >= 0; unit--)
    bind_texture (self, unit, GL_TEXTURE_2D, 0);
  gl->BindVertexArray (0);
  gl->BindFramebuffer (GL_FRAMEBUFFER, 0);
  gst_gl_context_clear_shader (self->context);
  return TRUE;
}
