/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The elements of the plugin. */
#pragma once

#include <gst/gst.h>

GST_DEBUG_CATEGORY_EXTERN (gst_bo1_debug);
#define GST_CAT_DEFAULT gst_bo1_debug

GST_ELEMENT_REGISTER_DECLARE (bilateralo1);
GST_ELEMENT_REGISTER_DECLARE (bilateralo1cartoon);
GST_ELEMENT_REGISTER_DECLARE (bilateralo1despecular);
GST_ELEMENT_REGISTER_DECLARE (bilateralo1focus);
GST_ELEMENT_REGISTER_DECLARE (bilateralo1joint);
GST_ELEMENT_REGISTER_DECLARE (bilateralo1median);

/* Defines an element that adds no fields to its parent. The file that uses this
 * supplies name_class_init (). */
#define GST_BO1_DEFINE_ELEMENT(name, Type, Parent, parent_type)                \
  typedef Parent Type;                                                         \
  typedef Parent##Class Type##Class;                                           \
  GType name##_get_type (void);                                                \
  G_DEFINE_TYPE (Type, name, parent_type);                                     \
  static void name##_init (Type *self)                                         \
  {                                                                            \
  }                                                                            \
  GST_ELEMENT_REGISTER_DEFINE (name, #name, GST_RANK_NONE, name##_get_type ())
