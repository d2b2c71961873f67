/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What must be ready before any element is registered. It is apart from the
 * plugin's entry point, so that a static link of one element omits the rest. */
#include "elements.h"

GST_DEBUG_CATEGORY (gst_bo1_debug);

void
gst_bo1_element_init (void)
{
  static gsize done;

  if (g_once_init_enter (&done)) {
    GST_DEBUG_CATEGORY_INIT (
        gst_bo1_debug, "bilateralo1", 0, "Bilateral filters");
    g_once_init_leave (&done, TRUE);
  }
}
