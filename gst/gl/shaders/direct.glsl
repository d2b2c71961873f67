// SPDX-License-Identifier: LGPL-2.1-or-later
// The direct sum, for a small sigma-s.
uniform int pairs;
uniform vec4 pair[PAIRS]; // dx, dy, and the logarithm of the spatial weight

vec3 own_guide, own_value, weights, moves;

void add(ivec2 at, float logarithm)
{
  ivec2 inside = clamp(at, ivec2(0), size - 1);
  vec3 colour = colour_at(inside), away = guide_of(colour) - own_guide;
  vec3 weight = exp2(falloff * away * away + (at == inside ? logarithm : -200.0));

  weights += weight;
  moves += weight * (value_of(colour) - own_value);
}

void shade(ivec2 here)
{
  vec4 texel = texelFetch(frame, here, 0);

  own_guide = guide_of(255.0 * texel.rgb);
  own_value = value_of(255.0 * texel.rgb);
  weights = vec3(1.0);
  moves = vec3(0.0);
  for (int i = 0; i < pairs; i++) {
    ivec2 offset = ivec2(pair[i].xy) * ivec2(1, fields);
    add(here + offset, pair[i].z);
    add(here - offset, pair[i].z);
  }
  results[0] = finish(texel, moves / weights);
}
