/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The built-in presets of the bilateral filter. Released values never change.
 */
#include "filter/presets.h"

#include "base/common.h"
#include "base/error.h"
#include "filter/settings.h"

#include <string.h>

static const struct {
  const char *name;
  double sigma_s, sigma_r, blend;
  Bo1Quality quality;
  Bo1ColorMode color_mode;
  int reference_height;
  bool adaptive, skin_only, faces, guided;
  double texture, shape;
} presets[] = {
  { "portrait", 6, 26, 1, BO1_QUALITY_FAST, BO1_COLOR_CHANNELS, 0,
      .adaptive = true, .faces = true, .texture = 0.85, .shape = 1 },
  { "natural", 6, 15, 0.6, BO1_QUALITY_FAST, BO1_COLOR_LUMA, 1080,
      .adaptive = true, .skin_only = true },
  { "soft", 13, 18, 0.9, BO1_QUALITY_FAST, BO1_COLOR_LUMA, 1080,
      .adaptive = true, .skin_only = true },
  { "denoise", 3.4, 10, 1, BO1_QUALITY_BALANCED, BO1_COLOR_CHANNELS, 1080,
      .adaptive = true },
  { "depth", 5, 12, 1, BO1_QUALITY_BALANCED, BO1_COLOR_COLOR, .guided = true },
  { "matte", 14, 22, 1, BO1_QUALITY_BALANCED, BO1_COLOR_COLOR, .guided = true },
};

Bo1Status
bo1_preset_named (Bo1Settings *settings, const char *name, Bo1Error *error)
{
  for (int i = 0; i < BO1_COUNT (presets); i++) {
    if (strcmp (presets[i].name, name) != 0)
      continue;
    *settings = bo1_default_settings;
    settings->sigma_s = presets[i].sigma_s;
    settings->sigma_r = presets[i].sigma_r;
    settings->blend = presets[i].blend;
    settings->quality = presets[i].quality;
    settings->color_mode = presets[i].color_mode;
    settings->reference_height = presets[i].reference_height;
    settings->adaptive = presets[i].adaptive;
    settings->skin_only = presets[i].skin_only;
    settings->faces = presets[i].faces;
    settings->guided = presets[i].guided;
    settings->texture = presets[i].texture;
    settings->shape = presets[i].shape;
    return BO1_OK;
  }
  return bo1_fail (error, BO1_ERROR_SETTING,
      "there is no preset \"%.40s\"; there are portrait, natural, soft, "
      "denoise, depth and matte",
      name);
}
