/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Prints what a plugin offers, as lines of "subject: fact fact ...".
 *
 *   describe PLUGIN */
#include <gst/gst.h>

static void
print_value (const GValue *value)
{
  if (G_VALUE_HOLDS_DOUBLE (value))
    g_print ("%g", g_value_get_double (value));
  else if (G_VALUE_HOLDS_ENUM (value))
    g_print ("%d", g_value_get_enum (value));
  else if (G_VALUE_HOLDS_STRING (value) && !g_value_get_string (value))
    g_print ("unset");
  else if (GST_VALUE_HOLDS_INT_RANGE (value))
    g_print ("%d..%d", gst_value_get_int_range_min (value),
        gst_value_get_int_range_max (value));
  else {
    g_autofree char *text = gst_value_serialize (value);
    g_print ("%s", g_strdelimit (text, " ", '_'));
  }
}

static void
print_property (GstElement *element, const char *label, const char *name)
{
  g_auto (GValue) value = G_VALUE_INIT;

  g_object_get_property (G_OBJECT (element), name, &value);
  g_print (" %s=", label);
  print_value (&value);
}

static void
describe_caps (const char *subject, const GstCaps *caps)
{
  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    const GstStructure *fields = gst_caps_get_structure (caps, i);
    const GValue *formats = gst_structure_get_value (fields, "format");
    g_autofree char *features =
        gst_caps_features_to_string (gst_caps_get_features (caps, i));

    g_print ("%s %s(%s): width=", subject, gst_structure_get_name (fields),
        features);
    print_value (gst_structure_get_value (fields, "width"));
    g_print (" height=");
    print_value (gst_structure_get_value (fields, "height"));
    if (!GST_VALUE_HOLDS_LIST (formats))
      g_print (" %s", g_value_get_string (formats));
    else
      for (guint j = 0; j < gst_value_list_get_size (formats); j++)
        g_print (
            " %s", g_value_get_string (gst_value_list_get_value (formats, j)));
    g_print ("\n");
  }
}

static void
describe_pads (const char *name, GstElement *element)
{
  static const char *const presences[] = { "always", "sometimes", "request" };

  for (GList *l = gst_element_get_pad_template_list (element); l; l = l->next) {
    GstPadTemplate *pad = l->data;
    g_autofree char *subject =
        g_strdup_printf ("%s pad %s", name, pad->name_template);

    g_print ("%s: %s %s\n", subject,
        pad->direction == GST_PAD_SRC ? "src" : "sink",
        presences[pad->presence]);
    describe_caps (subject, pad->caps);
  }
}

static void
describe_fields (GstElement *element, const char *property)
{
  g_autoptr (GstStructure) fields = NULL;

  g_object_get (element, property, &fields, NULL);
  g_print (" %s", gst_structure_get_name (fields));
  for (int i = 0; i < gst_structure_n_fields (fields); i++) {
    const char *field = gst_structure_nth_field_name (fields, i);
    g_print (" %s=%s", field,
        g_type_name (gst_structure_get_field_type (fields, field)));
  }
}

static void
describe_property (const char *name, GstElement *element, GParamSpec *spec)
{
  g_print ("%s property %s: %s%s%s%s%s%s", name, spec->name,
      g_type_name (spec->value_type),
      spec->flags & G_PARAM_READABLE ? " readable" : "",
      spec->flags & G_PARAM_WRITABLE ? " writable" : "",
      spec->flags & G_PARAM_CONSTRUCT_ONLY ? " construct-only" : "",
      spec->flags & GST_PARAM_MUTABLE_PLAYING ? " live" : "",
      spec->flags & GST_PARAM_CONTROLLABLE ? " controllable" : "");
  if (spec->value_type == GST_TYPE_STRUCTURE)
    describe_fields (element, spec->name);
  else if (spec->flags & G_PARAM_READABLE && !G_IS_PARAM_SPEC_BOXED (spec) &&
      !G_IS_PARAM_SPEC_OBJECT (spec))
    print_property (element, "default", spec->name);

  if (G_IS_PARAM_SPEC_DOUBLE (spec))
    g_print (" range=%g..%g", G_PARAM_SPEC_DOUBLE (spec)->minimum,
        G_PARAM_SPEC_DOUBLE (spec)->maximum);
  if (G_IS_PARAM_SPEC_UINT (spec))
    g_print (" range=%u..%u", G_PARAM_SPEC_UINT (spec)->minimum,
        G_PARAM_SPEC_UINT (spec)->maximum);
  if (G_IS_PARAM_SPEC_ENUM (spec))
    for (const GEnumValue *v = G_PARAM_SPEC_ENUM (spec)->enum_class->values;
         v->value_nick; v++)
      g_print (" %s=%d", v->value_nick, v->value);
  g_print ("\n");
}

/* Each is loaded over the saved one, which shows what it leaves alone. */
static void
describe_presets (const char *name, GstElement *element)
{
  GstPreset *self = GST_PRESET (element);
  g_auto (GStrv) presets = gst_preset_get_preset_names (self);
  g_auto (GStrv) properties = gst_preset_get_property_names (self);

  for (char **preset = presets; *preset; preset++) {
    if (!gst_preset_load_preset (self, "mine") ||
        !gst_preset_load_preset (self, *preset))
      continue;
    g_print ("%s preset %s:", name, *preset);
    for (char **property = properties; *property; property++)
      print_property (element, *property, *property);
    g_print ("\n");
  }
}

static void
describe_element (const char *name)
{
  g_autoptr (GstElement) element =
      gst_object_ref_sink (gst_element_factory_make (name, NULL));
  guint count;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (element), &count);

  g_print ("%s type: %s\n", name, G_OBJECT_TYPE_NAME (element));
  describe_pads (name, element);
  for (guint i = 0; i < count; i++) {
    const char *owner = g_type_name (specs[i]->owner_type);
    if (g_str_has_prefix (owner, "GstBilateralO1") ||
        g_str_has_prefix (owner, "GstGLBilateralO1") ||
        g_str_has_prefix (owner, "GstBo1"))
      describe_property (name, element, specs[i]);
  }
  if (GST_IS_PRESET (element))
    describe_presets (name, element);
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  g_return_val_if_fail (argc == 2, 2);

  GList *features =
      gst_registry_get_feature_list_by_plugin (gst_registry_get (), argv[1]);
  for (GList *l = features; l; l = l->next)
    if (GST_IS_ELEMENT_FACTORY (l->data))
      describe_element (GST_OBJECT_NAME (l->data));
  gst_plugin_feature_list_free (features);
  return 0;
}
