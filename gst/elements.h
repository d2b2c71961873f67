/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What each element of the plugin is defined with. */
#pragma once

#include <gst/gst.h>

GST_DEBUG_CATEGORY_EXTERN (gst_bo1_debug);
#define GST_CAT_DEFAULT gst_bo1_debug

void gst_bo1_element_init (void);

/* Defines the function that registers an element, with or without the rest. */
#define GST_BO1_REGISTER_DEFINE(name, type)                                    \
  GST_ELEMENT_REGISTER_DECLARE (name);                                         \
  GST_ELEMENT_REGISTER_DEFINE_WITH_CODE (                                      \
      name, #name, GST_RANK_NONE, type, gst_bo1_element_init ())

/* Defines an element that adds no fields to its parent. The file that uses this
 * supplies gst_name_class_init (). */
#define GST_BO1_DEFINE_ELEMENT(name, Type, Parent, parent_type)                \
  GST_BO1_DEFINE_ELEMENT_WITH_CODE (name, Type, Parent, parent_type, {})

#define GST_BO1_DEFINE_ELEMENT_WITH_CODE(                                      \
    name, Type, Parent, parent_type, code)                                     \
  typedef Parent Type;                                                         \
  typedef Parent##Class Type##Class;                                           \
  GType gst_##name##_get_type (void);                                          \
  G_DEFINE_TYPE_WITH_CODE (Type, gst_##name, parent_type, code);               \
  static void gst_##name##_init (Type *self)                                   \
  {                                                                            \
  }                                                                            \
  GST_BO1_REGISTER_DEFINE (name, gst_##name##_get_type ())
