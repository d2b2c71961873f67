/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds the mask that scales `blend`, with a value for each block. */
#include "mask/mask.h"

#include "dsp/convert/convert.h"
#include "dsp/fir/fir.h"
#include "dsp/skin/skin.h"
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
