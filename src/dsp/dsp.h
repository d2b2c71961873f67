/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels for this CPU: a table for each family. A family's header says
 * what is in its table; include only those that you call.
 *
 * Samples are uint8_t at depth 8 and uint16_t above ("deep"). A "fixed" value
 * is a sample scaled to 15 bits: sample << (15 - depth).
 *
 * Rows of samples may lie in the caller's frame, so kernels never go past
 * their end. All other arrays have BO1_SLACK spare bytes, which kernels may
 * read and overwrite, and BO1_ALIGN before them that may be read. */
#pragma once

#include "base/memory.h"

/* clang-format off */
#ifdef __wasm__
#define BO1_NAMED_FAMILIES(X)
#else
/* Those that only algorithms/named uses. */
#define BO1_NAMED_FAMILIES(X) \
  X (boxes, Bo1BoxesDsp) \
  X (series, Bo1SeriesDsp) \
  X (sliding, Bo1SlidingDsp)
#endif
#define BO1_FAMILIES(X) \
  BO1_NAMED_FAMILIES (X) \
  X (blend, Bo1BlendDsp) \
  X (cells, Bo1CellsDsp) \
  X (clusters, Bo1ClustersDsp) \
  X (convert, Bo1ConvertDsp) \
  X (curve, Bo1CurveDsp) \
  X (denoise, Bo1DenoiseDsp) \
  X (face, Bo1FaceDsp) \
  X (fir, Bo1FirDsp) \
  X (layers, Bo1LayersDsp) \
  X (levels, Bo1LevelsDsp) \
  X (light, Bo1LightDsp) \
  X (median, Bo1MedianDsp) \
  X (moments, Bo1MomentsDsp) \
  X (motion, Bo1MotionDsp) \
  X (near, Bo1NearDsp) \
  X (offsets, Bo1OffsetsDsp) \
  X (pack, Bo1PackDsp) \
  X (scale, Bo1ScaleDsp) \
  X (skin, Bo1SkinDsp) \
  X (slice, Bo1SliceDsp) \
  X (slopes, Bo1SlopesDsp) \
  X (sparse, Bo1SparseDsp) \
  X (stencil, Bo1StencilDsp) \
  X (taps, Bo1TapsDsp) \
  X (texture, Bo1TextureDsp) \
  X (ycbcr, Bo1YcbcrDsp)
/* clang-format on */

/* NOLINTBEGIN(bugprone-macro-parentheses): these declare names */
#define BO1_DECLARE_TABLE(family, Table) typedef struct Table Table;
#define BO1_POINT_TO_TABLE(family, Table) const Table *family;
/* NOLINTEND(bugprone-macro-parentheses) */

BO1_FAMILIES (BO1_DECLARE_TABLE)

typedef struct {
  const char *name; /* of the instruction set */
  BO1_FAMILIES (BO1_POINT_TO_TABLE)
} Bo1Dsp;

/* Whether `cap` names an instruction set of any CPU, or is NULL or "". */
bool bo1_dsp_knows (const char *cap);

/* Makes the tables of the best set that this CPU has, up to `cap` if that names
 * one. False if out of memory. */
bool bo1_dsp_init (Bo1Dsp *dsp, const char *cap, Bo1Pool *pool);

#define BO1_JOIN_(a, b) a##_##b
#define BO1_JOIN(a, b) BO1_JOIN_ (a, b)
#define BO1_PER_ISA(name) BO1_JOIN (name, BO1_ISA)
