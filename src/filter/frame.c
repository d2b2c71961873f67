/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs the filter on a frame: its mask, fields, patches and iterations. */
#include "filter/frame.h"

#include "base/error.h"
#include "filter/weights.h"
#include "mask/display.h"
#include "skin/amounts.h"

static Bo1Patch
whole_frame (const Bo1Format *format)
{
  return (Bo1Patch){ .right = format->width, .bottom = format->height };
}

/* The state of one call of bo1_filter_run (). */
typedef struct {
  const Bo1Request *request;
  const Bo1Filter *filter;
  Bo1Mask mask;
  bool alpha;
  float shape; /* less what is shed */
  Bo1Frame spare[2], mixed;
} Run;

static const Bo1PicturePlan copy = { .first.strip = 1 };

static void
cover (Bo1Patches *patches, const Bo1Tiles *tiles, const Run *run,
    const Bo1PicturePlan *picture)
{
  const Bo1Format *format = &run->request->plan->format;
  Bo1PatchRules rules =
      bo1_picture_patch_rules (picture, format, run->mask.blocks.block);

  rules.reach *= run->filter->settings.iterations;
  bo1_patches_of_tiles (patches, tiles, format, rules);
}

static Bo1Status
find_patches (Bo1Patches *patches, const Run *run)
{
  const Bo1Format *format = &run->request->plan->format;
  const Bo1PicturePlan *picture = run->filter->sized->pictures[run->alpha];
  Bo1Status status = BO1_OK;
  Bo1Tiles tiles;

  patches->count = 1;
  patches->patch[0] = whole_frame (format);
  if (run->filter->settings.faces) {
    bo1_patches_of_faces (patches, &run->mask, format);
  } else if (picture->passes &&
      (run->mask.values || run->request->extras->mask)) {
    status = bo1_tiles_find (&tiles, &run->mask, run->request);
    cover (patches, &tiles, run, picture);
  }
  return status;
}

static Bo1Status
sweep (Bo1PictureJob job, const Bo1PicturePlan *picture)
{
  job.picture = picture;
  return bo1_sweep (
      job.request->workspace, bo1_picture_sweep (&job), job.request->error);
}

/* Runs all iterations on a patch. They alternate between the spare frames, as
 * the output must not be read. */
static Bo1Status
iterate (const Run *run, Bo1PictureJob job, const Bo1PicturePlan *picture,
    Bo1Patch patch)
{
  const Bo1Frame *out = job.out;
  /* Rows of the frame that the next iteration reads beyond its own. A chroma
   * row of a field stands for four. */
  const int reach = 4 *
      (bo1_axis_radius (picture->first.problem.y) +
          BO1_MAX (picture->first.window, picture->rest.window) + 2 +
          job.texture.reach);
  Bo1Status status = BO1_OK;

  job.patch = patch;
  for (int left = run->filter->settings.iterations - 1;
       left >= 0 && status == BO1_OK; left--) {
    job.out = left ? &run->spare[(left - 1) % 2] : out;
    job.last = left == 0;
    job.patch.top = BO1_MAX (patch.top - left * reach, 0);
    job.patch.bottom =
        BO1_MIN (patch.bottom + left * reach, out->format.height);
    status = sweep (job, picture);
    job.in = job.out;
  }
  return status;
}

static Bo1PictureJob
for_patch (const Run *run, Bo1PictureJob job, Bo1Patch patch)
{
  /* Softening knows no weights, and would spread what has none. */
  const bool softens = !run->alpha && !run->filter->settings.holes;

  if (run->shape > 0)
    job.retouching =
        bo1_retouching_for (&job.texture, run->shape, patch.face_width,
            softens ? bo1_softening_in (&run->mask.faces, patch.left, patch.top,
                          patch.right, patch.bottom)
                    : 0);
  return job;
}

/* Patches change from frame to frame, and scratch must not grow with them. */
static Bo1Status
reserve (const Run *run, Bo1PictureJob job)
{
  Bo1Status status = BO1_OK;

  for (int i = 0; i < run->filter->sizes && status == BO1_OK; i++) {
    job.picture = &run->filter->sized[i].pictures[run->alpha][job.field];
    status = bo1_sweep_reserve (
        run->request->workspace, bo1_picture_sweep (&job), run->request->error);
  }
  return status;
}

static Bo1Status
filter_patches (const Run *run, Bo1PictureJob job, const Bo1Patches *patches)
{
  const Bo1Patch *first = patches->patch;
  const Bo1Frame *scratch = run->request->scratch;
  Bo1Status status = reserve (
      run, for_patch (run, job, (Bo1Patch){ .face_width = BO1_MAX_SIZE }));

  if (scratch)
    job.out = scratch;
  else if (status == BO1_OK &&
      (patches->count != 1 || first->right - first->left < job.patch.right ||
          first->bottom - first->top < job.patch.bottom))
    status = sweep (job, &copy);
  for (const Bo1Patch *patch = first;
       patch < first + patches->count && status == BO1_OK; patch++) {
    status = iterate (run, for_patch (run, job, *patch),
        &bo1_filter_for_face (run->filter, patch->face_width)
             ->pictures[run->alpha][job.field],
        *patch);
  }
  job.in = job.base = scratch;
  job.out = run->request->out;
  for (int i = 0; scratch && i < patches->count && status == BO1_OK; i++) {
    job.patch = first[i];
    status = sweep (job, &copy);
  }
  return status;
}

