/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The public functions on workspaces. */
#include "plan/workspace.h"
#include "analysis/analysis.h"
#include "base/error.h"
#include "effects/effects.h"

#include <stdlib.h>

Bo1Status
bo1_workspace_new (int threads, Bo1Parallel parallel, void *user,
    Bo1Workspace **workspace, Bo1Error *error)
{
  const Bo1Limit limit = { "threads", threads, 1, 256 };

  if (!workspace)
    return bo1_fail (
        error, BO1_ERROR_NULL, "the place for the workspace is NULL");
  if (bo1_check_limits (&limit, 1, BO1_ERROR_SETTING, error))
    return BO1_ERROR_SETTING;

  Bo1Workspace *made = calloc (1, sizeof *made);
  if (!made)
    return bo1_fail (error, BO1_ERROR_MEMORY, "out of memory for a workspace");
  made->threads = threads;
  made->parallel = parallel;
  made->user = user;
  *workspace = made;
  return BO1_OK;
}

void
bo1_workspace_free (Bo1Workspace *workspace)
{
  if (!workspace)
    return;
  bo1_block_clear (&workspace->bands);
  for (int i = 0; i < BO1_SHARED_COUNT; i++)
    bo1_block_clear (&workspace->shared[i]);
  free (workspace);
}

bool
bo1_has_faces (void)
{
  return BO1_HAVE_FACES;
}

Bo1Status
bo1_workspace_load_faces (Bo1Workspace *workspace, Bo1Error *error)
{
  if (!workspace)
    return bo1_fail (error, BO1_ERROR_NULL, "the workspace is NULL");
  return bo1_load_models (workspace, error);
}

void
bo1_workspace_interrupt (Bo1Workspace *workspace, bool set)
{
  if (workspace)
    atomic_store (&workspace->stop, set);
}

size_t
bo1_workspace_size (const Bo1Workspace *workspace)
{
  size_t size = workspace ? workspace->bands.size : 0;

  for (int i = 0; workspace && i < BO1_SHARED_COUNT; i++)
    size += workspace->shared[i].size;
  return size;
}

double
bo1_workspace_noise (const Bo1Workspace *workspace, int component)
{
  return workspace && component >= 0 && component < 3
      ? bo1_denoise_estimate (workspace, component)
      : 0;
}
