/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The plugin's entry point. */
#include "elementlist.h"
#include "elements.h"

#define DECLARE(name) GST_ELEMENT_REGISTER_DECLARE (name);
#define REGISTER(name) registered &= GST_ELEMENT_REGISTER (name, plugin);

EACH_ELEMENT (DECLARE)

static gboolean
plugin_init (GstPlugin *plugin)
{
  gboolean registered = TRUE;

  EACH_ELEMENT (REGISTER)
  return registered;
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, bilateralo1,
    "Edge-preserving bilateral filtering in constant time per pixel",
    plugin_init, VERSION, "LGPL", PACKAGE_NAME, PACKAGE_ORIGIN)
