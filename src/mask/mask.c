/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mask that scales `blend`. */
#include "mask/mask.h"

#include "dsp/convert/convert.h"
#include "dsp/fir/fir.h"
#include "dsp/skin/skin.h"
#include "frame/resample.h"
#include "frame/writer.h"
#include "mask/regions.h"

#include <string.h>

/* About this many blocks cover a frame's height. */
#define BLOCKS_HIGH 135
#define FACE_BLOCKS_HIGH 180

/* The start of the mask's memory in the workspace. */
typedef struct {
  int width, height; /* of the frames that it remembers */
  Bo1MaskSources sources;
  Bo1Regions regions;
} History;

Bo1Status
bo1_mask_update (Bo1Mask *mask, const Bo1Request *request,
    Bo1MaskSources sources, Bo1FaceOptions options)
{
  const bool skin = sources.skin, regions = sources.regions;
  const Bo1Format *format = &request->plan->format;
  const Bo1Dsp *dsp = &request->plan->dsp;

  *mask = (Bo1Mask){ .blocks = bo1_blocks_for (format,
                         sources.faces ? FACE_BLOCKS_HIGH : BLOCKS_HIGH) };
  if (!skin && !regions && !sources.faces)
    return BO1_OK;

  const int count = mask->blocks.width * mask->blocks.height;
  /* After the history come eight planes: three of means, three of RGB, the
   * scores, and the mask as bytes. */
  const size_t head = bo1_padded (sizeof (History)),
               plane = bo1_padded (count * sizeof (float));
  uint8_t *memory = bo1_workspace_shared (
      request->workspace, BO1_SHARED_MASK, head + 8 * plane, request->error);
  if (!memory)
    return BO1_ERROR_MEMORY;

  History *history = (History *) memory;
  float *scores = (float *) (memory + head + 6 * plane);
  const bool fresh = !bo1_request_follows (request) ||
      history->width != format->width || history->height != format->height ||
      memcmp (&history->sources, &sources, sizeof sources) != 0;
  Bo1Colors colors;

  if (fresh)
    memset (memory, 0, head + 8 * plane);
  for (int c = 0; c < 3; c++) {
    colors.means[c] = (float *) (memory + head + c * plane);
    colors.rgb[c] = (float *) (memory + head + (3 + c) * plane);
  }
  const Bo1Status status =
      skin ? bo1_colors_update (&colors, mask->blocks, request, fresh) : BO1_OK;
  if (status != BO1_OK)
    return status;
  history->width = format->width;
  history->height = format->height;
  history->sources = sources;

  if (regions) {
    bo1_regions_update (&history->regions, request, fresh);
    bo1_regions_draw (
        &history->regions, mask->blocks, skin ? &colors : NULL, scores);
  } else if (skin) {
    dsp->skin->score_skin (scores, (const float *const *) colors.rgb, count);
  }
#if BO1_HAVE_FACES
  if (sources.faces) {
    float *faces = regions ? colors.means[0] : scores;
    /* Faces need no colours, and one plane of those has room for four of bytes.
     */
    mask->touches = options.shape > 0 ? (uint8_t *) colors.rgb[0] : NULL;
    if (bo1_faces_draw (request, options, fresh, mask->blocks, faces,
            mask->touches, &mask->faces)) {
      history->width = 0;
      return BO1_ERROR_MEMORY;
    }
    for (int i = 0; regions && i < count; i++)
      scores[i] *= faces[i];
  }
#endif
  mask->values = memory + head + 7 * plane;
  /* A filter of one tap serves as a vector multiplication. */
  dsp->fir->fir (
      scores, (const float *[]){ scores }, &(float){ 255 }, 1, count);
  dsp->convert->from_float (mask->values, scores, 8, count);
  return BO1_OK;
}

typedef struct {
  Bo1Rows *factors[2];
  int width;
} Product;

static void
multiply (void *context, int y, void *row)
{
  const Product *product = context;
  const uint8_t *a = bo1_rows_get (product->factors[0], y);
  const uint8_t *b = bo1_rows_get (product->factors[1], y);
  const int width = product->width;

  for (int x = 0; x < width; x++)
    ((uint8_t *) row)[x] = (uint8_t) ((a[x] * b[x] + 255) >> 8);
}

