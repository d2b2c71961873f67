/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Properties as tables: each row names a field of GstBo1Values. */
#pragma once

#include <bilateralo1.h>
#include <gst/gst.h>

/* The property values of any element. Plain data, so that a frame can work
 * from a copy. */
typedef struct {
  int threads;
  GQuark region_type;
  /* No properties: what comes with this frame. */
  struct {
    bool guide, color_guide, scale, alpha;
  } has;
  float pixel_aspect; /* a pixel's width over its height */
  int turns;          /* clockwise quarter turns that set the frame upright */
  /* Nor is this: a frame's alpha has varied where the algorithm cannot take it.
   */
  bool needs_auto;
  union {
    Bo1Settings filter;
    int radius;
    struct {
      double sigma_s, sigma_r, lines;
      int iterations, steps;
    } cartoon;
    struct {
      double strength, noise;
    } denoise;
    struct {
      double sigma_s;
      int iterations;
    } despecular;
    struct {
      double sigma_s, sigma_r;
    } focus;
  };
} GstBo1Values;

typedef enum {
  GST_BO1_DOUBLE, /* controllable */
  GST_BO1_UINT,
  GST_BO1_ENUM,
  GST_BO1_BOOL,
  GST_BO1_QUARK, /* a string; 0 for NULL or empty */
} GstBo1Kind;

typedef struct {
  const char *name, *nick, *blurb;
  GstBo1Kind kind;
  size_t offset;
  double low, high;
  const char *enum_name;
  const GEnumValue *choices;
} GstBo1Property;

#define GST_BO1_FIELD(field) G_STRUCT_OFFSET (GstBo1Values, field)

GParamSpec *gst_bo1_property_spec (
    const GstBo1Property *property, const GstBo1Values *defaults);
void gst_bo1_property_set (
    const GstBo1Property *property, GstBo1Values *values, const GValue *value);
void gst_bo1_property_get (
    const GstBo1Property *property, const GstBo1Values *values, GValue *value);

/* Applies control bindings, at the stream time of a buffer. */
void gst_bo1_sync_values (
    GstObject *element, const GstSegment *segment, GstBuffer *buffer);
