/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From OBS's frames to the library's. */
#pragma once

#include <bilateralo1.h>
#include <obs.h>

/* Gives `alpha` no data if the frame has none. */
Bo1Status bo1_obs_describe (const struct obs_source_frame *from,
    bool interlaced, Bo1Frame *frame, Bo1Frame *alpha, Bo1Error *error);
