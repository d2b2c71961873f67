/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A device's memory can be very slow to read, so each byte is read once. */
#include "video.h"
#include "watch.h"

typedef GstAllocator DeviceAllocator;
typedef GstAllocatorClass DeviceAllocatorClass;
GType device_allocator_get_type (void);
G_DEFINE_TYPE (DeviceAllocator, device_allocator, GST_TYPE_ALLOCATOR);

static gpointer device;

static gpointer
map (GstMemory *memory, gsize size, GstMapFlags flags)
{
  return device;
}

static void
unmap (GstMemory *memory)
{
}

static void
free_memory (GstAllocator *allocator, GstMemory *memory)
{
  g_free (memory);
}

static void
device_allocator_class_init (DeviceAllocatorClass *klass)
{
  klass->free = free_memory;
}

static void
device_allocator_init (DeviceAllocator *self)
{
  self->mem_type = "Device";
  self->mem_map = map;
  self->mem_unmap = unmap;
}

static GstBuffer *
device_buffer (gpointer data, gsize size)
{
  GstAllocator *allocator = g_object_new (device_allocator_get_type (), NULL);
  GstMemory *memory = g_new0 (GstMemory, 1);
  GstBuffer *buffer = gst_buffer_new ();

  device = data;
  gst_object_ref_sink (allocator);
  gst_memory_init (memory, 0, allocator, NULL, size, 0, 0, size);
  gst_object_unref (allocator);
  gst_buffer_append_memory (buffer, memory);
  return buffer;
}

static void
test_same_result (gconstpointer format)
{
  g_autoptr (Picture) in = picture_new (format, 61, 35);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 color-mode=channels");
  g_autoptr (Picture) expected = rig_filter (rig, in);
  g_autoptr (GstBuffer) plain = picture_to_buffer (in);
  g_autofree gpointer data = g_malloc (in->info.size);

  gst_buffer_extract (plain, 0, data, in->info.size);
  g_autoptr (GstBuffer) out =
      rig_push (rig, device_buffer (data, in->info.size));
  g_autoptr (Picture) got = picture_read (&in->info, out);
  g_assert_cmpfloat (picture_largest_difference (expected, got), ==, 0);
}

/* Accesses are counted, not bytes, so the measure is a copy of each row. */
static void
test_read_once (void)
{
  const GstVideoInfo info = info_from ("format=YUY2,width=64,height=32");
  g_autoptr (Rig) rig = rig_new ("bilateralo1 color-mode=channels blend=0.5");
  g_autofree guint8 *copy = g_malloc (info.size);
  void *(*volatile copy_row) (void *, const void *, size_t) = memcpy;
  guint8 *watched = watch_new (info.size);

  if (!watched) {
    g_test_skip ("memory cannot be watched on this system");
    return;
  }
  for (gsize at = 0; at < info.size; at += info.stride[0])
    copy_row (copy + at, watched + at, info.stride[0]);
  const long once = watch_end ().reads;

  rig_set_info (rig, &info);
  gst_buffer_unref (
      rig_push (rig, device_buffer (watch_new (info.size), info.size)));
  g_assert_cmpint (watch_end ().reads, ==, once);
}

int
main (int argc, char **argv)
{
  static const char *const formats[] = { "NV12", "YUY2", "A420", "RGBA" };

  test_init (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    add_case ("/uncached/same-result", formats[i], test_same_result);
  g_test_add_func ("/uncached/read-once", test_read_once);
  return g_test_run ();
}
