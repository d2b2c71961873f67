/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-glbilateralo1
 *
 * The bilateral filter for video that is in GL memory.
 *
 * ```
 * gst-launch-1.0 videotestsrc ! glupload ! glbilateralo1 ! glimagesink
 * ```
 *
 * Since: 0.2
 */
#include "base/metas.h"
#include "base/scan.h"
#include "elements/filtertable.h"
#include "filter/settings.h"
#include "gl/renderer.h"

GST_DEBUG_CATEGORY (gst_bo1_gl_debug);
#define GST_CAT_DEFAULT gst_bo1_gl_debug

typedef struct {
  GstGLFilter parent;
  GstBo1FilterSettings values; /* under the object's lock */
  Bo1Settings current;         /* of the frame in progress */
  Bo1Scan scan;                /* likewise */
  GstBo1Renderer *renderer;    /* the GL thread's */
} GstGLBilateralO1;
typedef GstGLFilterClass GstGLBilateralO1Class;

#define SELF(object) ((GstGLBilateralO1 *) (object))

GType gst_glbilateralo1_get_type (void);
G_DEFINE_TYPE (GstGLBilateralO1, gst_glbilateralo1, GST_TYPE_GL_FILTER)
GST_ELEMENT_REGISTER_DECLARE (glbilateralo1);
GST_ELEMENT_REGISTER_DEFINE (glbilateralo1, "glbilateralo1", GST_RANK_NONE,
    gst_glbilateralo1_get_type ())

/* The rows of bilateralo1's table that this element has. An id is a row's
 * number, counted from 1. */
static const char *const names[] = { "sigma-s", "sigma-r", "blend", "quality",
  "color-mode", "reference-height", "adaptive", NULL };

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  gst_bo1_property_set (
      &gst_bo1_filter_properties[id - 1], &SELF (object)->values, value);
  GST_OBJECT_UNLOCK (object);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  gst_bo1_property_get (
      &gst_bo1_filter_properties[id - 1], &SELF (object)->values, value);
  GST_OBJECT_UNLOCK (object);
}

static void
install_properties (GObjectClass *klass)
{
  static GEnumValue modes[BO1_COLOR_COLOR + 1]; /* all but that last one */
  GstBo1FilterSettings defaults;

  defaults.filter = bo1_default_settings;
  for (guint id = 1; gst_bo1_filter_properties[id - 1].name; id++) {
    GstBo1Property row = gst_bo1_filter_properties[id - 1];
    if (g_str_equal (row.name, "color-mode")) {
      memcpy (modes, row.choices, BO1_COLOR_COLOR * sizeof *modes);
      row.choices = modes;
      row.enum_name = "GstBo1GLColorMode";
    }
    if (g_strv_contains (names, row.name))
      g_object_class_install_property (
          klass, id, gst_bo1_property_spec (&row, &defaults));
  }
}

static void
before_transform (GstBaseTransform *base, GstBuffer *buffer)
{
  SELF (base)->scan = gst_bo1_scan_of (&GST_GL_FILTER (base)->in_info,
      GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED));
  gst_bo1_sync_values (GST_OBJECT (base), &base->segment, buffer);
  GST_OBJECT_LOCK (base);
  SELF (base)->current = SELF (base)->values.filter;
  GST_OBJECT_UNLOCK (base);
}

/* A neutral frame is pushed as it is. GstBaseTransform's passthrough would
 * negotiate pools anew each time that a slider touched 0. */
static GstFlowReturn
prepare_output_buffer (GstBaseTransform *base, GstBuffer *in, GstBuffer **out)
{
  if (gst_bo1_filter_is_neutral (&SELF (base)->current)) {
    *out = in;
    return GST_FLOW_OK;
  }
  return GST_BASE_TRANSFORM_CLASS (gst_glbilateralo1_parent_class)
      ->prepare_output_buffer (base, in, out);
}

static GstFlowReturn
transform (GstBaseTransform *base, GstBuffer *in, GstBuffer *out)
{
  return in == out ? GST_FLOW_OK
                   : GST_BASE_TRANSFORM_CLASS (gst_glbilateralo1_parent_class)
                         ->transform (base, in, out);
}

