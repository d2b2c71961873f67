/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sending pictures through elements. */
#pragma once

#include "reference.h"

#include <gst/check/gstharness.h>
#include <gst/video/video.h>

/* The components of a frame, alpha included, each at its own size. */
typedef struct {
  GstVideoInfo info;
  int count;
  Plane *planes[4];
} Picture;

void picture_free (Picture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Picture, picture_free)

/* `fields` are those of raw video caps, without the media type. */
GstVideoInfo info_from (const char *fields, ...) G_GNUC_PRINTF (1, 2);

/* Converts planes of 8-bit R, G and B, of the frame's size. Alpha is even. */
Picture *picture_from_rgb (const GstVideoInfo *info, Plane *const rgb[3]);

/* Part of a photo, from the face of the astronaut. */
Picture *picture_new (const char *format, int width, int height);
Picture *picture_of (const GstVideoInfo *info);

GstBuffer *picture_to_buffer (const Picture *picture);
void picture_write (const Picture *picture, GstBuffer *buffer);
Picture *picture_read (const GstVideoInfo *info, GstBuffer *buffer);
double picture_largest_difference (const Picture *a, const Picture *b);

/* The mean of a picture that shows a mask, from 0 to 1. */
double mask_within (
    const Picture *picture, int x, int y, int width, int height);

/* One element between two test pads, with a bus. */
typedef struct {
  GstHarness *harness;
  GstHarness *sides[2];
  GstElement *element;
  GstBus *bus;
  GstVideoInfo info;
  int frames;
  GstVideoRectangle face; /* put on each picture, unless its width is 0 */
} Rig;

/* The description is an element, or a chain, as gst-launch takes it. */
Rig *rig_new (const char *description, ...) G_GNUC_PRINTF (1, 2);
void rig_free (Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)

void rig_set_info (Rig *rig, const GstVideoInfo *info);
void rig_flush (Rig *rig);
void rig_restart (Rig *rig);

/* Pushes a buffer and returns the result, which must come at once. */
GstBuffer *rig_push (Rig *rig, GstBuffer *buffer);

/* The same for a picture, as the next frame at 30 a second. */
Picture *rig_filter (Rig *rig, const Picture *picture);

/* Pushes a picture on a request pad, for a frame number or with no time for
 * -1. The pad has room for one that is not yet in use. */
GstHarness *rig_push_side (
    Rig *rig, const char *pad, const Picture *picture, int frame);

/* Takes the next message of this type, which must contain the words. */
void assert_message (GstBus *bus, GstMessageType type, const char *words);
void assert_no_complaint (GstBus *bus);

/* A field of the `stats` property, serialised. */
const char *stat_of (GstElement *element, const char *field);

/* Adds a case for each format that the element takes, with its name as data. */
void add_case_for_each_format (
    const char *folder, const char *element, GTestDataFunc test);

void test_init (int *argc, char ***argv);
