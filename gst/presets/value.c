/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keys and values of a preset, as GStreamer or a person writes them. Unlike
 * gst_value_deserialize, this takes decimal commas, and says why a value is
 * refused. */
#include "presets/value.h"

#include <math.h>
#include <string.h>

char *
gst_bo1_preset_spelling (const char *name)
{
  return g_strdelimit (g_ascii_strdown (name, -1), "_ ", '-');
}

static char *
unquote (const char *text)
{
  const gsize length = strlen (text);

  if (length > 1 && strchr ("\"'", *text) && text[length - 1] == *text)
    return g_strndup (text + 1, length - 2);
  return g_strdup (text);
}

static char *
read_number (char *word, double low, double high, GValue *value)
{
  const gboolean whole = G_VALUE_HOLDS_UINT (value);
  char *end;

  /* "1,000" is a thousand in some countries and one in others. So is "1.000",
   * but for a fractional property that is an ordinary way to write one. */
  if (g_regex_match_simple (whole ? "^[+]?[1-9][0-9]{0,2}[,.][0-9]{3}$"
                                  : "^[+]?[1-9][0-9]{0,2},[0-9]{3}$",
          word, 0, 0))
    return g_strdup ("is ambiguous; write thousands with no separator, and "
                     "fractions with a point");

  double number = g_ascii_strtod (g_strdelimit (word, ",", '.'), &end);
  if (g_str_equal (word, "min") || g_str_equal (word, "max"))
    number = g_str_equal (word, "min") ? low : high;
  else if (end == word || *end || isnan (number))
    return g_strdup ("is not a number");
  if (number < low || number > high)
    return g_strdup_printf ("is not within %g to %g", low, high);
  if (whole && number != floor (number))
    return g_strdup ("is not a whole number");

  if (whole)
    g_value_set_uint (value, (guint) number);
  else
    g_value_set_double (value, number);
  return NULL;
}

static char *
read_choice (const char *word, const GEnumClass *choices, GValue *value)
{
  g_autofree char *nick = gst_bo1_preset_spelling (word);
  g_autoptr (GString) problem = g_string_new ("is none of");

  for (const GEnumValue *v = choices->values; v->value_nick; v++) {
    g_autofree char *number = g_strdup_printf ("%d", v->value);

    if (g_str_equal (nick, v->value_nick) || g_str_equal (word, number) ||
        !g_ascii_strcasecmp (word, v->value_name)) {
      g_value_set_enum (value, v->value);
      return NULL;
    }
    g_string_append_printf (problem, " %s", v->value_nick);
  }
  return g_strdup (problem->str);
}

static char *
read_switch (const char *word, GValue *value)
{
  if (g_str_equal (word, "on") || g_str_equal (word, "off"))
    g_value_set_boolean (value, g_str_equal (word, "on"));
  else if (!gst_value_deserialize (value, word))
    return g_strdup ("is neither true nor false");
  return NULL;
}

char *
gst_bo1_preset_value_read (GParamSpec *spec, const char *text, GValue *value)
{
  if (!g_utf8_validate (text, -1, NULL))
    return g_strdup ("is not UTF-8");

  g_autofree char *bare = g_strdup (text);
  for (char *c = bare; *c; c++)
    if (c > bare && strchr ("#;", *c) && g_ascii_isspace (c[-1]) &&
        !strchr (c, '"')) {
      *c = '\0'; /* a comment follows the value */
      break;
    }
  g_autofree char *plain = unquote (g_strstrip (bare));
  g_autofree char *word = g_ascii_strdown (plain, -1);

  if (G_IS_PARAM_SPEC_DOUBLE (spec))
    return read_number (word, G_PARAM_SPEC_DOUBLE (spec)->minimum,
        G_PARAM_SPEC_DOUBLE (spec)->maximum, value);
  if (G_IS_PARAM_SPEC_UINT (spec))
    return read_number (word, G_PARAM_SPEC_UINT (spec)->minimum,
        G_PARAM_SPEC_UINT (spec)->maximum, value);
  if (G_IS_PARAM_SPEC_ENUM (spec))
    return read_choice (word, G_PARAM_SPEC_ENUM (spec)->enum_class, value);
  if (G_IS_PARAM_SPEC_BOOLEAN (spec))
    return read_switch (word, value);
  /* A string is taken as written, unless gst_value_serialize wrote it: that
   * escapes with backslashes, and writes an unset string as NULL. */
  if (G_IS_PARAM_SPEC_STRING (spec) && !strchr (bare, '\\') &&
      !g_str_equal (bare, "NULL")) {
    g_value_set_string (value, plain);
    return NULL;
  }
  return gst_value_deserialize (value, bare) ? NULL
                                             : g_strdup ("cannot be read");
}