/* Mixes the layers into a frame of our own, from the smallest up, and then
 * blends that as one result. */
static Bo1Status
filter_layers (const Run *run, Bo1PictureJob whole)
{
  const Bo1Filter *filter = run->filter;
  Bo1PictureJob job = whole;
  Bo1ScaleRanges ranges;
  Bo1Status status = bo1_scale_ranges (&ranges, run->request, job.field);

  job.out = &run->mixed;
  job.blend = 1;
  job.texture.share = 0;
  job.shares = filter->sized->layer.shares;
  if (status == BO1_OK)
    status = reserve (run, job);
  if (status == BO1_OK)
    status = sweep (job, &copy);
  job.base = &run->mixed;
  for (const Bo1Sized *sized = filter->sized;
       sized < filter->sized + filter->sizes; sized++) {
    const Bo1PicturePlan *picture = &sized->pictures[run->alpha][job.field];
    Bo1Patches patches;
    Bo1Tiles tiles;
    bo1_scale_tiles (&tiles, &ranges, &sized->layer);
    cover (&patches, &tiles, run, picture);
    job.shares = sized->layer.shares;
    for (int i = 0; i < patches.count && status == BO1_OK; i++)
      status = iterate (run, job, picture, patches.patch[i]);
  }
  if (status != BO1_OK)
    return status;

  whole.in = &run->mixed;
  if (whole.blend < 1 || whole.texture.share > 0 || run->mask.values ||
      run->request->extras->mask)
    return sweep (whole, &filter->blending[job.field]);
  whole.base = whole.in;
  return sweep (whole, &copy);
}

static Bo1Status
start (Run *run)
{
  const Bo1Request *request = run->request;
  const Bo1Settings *settings = &run->filter->settings;
  const Bo1Format *format = &request->plan->format;
  Bo1Status status =
      settings->alpha ? bo1_alpha_varies (request, &run->alpha) : BO1_OK;

  if (status != BO1_OK)
    return status;
  if ((settings->guided && !request->extras->guide) ||
      (settings->scaled && !request->extras->scale))
    return bo1_fail (request->error, BO1_ERROR_NULL, "the plan is %s is NULL",
        settings->guided && !request->extras->guide ? "guided, but the guide"
                                                    : "scaled, but the scale");
  if (run->alpha && run->filter->alpha_conflict.status)
    return bo1_fail (request->error, BO1_ERROR_CONFLICT, "%s",
        run->filter->alpha_conflict.message);
  if (settings->iterations > 1 &&
      !bo1_workspace_frames (request->workspace, BO1_SHARED_ITERATION, format,
          run->spare, BO1_MIN (settings->iterations - 1, 2), request->error))
    return BO1_ERROR_MEMORY;
  if (settings->scaled &&
      !bo1_workspace_frames (request->workspace, BO1_SHARED_SCALE, format,
          &run->mixed, 1, request->error))
    return BO1_ERROR_MEMORY;
  return bo1_mask_update (&run->mask, request,
      (Bo1MaskSources){ .skin = settings->skin_only,
          .regions = settings->regions_only,
          .faces = settings->faces },
      (Bo1FaceOptions){ .shape = settings->show_mask ? 0 : run->shape,
          .luma_only = run->filter->sized->pictures[run->alpha]->mode ==
              BO1_COLOR_LUMA });
}

static Bo1Status
filter_frame (const Bo1Request *request)
{
  const Bo1Format *format = &request->plan->format;
  Run run = { .request = request, .filter = request->plan->own };
  const Bo1Settings *settings = &run.filter->settings;

  run.shape = (float) settings->shape * (1 - request->shed.shape);

  Bo1Status status = start (&run);
  Bo1Patches patches;

  if (status == BO1_OK)
    status = find_patches (&patches, &run);
  for (int field = 0; field < bo1_fields (format) && status == BO1_OK;
       field++) {
    const Bo1PictureJob job = { .request = request,
      .in = request->in,
      .out = request->out,
      .base = request->in,
      .field = field,
      .patch = whole_frame (format),
      .last = true,
      .blend = (float) bo1_request_amount (request, settings->blend),
      .texture = { .share = (float) settings->texture,
          .limit = 1,
          .reach = BO1_TEXTURE_REACH },
      .mask = &run.mask };
    if (settings->show_mask)
      status = bo1_mask_show (&run.mask, request, field);
    else
      status = settings->scaled ? filter_layers (&run, job)
                                : filter_patches (&run, job, &patches);
  }
  return status;
}

Bo1Status
bo1_filter_run (const Bo1Request *request)
{
  const Bo1Settings *settings =
      &((const Bo1Filter *) request->plan->own)->settings;
  Bo1Request analysed = *request;
  Bo1Analysis *analysis = NULL;

  if (!settings->faces || request->analysis)
    return filter_frame (request);

  Bo1Status status = bo1_analyse (&analysis, request, BO1_SHARED_ANALYSIS);
  if (status == BO1_OK)
    status = bo1_find_people (analysis, request,
        (Bo1PeopleOptions){ settings->turns, settings->pixel_aspect });
  analysed.analysis = analysis;
  return status == BO1_OK ? filter_frame (&analysed) : status;
}
