/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The filter's passes in OpenGL. For each group of levels, three small passes
 * leave layers of means: sum, blur across, blur down. One pass at full size
 * then interpolates them. All that lies between is in half floats, which is the
 * most that OpenGL ES 3.0 devices can be relied on to draw to. */
#include "gl/renderer.h"

#include "filter/recipe.h"
#include "gl/programs.h"
#include "gl/targets.h"

#include <math.h>
#include <string.h>

GST_DEBUG_CATEGORY_EXTERN (gst_bo1_gl_debug);
#define GST_CAT_DEFAULT gst_bo1_gl_debug

/* Larger cells are summed in boxes of this size, so that there are enough
 * fragments to keep a GPU busy. */
#define LARGEST_BOX 8

/* The sum of a cell whose pixels all have full weight. A half float goes up to
 * 65504, and loses bits below 0.00006. */
#define FULL_CELL 16384.0f

/* Those of boxes, of cells across, and of the means; then two frames of one
 * pixel. */
enum {
  SUMS,
  BLURRED,
  MEANS,
  TRIAL_IN,
  TRIAL_OUT,
  TEXTURES
};

/* All that a recipe depends on. */
typedef struct {
  double sigma_s, sigma_r;
  int quality, reference_height, mode, width, height, scan;
} Key;

struct GstBo1Renderer {
  GstGLContext *context;
  GstBo1Targets targets;
  GstGLShader *programs[GST_BO1_MODES][GST_BO1_PASSES];
  gboolean prepared[GST_BO1_MODES];
  GstBo1Texture textures[TEXTURES];
  Key key;
  Bo1Recipe recipe;
};

/* One frame. The sizes are those of a tile: one channel of one field. */
typedef struct {
  GstBo1Renderer *renderer;
  const Bo1Settings *settings;
  const Bo1Recipe *recipe;
  GstBo1Texture in, out;
  int fields;
  int box[2], boxes[2], cells[2];
} Job;

/* Also sets what common.glsl declares. */
static GstGLShader *
use (const Job *job, GstBo1Pass pass)
{
  const Bo1Recipe *recipe = job->recipe;
  GstGLShader *shader =
      job->renderer->programs[gst_bo1_mode_of (job->settings)][pass];

  gst_gl_shader_use (shader);
  gst_gl_shader_set_uniform_1i (shader, "frame", 0);
  gst_gl_shader_set_uniform_1i (shader, "layers", 1);
  gst_gl_shader_set_uniform_2i (shader, "size", job->in.width, job->in.height);
  gst_gl_shader_set_uniform_1i (shader, "fields", job->fields);
  gst_gl_shader_set_uniform_3fv (shader, "luma_weights", 1, recipe->luma);
  gst_gl_shader_set_uniform_2f (
      shader, "curve", recipe->curve_scale, recipe->curve_gain);
  gst_gl_shader_set_uniform_1f (
      shader, "falloff", (float) (pow (recipe->range_scale, 2) / (-2 * G_LN2)));
  gst_gl_shader_set_uniform_1f (shader, "spacing", recipe->spacing);
  gst_gl_shader_set_uniform_1f (shader, "blend", (float) job->settings->blend);
  return shader;
}

static void
run_direct (const Job *job)
{
  GstGLShader *shader = use (job, GST_BO1_PASS_DIRECT);

  gst_gl_shader_set_uniform_1i (shader, "pairs", job->recipe->pairs);
  gst_gl_shader_set_uniform_4fv (
      shader, "pair", job->recipe->pairs, &job->recipe->pair->dx);
  gst_bo1_targets_run (&job->renderer->targets, shader, job->out, 0, 1);
}

static gboolean
lay_out (Job *job, GError **error)
{
  GstBo1Renderer *self = job->renderer;
  const int size[] = { job->in.width, (job->in.height - 1) / job->fields + 1 };
  const int tiles =
      job->fields * (job->settings->color_mode == BO1_COLOR_LUMA ? 1 : 3);

  for (int i = 0; i < 2; i++) {
    const Bo1RecipeAxis *axis = &job->recipe->axes[i];
    job->box[i] = axis->cell % LARGEST_BOX ? axis->cell : LARGEST_BOX;
    job->boxes[i] =
        (size[i] - 1 + axis->cell / 2 + axis->skirt) / job->box[i] + 1;
    job->cells[i] = (size[i] - 1) / axis->cell + 2;
  }

  const GstBo1Texture sizes[] = {
    [SUMS] = { 0, job->boxes[0], tiles * job->boxes[1], 4 },
    [BLURRED] = { 0, job->cells[0], tiles * job->boxes[1], 4 },
    [MEANS] = { 0, job->cells[0], tiles * job->cells[1],
        job->recipe->groups * bo1_recipe_group_steps (job->recipe->way) / 3 },
  };
  for (int i = SUMS; i <= MEANS; i++)
    if (!gst_bo1_texture_fit (
            &self->targets, &self->textures[i], sizes[i], error))
      return FALSE;
  return TRUE;
}

