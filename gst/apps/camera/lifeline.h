/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Notices the end of the PipeWire daemon, of which its elements say nothing. */
#pragma once

#include <glib.h>

/* TRUE once each time that a daemon has gone. Call this now and then. */
gboolean lifeline_is_cut (void);
