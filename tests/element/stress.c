/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Threads and repetition. CI also runs this under TSan and ASan. */
#include "video.h"

typedef struct {
  GstElement *element;
  int done;
} Meddler;

static gpointer
meddle (gpointer data)
{
  Meddler *meddler = data;

  for (int i = 0; !g_atomic_int_get (&meddler->done); i++) {
    g_object_set (meddler->element, "sigma-r", i % 3 * 20.0, "n-threads",
        i / 50 % 4, NULL);
    stat_of (meddler->element, "frames");
    g_usleep (50);
  }
  return NULL;
}

/* Every frame must be wholly the result of one of the three settings. */
static void
test_properties_from_another_thread (void)
{
  Picture *in[2] = { picture_new ("NV12", 160, 120),
    picture_new ("RGB", 97, 131) };
  Picture *wanted[2][3];
  g_autoptr (Rig) rig = rig_new ("bilateralo1");
  Meddler meddler = { rig->element };
  guint seen = 0;

  for (int i = 0; i < 6; i++) {
    g_object_set (rig->element, "sigma-r", i % 3 * 20.0, NULL);
    wanted[i / 3][i % 3] = rig_filter (rig, in[i / 3]);
  }
  GThread *thread = g_thread_new ("meddler", meddle, &meddler);
  for (int frame = 0; frame < 200 || seen != 7; frame++) {
    const int which = frame / 7 % 2;
    g_autoptr (Picture) out = rig_filter (rig, in[which]);
    int match = 0;
    while (
        match < 3 && picture_largest_difference (out, wanted[which][match]) > 0)
      match++;
    g_assert_cmpint (match, <, 3);
    seen |= 1u << match;
  }
  g_atomic_int_set (&meddler.done, TRUE);
  g_thread_join (thread);

  for (int i = 0; i < 6; i++)
    picture_free (wanted[i / 3][i % 3]);
  picture_free (in[0]);
  picture_free (in[1]);
}

static gpointer
run_instance (gpointer data)
{
  const Picture *in = data;
  g_autoptr (Rig) rig = rig_new ("bilateralo1 n-threads=2");

  for (int frame = 0; frame < 9; frame++)
    picture_free (rig_filter (rig, in));
  return rig_filter (rig, in);
}

static void
test_sixteen_instances (void)
{
  g_autoptr (Picture) in = picture_new ("YUY2", 96, 64);
  g_autoptr (Picture) wanted = run_instance (in);
  GThread *threads[16];

  for (int i = 0; i < 16; i++)
    threads[i] = g_thread_new ("instance", run_instance, in);
  for (int i = 0; i < 16; i++) {
    g_autoptr (Picture) out = g_thread_join (threads[i]);
    g_assert_cmpfloat (picture_largest_difference (out, wanted), ==, 0);
  }
}

static void
test_start_and_stop (void)
{
  g_autoptr (Picture) in = picture_new ("I420", 64, 48);
  g_autoptr (Rig) rig = rig_new ("bilateralo1 n-threads=2 iterations=2");

  for (int cycle = 0; cycle < 200; cycle++) {
    picture_free (rig_filter (rig, in));
    g_assert_cmpstr (stat_of (rig->element, "frames"), ==, "1");
    rig_restart (rig);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/stress/properties-from-another-thread",
      test_properties_from_another_thread);
  g_test_add_func ("/stress/sixteen-instances", test_sixteen_instances);
  g_test_add_func ("/stress/start-and-stop", test_start_and_stop);
  return g_test_run ();
}