static Bo1Rows *
enlarge (const Bo1Mask *mask, uint8_t *values, const Bo1Request *request,
    int component, int left, int width, int rows, Bo1Arena *arena)
{
  const Bo1Format *format = &request->plan->format;
  const Bo1Component *c = &format->component[component];
  const Bo1Blocks *blocks = &mask->blocks;
  const int first = left / blocks->block,
            end = BO1_MIN ((left + (width << c->sub_x)) / blocks->block + 2,
                blocks->width);

  return bo1_resample (&request->plan->dsp,
      bo1_rows_in_memory (arena, values + first, blocks->width),
      (Bo1Scaling){ .from = { end - first, blocks->height, 8 },
          .to = { .width = width, .depth = 8 },
          .step_x = (double) (1 << c->sub_x) / blocks->block,
          .step_y =
              (double) (rows * bo1_fields (format) << c->sub_y) / blocks->block,
          .gain = 1 },
      1, arena);
}

Bo1Rows *
bo1_mask_strips (const Bo1Mask *mask, const Bo1Request *request, int plane,
    int component, int left, int width, int rows, Bo1Arena *arena)
{
  return enlarge (mask,
      mask->touches + (size_t) plane * mask->blocks.width * mask->blocks.height,
      request, component, left, width, rows, arena);
}

Bo1Rows *
bo1_mask_rows (const Bo1Mask *mask, const Bo1Request *request, int field,
    int component, int left, int right, Bo1Arena *arena)
{
  const Bo1Format *format = &request->plan->format;
  const Bo1Component *c = &format->component[component];
  const Bo1Dsp *dsp = &request->plan->dsp;
  const int width = (right - left + c->sub_x) >> c->sub_x;
  Bo1Size whole = bo1_component_size (format, component, field);
  Bo1Rows *own = NULL, *given = NULL;

  whole.depth = 8;
  if (mask->values)
    own =
        enlarge (mask, mask->values, request, component, left, width, 1, arena);
  if (request->extras->mask)
    given = bo1_rows_skipping (arena,
        bo1_read_companion (dsp, request->extras->mask, BO1_LUMA, format, field,
            whole, true, 1, arena),
        left >> c->sub_x);
  if (!own || !given)
    return own ? own : given;

  Product *product = bo1_arena_object (arena, sizeof *product);
  *product = (Product){ { own, given }, width };
  return bo1_rows_made_by (arena, multiply, product, width, 1);
}

typedef struct {
  const Bo1Mask *mask;
  const Bo1Request *request;
  int field;
  Bo1Rows *rows;
  Bo1Writer *writer;
  float *values;
} Display;

static void *
open_display (const void *job, Bo1Arena *arena)
{
  Display *band =
      memcpy (bo1_arena_object (arena, sizeof *band), job, sizeof *band);
  const Bo1Request *request = band->request;

  band->rows = bo1_mask_rows (band->mask, request, band->field, 0, 0,
      request->plan->format.width, arena);
  band->writer = bo1_writer_open (
      (Bo1Picture){ &request->plan->dsp, request->in, band->field },
      request->out, request->extras->unrounded, arena);
  band->values =
      bo1_arena_buffer (arena, request->plan->format.width, sizeof (float));
  return band;
}

static void
display_row (void *opaque, int y)
{
  Display *band = opaque;
  const Bo1Format *format = &band->request->plan->format;
  const uint8_t *mask = band->rows ? bo1_rows_get (band->rows, y) : NULL;
  const Bo1Levels levels = bo1_format_levels (format);

  for (int c = 0; c < bo1_components (format); c++) {
    const bool chroma = format->model == BO1_MODEL_YUV && c > 0;
    const int row = bo1_writer_due (band->writer, c, y);
    if (row < 0)
      continue;
    for (int x = 0; x < format->width; x++)
      band->values[x] = chroma
          ? levels.neutral
          : levels.black + levels.span * (mask ? (float) mask[x] / 255 : 1);
    bo1_writer_put (band->writer, c, row, bo1_whole_result (band->values));
  }
  bo1_writer_end_row (band->writer, y);
}

Bo1Status
bo1_mask_show (const Bo1Mask *mask, const Bo1Request *request, int field)
{
  const Display job = { .mask = mask, .request = request, .field = field };

  return bo1_sweep (request->workspace,
      (Bo1Sweep){ .open = open_display,
          .row = display_row,
          .job = &job,
          .bottom =
              bo1_component_size (&request->plan->format, 0, field).height,
          .strip = 2 },
      request->error);
}
