/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compiles the shaders of each pass for a mode of the filter. */
#include "gl/programs.h"

#include "filter/recipe.h"
#include "shaders.h"

/* All that the shaders take from OpenGL 3.3. Drivers that stop at 3.1, such as
 * Panfrost, have it as an extension. */
#define LOCATIONS "GL_ARB_explicit_attrib_location"
#define REQUIRE_LOCATIONS "#extension " LOCATIONS " : require\n"

static const struct {
  const char *source;
  int outputs;
  gboolean down, slopes;
} passes[] = {
  [GST_BO1_PASS_DIRECT] = { direct_glsl, 1 },
  [GST_BO1_PASS_SLICE] = { slice_glsl, 1 },
  [GST_BO1_PASS_ACROSS] = { blur_glsl, 4 },
  [GST_BO1_PASS_SUM_MEANS] = { sum_glsl, 4 },
  [GST_BO1_PASS_DOWN_MEANS] = { blur_glsl, 2, .down = TRUE },
  [GST_BO1_PASS_SUM_SLOPES] = { sum_glsl, 4, .slopes = TRUE },
  [GST_BO1_PASS_DOWN_SLOPES] = { blur_glsl, 4, .down = TRUE, .slopes = TRUE },
};

typedef struct {
  GstGLSLVersion version;
  GstGLSLProfile profile;
  const char *first_lines;
} Dialect;

/* GStreamer takes only the profile that the context has, and only a
 * compatibility profile before GLSL 1.50. */
static Dialect
dialect_of (GstGLContext *context, gboolean compute)
{
  const GstGLAPI api = gst_gl_context_get_gl_api (context);
  const GstGLSLProfile profile = api & GST_GL_API_OPENGL3
      ? GST_GLSL_PROFILE_CORE
      : GST_GLSL_PROFILE_COMPATIBILITY;

  if (compute)
    return (Dialect){ GST_GLSL_VERSION_430, profile, "#version 430 core\n" };
  if (api & GST_GL_API_GLES2)
    return (Dialect){ GST_GLSL_VERSION_300, GST_GLSL_PROFILE_ES,
      "#version 300 es\n" };
  if (gst_gl_context_check_gl_version (context, GST_BO1_DESKTOP_GL, 3, 3))
    return (Dialect){ GST_GLSL_VERSION_330, profile, "#version 330 core\n" };
  if (gst_gl_context_check_gl_version (context, GST_BO1_DESKTOP_GL, 3, 2))
    return (Dialect){ GST_GLSL_VERSION_150, profile,
      "#version 150 core\n" REQUIRE_LOCATIONS };
  return (Dialect){ GST_GLSL_VERSION_140, GST_GLSL_PROFILE_COMPATIBILITY,
    "#version 140\n" REQUIRE_LOCATIONS };
}

gboolean
gst_bo1_programs_check (GstGLContext *context, GError **error)
{
  return gst_gl_context_check_gl_version (context, GST_BO1_DESKTOP_GL, 3, 3) ||
      (gst_gl_context_check_gl_version (context, GST_BO1_DESKTOP_GL, 3, 1) &&
          gst_gl_context_check_feature (context, LOCATIONS)) ||
      gst_gl_context_check_gl_version (context, GST_GL_API_GLES2, 3, 0) ||
      gst_bo1_gl_fail (
          error, "it needs OpenGL ES 3.0, OpenGL 3.3, or 3.1 with " LOCATIONS);
}

static int
is_luma_alone (const Bo1Settings *settings)
{
  return settings->color_mode == BO1_COLOR_LUMA;
}

static int
is_guided_by_luma (const Bo1Settings *settings)
{
  return is_luma_alone (settings) ||
      settings->color_mode == BO1_COLOR_LUMA_GUIDED;
}

int
gst_bo1_mode_of (const Bo1Settings *settings)
{
  return 2 * (is_luma_alone (settings) + is_guided_by_luma (settings)) +
      settings->adaptive;
}

int
gst_bo1_pass_outputs (GstBo1Pass pass)
{
  return passes[pass].outputs;
}

GstGLShader *
gst_bo1_program_new (GstGLContext *context, gboolean compute, GstBo1Pass pass,
    const Bo1Settings *settings, GError **error)
{
  const Dialect glsl = dialect_of (context, compute);
  g_autofree char *constants = g_strdup_printf (
      "#define COMPUTE %d\n#define OUTPUTS %d\n#define TO_FRAME %d\n"
      "#define DOWN %d\n#define SLOPES %d\n#define LUMA_ALONE %d\n"
      "#define LUMA_GUIDES %d\n#define ADAPTIVE %d\n#define TAPS %d\n"
      "#define PAIRS %d\n",
      compute, passes[pass].outputs, passes[pass].outputs == 1,
      passes[pass].down, passes[pass].slopes, is_luma_alone (settings),
      is_guided_by_luma (settings), settings->adaptive, BO1_RECIPE_TAPS,
      BO1_RECIPE_PAIRS);
  const char *vertex[] = { glsl.first_lines, cover_vert },
             *text[] = { glsl.first_lines, constants, common_glsl,
               passes[pass].source };

  /* Else there would be no stages, and an empty program that draws nothing. */
  if (!gst_gl_context_supports_glsl_profile_version (
          context, glsl.version, glsl.profile)) {
    gst_bo1_gl_fail (
        error, "the context lacks the version of GLSL that it needs");
    return NULL;
  }
  return gst_gl_shader_new_link_with_stages (context, error,
      gst_glsl_stage_new_with_strings (context,
          compute ? GL_COMPUTE_SHADER : GL_FRAGMENT_SHADER, glsl.version,
          glsl.profile, G_N_ELEMENTS (text), text),
      compute ? NULL
              : gst_glsl_stage_new_with_strings (context, GL_VERTEX_SHADER,
                    glsl.version, glsl.profile, G_N_ELEMENTS (vertex), vertex),
      NULL);
}
