/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cameras that PipeWire has. */
#pragma once

#include "camera.h"

typedef struct Nodes Nodes;

/* NULL if libpipewire cannot start. */
Nodes *nodes_new (void);
void nodes_free (Nodes *nodes);

/* Connects to PipeWire if need be, and says whether the list has changed. */
gboolean nodes_update (Nodes *nodes);

/* Appends a Camera for each. */
void nodes_list (Nodes *nodes, GPtrArray *cameras);
