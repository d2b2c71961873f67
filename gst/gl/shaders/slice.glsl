// SPDX-License-Identifier: LGPL-2.1-or-later
// Interpolates the means between four cells and two levels.
uniform vec2 scale, shift; // from a pixel of a field to coordinates in a tile
uniform float last_layer;

float mean_at(vec2 place, int tile, float guide)
{
  float level = guide / spacing, layer = min(floor(level / 3.0), last_layer);
  vec4 shares = max(1.0 - abs(level - 3.0 * layer - vec4(0.0, 1.0, 2.0, 3.0)), 0.0);

  place.y = (place.y + float(tile)) / float(CHANNELS * fields);
  return origins(vec4(guide)).x + dot(shares, textureLod(layers, vec3(place, layer), 0.0));
}

void shade(ivec2 here)
{
  int row = here.y >> (fields - 1), tile = CHANNELS * (here.y & (fields - 1));
  vec2 place = vec2(here.x, row) * scale + shift;
  vec4 texel = texelFetch(frame, here, 0);
  vec3 guide = guide_of(255.0 * texel.rgb), means = vec3(mean_at(place, tile, guide.r));

#if !LUMA_ALONE
  means.gb = vec2(mean_at(place, tile + 1, guide.g), mean_at(place, tile + 2, guide.b));
#endif
  results[0] = finish(texel, means - value_of(255.0 * texel.rgb));
}
