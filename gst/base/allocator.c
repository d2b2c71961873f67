/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An allocator that wraps g_try_malloc () as ordinary system memory. */
#include "base/allocator.h"

typedef GstAllocator GstBo1Allocator;
typedef GstAllocatorClass GstBo1AllocatorClass;

GType gst_bo1_allocator_get_type (void);
G_DEFINE_TYPE (GstBo1Allocator, gst_bo1_allocator, GST_TYPE_ALLOCATOR)

static GstMemory *
allocate (G_GNUC_UNUSED GstAllocator *allocator, gsize size,
    GstAllocationParams *params)
{
  const gsize mask = params->align | gst_memory_alignment,
              total = params->prefix + size + params->padding;
  const gboolean zeroed = params->flags &
      (GST_MEMORY_FLAG_ZERO_PREFIXED | GST_MEMORY_FLAG_ZERO_PADDED);
  guint8 *block =
      zeroed ? g_try_malloc0 (total + mask) : g_try_malloc (total + mask);

  if (!block)
    return NULL;

  GstMemory *memory =
      gst_memory_new_wrapped (params->flags, block + (-(guintptr) block & mask),
          total, params->prefix, size, block, g_free);
  memory->align = mask;
  return memory;
}

static void
gst_bo1_allocator_class_init (GstBo1AllocatorClass *class)
{
  class->alloc = allocate;
}

static void
gst_bo1_allocator_init (GstBo1Allocator *self)
{
  self->mem_type = GST_ALLOCATOR_SYSMEM;
}

GstAllocator *
gst_bo1_allocator_new (void)
{
  return gst_object_ref_sink (
      g_object_new (gst_bo1_allocator_get_type (), NULL));
}

GstBuffer *
gst_bo1_try_copy (GstBuffer *buffer)
{
  g_autoptr (GstAllocator) allocator = gst_bo1_allocator_new ();
  g_autoptr (GstBuffer) copy =
      gst_buffer_new_allocate (allocator, gst_buffer_get_size (buffer), NULL);
  GstMapInfo map;

  if (!copy || !gst_buffer_map (copy, &map, GST_MAP_WRITE))
    return NULL;

  const gboolean whole =
      gst_buffer_extract (buffer, 0, map.data, map.size) == map.size;
  gst_buffer_unmap (copy, &map);
  return whole &&
          gst_buffer_copy_into (copy, buffer, GST_BUFFER_COPY_METADATA, 0, -1)
      ? g_steal_pointer (&copy)
      : NULL;
}