static void
run_sum (const Job *job, GstBo1Pass pass, int group)
{
  GstBo1Renderer *self = job->renderer;
  const Bo1RecipeAxis *x = &job->recipe->axes[0], *y = &job->recipe->axes[1];
  GstGLShader *shader = use (job, pass);

  gst_gl_shader_set_uniform_1f (shader, "first_level",
      (float) (group * bo1_recipe_group_steps (job->recipe->way)));
  gst_gl_shader_set_uniform_2iv (shader, "box", 1, job->box);
  gst_gl_shader_set_uniform_2i (shader, "shift", x->cell / 2, y->cell / 2);
  gst_gl_shader_set_uniform_2i (shader, "skirt", x->skirt, y->skirt);
  gst_gl_shader_set_uniform_1i (shader, "tile_rows", job->boxes[1]);
  gst_gl_shader_set_uniform_1f (
      shader, "gain", FULL_CELL / (float) (x->cell * y->cell));
  gst_bo1_targets_run (&self->targets, shader, self->textures[SUMS], 0, 4);
}

static void
run_blur (const Job *job, GstBo1Pass pass, int group)
{
  GstBo1Renderer *self = job->renderer;
  const gboolean down = pass != GST_BO1_PASS_ACROSS;
  const Bo1RecipeAxis *axis = &job->recipe->axes[down];
  const int outputs = gst_bo1_pass_outputs (pass);
  GstGLShader *shader = use (job, pass);

  gst_bo1_texture_bind (&self->targets, self->textures[down ? BLURRED : SUMS]);
  gst_gl_shader_set_uniform_1i (shader, "merged", axis->cell / job->box[down]);
  gst_gl_shader_set_uniform_1i (shader, "boxes", job->boxes[down]);
  gst_gl_shader_set_uniform_1i (shader, "tile_rows", job->cells[1]);
  gst_gl_shader_set_uniform_1i (shader, "radius", axis->radius);
  gst_gl_shader_set_uniform_1fv (shader, "taps", axis->radius + 1, axis->taps);
  gst_bo1_targets_run (&self->targets, shader,
      self->textures[down ? MEANS : BLURRED], down ? group * outputs : 0,
      outputs);
}

static void
run_slice (const Job *job)
{
  GstBo1Renderer *self = job->renderer;
  GstGLShader *shader = use (job, GST_BO1_PASS_SLICE);
  float scale[2], shift[2];

  /* The middle of cell c is at c * cell, or half a pixel on if that is odd. */
  for (int i = 0; i < 2; i++) {
    const int cell = job->recipe->axes[i].cell;
    scale[i] = 1 / (float) (cell * job->cells[i]);
    shift[i] = 0.5f * (float) (cell - cell % 2 + 1) * scale[i];
  }
  gst_bo1_texture_bind (&self->targets, self->textures[MEANS]);
  gst_gl_shader_set_uniform_2fv (shader, "scale", 1, scale);
  gst_gl_shader_set_uniform_2fv (shader, "shift", 1, shift);
  gst_gl_shader_set_uniform_1f (
      shader, "last_layer", (float) self->textures[MEANS].layers - 1);
  gst_bo1_targets_run (&self->targets, shader, job->out, 0, 1);
}

static gboolean
run_levels (Job *job, GError **error)
{
  const gboolean slopes = job->recipe->way == BO1_WAY_SLOPES;

  if (!lay_out (job, error))
    return FALSE;
  for (int group = 0; group < job->recipe->groups; group++) {
    run_sum (
        job, slopes ? GST_BO1_PASS_SUM_SLOPES : GST_BO1_PASS_SUM_MEANS, group);
    run_blur (job, GST_BO1_PASS_ACROSS, group);
    run_blur (job, slopes ? GST_BO1_PASS_DOWN_SLOPES : GST_BO1_PASS_DOWN_MEANS,
        group);
  }
  run_slice (job);
  return TRUE;
}

static gboolean
run (Job *job, GError **error)
{
  GstBo1Renderer *self = job->renderer;
  gboolean done = TRUE;

  gst_bo1_targets_begin (&self->targets);
  gst_bo1_texture_bind (&self->targets, job->in);
  if (job->recipe->way == BO1_WAY_DIRECT)
    run_direct (job);
  else
    done = run_levels (job, error);
  gst_bo1_targets_end (&self->targets);
  gst_gl_context_clear_shader (self->context);
  return done;
}

