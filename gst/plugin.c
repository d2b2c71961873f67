/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The plugin's entry point. */
#include "elements.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
  return GST_ELEMENT_REGISTER (bilateralo1, plugin) &&
      GST_ELEMENT_REGISTER (bilateralo1cartoon, plugin) &&
      GST_ELEMENT_REGISTER (bilateralo1denoise, plugin) &&
      GST_ELEMENT_REGISTER (bilateralo1despecular, plugin) &&
      GST_ELEMENT_REGISTER (bilateralo1focus, plugin) &&
      GST_ELEMENT_REGISTER (bilateralo1joint, plugin) &&
      GST_ELEMENT_REGISTER (bilateralo1median, plugin);
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, bilateralo1,
    "Edge-preserving bilateral filtering in constant time per pixel",
    plugin_init, VERSION, "LGPL", PACKAGE_NAME, PACKAGE_ORIGIN)
