/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where things stand and what to do next, in one plain line. */
#include "advice.h"

gboolean
advice_is_to_set_up (const Studio *studio)
{
  const Outlet *loopback = studio->outlets[OUTLET_LOOPBACK];

  return loopback && !loopback->place;
}

const char *
advice_for (const Studio *studio)
{
  if (!studio->camera)
    return "No webcam was found. Plug one in.";
  if (studio->failure)
    return studio->is_busy
        ? "Another program is using the webcam. Close it, or choose "
          "“" OWN_LABEL "” in it."
        : "The webcam gives no picture. Plug it in again, or choose another.";
  if (studio_has_call (studio))
    return "A call is using this camera.";
  if (advice_is_to_set_up (studio))
    return "Most call apps cannot see this camera yet. Press “" SETUP_BUTTON
           "”.";
  if (!studio_is_offering (studio))
    return "Call apps cannot see this camera. The details say why.";
  if (!studio->capture)
    return "The webcam is off. It turns on when you choose “" OWN_LABEL
           "” in your call.";
  return "Ready. Choose “" OWN_LABEL "” as the camera in your call.";
}
