/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Properties as tables: each row names a field of an element's settings. */
#pragma once

#include <gst/gst.h>
#include <stdbool.h>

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
  size_t offset; /* in the settings */
  double low, high;
  const char *enum_name;
  const GEnumValue *choices;
} GstBo1Property;

GParamSpec *gst_bo1_property_spec (
    const GstBo1Property *property, const void *defaults);
void gst_bo1_property_set (
    const GstBo1Property *property, void *settings, const GValue *value);
void gst_bo1_property_get (
    const GstBo1Property *property, const void *settings, GValue *value);

/* Applies control bindings, at the stream time of a buffer. */
void gst_bo1_sync_values (
    GstObject *element, const GstSegment *segment, GstBuffer *buffer);