/* Drivers finish compiling when a program first runs. So every way that a
 * slider could lead to is run once, on one pixel. */
gboolean
gst_bo1_renderer_prepare (
    GstBo1Renderer *self, const Bo1Settings *settings, GError **error)
{
  const int mode = gst_bo1_mode_of (settings);
  GstBo1Texture *textures = self->textures;
  Bo1Recipe recipe = { .range_scale = 1,
    .axes = { { .cell = 1 }, { .cell = 1 } },
    .groups = 1,
    .spacing = 1 };

  if (self->prepared[mode])
    return TRUE;
  for (GstBo1Pass pass = 0; pass < GST_BO1_PASSES; pass++) {
    GstGLShader **program = &self->programs[mode][pass];
    gst_clear_object (program);
    *program = gst_bo1_program_new (self->context,
        gst_bo1_targets_compute (&self->targets), pass, settings, error);
    if (!*program)
      return FALSE;
  }
  for (int i = TRIAL_IN; i <= TRIAL_OUT; i++)
    if (!gst_bo1_texture_fit (
            &self->targets, &textures[i], (GstBo1Texture){ 0, 1, 1 }, error))
      return FALSE;

  Job job = { self, settings, &recipe, textures[TRIAL_IN], textures[TRIAL_OUT],
    .fields = 1 };
  for (; recipe.way <= BO1_WAY_MEANS; recipe.way++)
    if (!run (&job, error))
      return FALSE;
  return self->prepared[mode] = TRUE;
}

GstBo1Renderer *
gst_bo1_renderer_new (GstGLContext *context, GError **error)
{
  g_autofree GstBo1Renderer *self = g_new0 (GstBo1Renderer, 1);

  self->context = context;
  return gst_bo1_programs_check (context, error) &&
          gst_bo1_targets_init (&self->targets, context, error)
      ? g_steal_pointer (&self)
      : NULL;
}

void
gst_bo1_renderer_free (GstBo1Renderer *self)
{
  for (int mode = 0; mode < GST_BO1_MODES; mode++)
    for (int pass = 0; pass < GST_BO1_PASSES; pass++)
      gst_clear_object (&self->programs[mode][pass]);
  for (int i = 0; i < TEXTURES; i++)
    self->targets.gl.DeleteTextures (1, &self->textures[i].name);
  gst_bo1_targets_clear (&self->targets);
  g_free (self);
}

static GstBo1Texture
texture_of (GstGLMemory *memory)
{
  return (GstBo1Texture){ gst_gl_memory_get_texture_id (memory),
    gst_gl_memory_get_texture_width (memory),
    gst_gl_memory_get_texture_height (memory) };
}

/* Making one can take as long as a GPU takes for the frame. */
static gboolean
update_recipe (
    GstBo1Renderer *self, const Bo1Settings *settings, const Bo1Format *format)
{
  const Key key = { settings->sigma_s, settings->sigma_r, settings->quality,
    settings->reference_height, gst_bo1_mode_of (settings), format->width,
    format->height, format->scan };

  /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): it has no padding */
  if (memcmp (&key, &self->key, sizeof key) == 0)
    return TRUE;

  const gboolean made = bo1_recipe_for (&self->recipe, settings, format);
  self->key = made ? key : (Key){ 0 };
  return made;
}

gboolean
gst_bo1_renderer_draw (GstBo1Renderer *self, const Bo1Settings *settings,
    Bo1Scan scan, GstGLMemory *in, GstGLMemory *out, GError **error)
{
  static const char *const ways[] = { "direct", "slopes", "means" };
  const Bo1Recipe *recipe = &self->recipe;
  Job job = { self, settings, recipe, texture_of (in), texture_of (out),
    .fields = scan == BO1_SCAN_INTERLEAVED ? 2 : 1 };
  const Bo1Format format = {
    .width = job.in.width, .height = job.in.height, .scan = scan
  };

  if (!update_recipe (self, settings, &format))
    return gst_bo1_gl_fail (error, "out of memory");
  if (!gst_bo1_renderer_prepare (self, settings, error) || !run (&job, error))
    return FALSE;
  GST_LOG ("%s, in %d %s: %.1f reads of the frame, %.1f others and %.1f "
           "exponentials a pixel",
      ways[recipe->way], self->targets.passes,
      gst_bo1_targets_compute (&self->targets) ? "dispatches" : "draws",
      recipe->frame_reads, recipe->other_reads, recipe->exponentials);
  return TRUE;
}
