/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Motion compensation: moving the past to where the picture now is. */
#pragma once

#include "denoise/search.h"

typedef struct {
  const Bo1Dsp *dsp;
  const Bo1Format *format;
  Bo1Flow flow;
  bool fades; /* else each tile moves as one */
  Bo1Past pasts[3];
  Bo1Past spares[3]; /* as large, and overwritten */
} Bo1Warp;

Bo1Status bo1_warp (
    const Bo1Warp *warp, Bo1Workspace *workspace, Bo1Error *error);
