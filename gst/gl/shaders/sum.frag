// SPDX-License-Identifier: LGPL-2.1-or-later
// Sums a box of pixels of one channel: weights and offsets at four levels, or
// with `slopes`, weights at eight.
uniform int channel;
uniform float first_level;
uniform ivec2 box, shift; // box b starts at pixel b * box - shift
uniform float gain;       // brings sums into the middle of a half float's range

layout(location = 0) out highp vec4 weights;
layout(location = 1) out highp vec4 offsets;

void main()
{
  ivec2 corner = ivec2(gl_FragCoord.xy) * box - shift;
  ivec2 start = max(corner, 0), end = min(corner + box, size);
  vec4 levels = (first_level + vec4(0.0, 1.0, 2.0, 3.0)) * spacing;
  vec4 origin = origins(levels), weight_sum = vec4(0.0), offset_sum = vec4(0.0);
  vec3 pick = vec3(equal(ivec3(channel), ivec3(0, 1, 2)));

  for (int y = start.y; y < end.y; y++) {
    for (int x = start.x; x < end.x; x++) {
      vec3 colour = colour_at(ivec2(x, y));
      vec4 distances = dot(guide_of(colour), pick) - levels;
      vec4 weight = range_weights(distances);
      weight_sum += weight;
      offset_sum += slopes ? 256.0 * range_weights(distances - 4.0 * spacing)
                           : weight * (dot(value_of(colour), pick) - origin);
    }
  }
  weights = gain * weight_sum;
  offsets = gain / 256.0 * offset_sum;
}