/* GstGLFilter would drop those that depend on the size or the colours. */
static gboolean
transform_meta (
    GstBaseTransform *base, GstBuffer *out, GstMeta *meta, GstBuffer *in)
{
  return gst_bo1_meta_follows (meta);
}

/* GstGLFilter would offer to scale. */
static GstCaps *
transform_internal_caps (GstGLFilter *filter, GstPadDirection direction,
    GstCaps *caps, GstCaps *wanted)
{
  return gst_caps_copy (caps);
}

static gboolean
post (GstGLBilateralO1 *self, GError *error)
{
  GST_ELEMENT_ERROR (self, RESOURCE, SETTINGS,
      ("Cannot filter with OpenGL: %s.", error->message), (NULL));
  g_error_free (error);
  return FALSE;
}

static gboolean
gl_start (GstGLBaseFilter *base)
{
  GError *error = NULL;

  GST_OBJECT_LOCK (base);
  const Bo1Settings settings = SELF (base)->values.filter;
  GST_OBJECT_UNLOCK (base);

  /* It compiles now, even if the first frames will be neutral. */
  GstBo1Renderer *renderer = gst_bo1_renderer_new (base->context, &error);
  if (renderer && !gst_bo1_renderer_prepare (renderer, &settings, &error))
    g_clear_pointer (&renderer, gst_bo1_renderer_free);
  SELF (base)->renderer = renderer;
  if (!renderer)
    return post (SELF (base), error);
  return GST_GL_BASE_FILTER_CLASS (gst_glbilateralo1_parent_class)
      ->gl_start (base);
}

static void
gl_stop (GstGLBaseFilter *base)
{
  g_clear_pointer (&SELF (base)->renderer, gst_bo1_renderer_free);
  GST_GL_BASE_FILTER_CLASS (gst_glbilateralo1_parent_class)->gl_stop (base);
}

static gboolean
filter_texture (GstGLFilter *filter, GstGLMemory *in, GstGLMemory *out)
{
  GstGLBilateralO1 *self = SELF (filter);
  GError *error = NULL;

  /* Without one, gl_start () has said why. */
  return self->renderer &&
      (gst_bo1_renderer_draw (
           self->renderer, &self->current, self->scan, in, out, &error) ||
          post (self, error));
}

static void
gst_glbilateralo1_class_init (GstGLBilateralO1Class *klass)
{
  GstBaseTransformClass *base = GST_BASE_TRANSFORM_CLASS (klass);
  GstGLBaseFilterClass *gl = GST_GL_BASE_FILTER_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (
      gst_bo1_gl_debug, "glbilateralo1", 0, "Bilateral filter in OpenGL");
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass),
      "OpenGL bilateral filter", "Filter/Effect/Video",
      "Smooths and keeps edges, in constant time per pixel",
      "The bilateralo1 project");
  gst_gl_filter_add_rgba_pad_templates (klass);
  G_OBJECT_CLASS (klass)->set_property = set_property;
  G_OBJECT_CLASS (klass)->get_property = get_property;
  install_properties (G_OBJECT_CLASS (klass));
  base->before_transform = GST_DEBUG_FUNCPTR (before_transform);
  base->prepare_output_buffer = GST_DEBUG_FUNCPTR (prepare_output_buffer);
  base->transform = GST_DEBUG_FUNCPTR (transform);
  base->transform_meta = GST_DEBUG_FUNCPTR (transform_meta);
  gl->supported_gl_api =
      GST_GL_API_OPENGL | GST_GL_API_OPENGL3 | GST_GL_API_GLES2;
  gl->gl_start = GST_DEBUG_FUNCPTR (gl_start);
  gl->gl_stop = GST_DEBUG_FUNCPTR (gl_stop);
  klass->transform_internal_caps = GST_DEBUG_FUNCPTR (transform_internal_caps);
  klass->filter_texture = GST_DEBUG_FUNCPTR (filter_texture);
}

static void
gst_glbilateralo1_init (GstGLBilateralO1 *self)
{
  self->values.filter = bo1_default_settings;
}

static gboolean
plugin_init (GstPlugin *plugin)
{
  return GST_ELEMENT_REGISTER (glbilateralo1, plugin);
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, glbilateralo1,
    "Edge-preserving bilateral filtering in OpenGL", plugin_init, VERSION,
    "LGPL", PACKAGE_NAME, PACKAGE_ORIGIN)
