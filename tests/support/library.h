/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Running the library on planes. */
#pragma once

#include "bilateralo1.h"
#include "reference.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Bo1Plan, bo1_plan_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Bo1Workspace, bo1_workspace_free)

#define N_ALGORITHMS (BO1_ALGORITHM_SEPARABLE + 1)

#define N_COLOR_MODES (BO1_COLOR_COLOR + 1)

Bo1Settings settings_for (
    Bo1Algorithm algorithm, double sigma_s, double sigma_r);
Reference reference_for (const Bo1Settings *settings);

/* A grey frame for one plane, planar RGB for three. Its rows have no padding,
 * so that sanitizers see any access beyond the last. */
Bo1Frame *frame_new (const Plane *const *planes, int count);
Plane *frame_plane (const Bo1Frame *frame, int component);
void frame_free (Bo1Frame *frame);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Bo1Frame, frame_free)

#define GRAY_FRAME(plane) frame_new ((const Plane *const[]){ plane }, 1)

Bo1Plan *plan_new (const Bo1Frame *frame, const Bo1Settings *settings);
Bo1Workspace *workspace_new (int bands);

/* Runs a plan in a number of bands, into a new frame. */
Bo1Frame *run_plan (const Bo1Plan *plan, const Bo1Frame *in,
    const Bo1Extras *extras, int bands);

Plane *filter_plane (const Bo1Settings *settings, const Plane *in);
Plane *filter_unrounded (const Bo1Settings *settings, const Plane *in);

/* What a plan for this plane chooses; its strings are interned. */
Bo1PlanInfo plan_info_for (const Bo1Settings *settings, const Plane *in);

double filter_psnr (const Bo1Settings *settings, const Plane *in);

/* The lowest PSNR over the first `count` of the test pictures. */
double worst_psnr (const Bo1Settings *settings, int count);
