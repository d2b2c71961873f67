/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Enlarges a mask's blocks to rows, and multiplies them by the caller's
 * picture. */
#include "mask/enlarge.h"

#include "frame/resample.h"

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
