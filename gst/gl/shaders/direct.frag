// SPDX-License-Identifier: LGPL-2.1-or-later
// The direct sum over a disc, for a small sigma-s.
uniform int radius;
uniform float taps[64];

layout(location = 0) out highp vec4 result;

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec3 own = guide_of(colour_at(pixel));
  vec3 weights = vec3(0.0), values = vec3(0.0);

  for (int dy = -radius; dy <= radius; dy++) {
    int reach = min(int(sqrt(float(radius * radius + radius - dy * dy))), radius);
    for (int dx = -reach; dx <= reach; dx++) {
      ivec2 at = pixel + ivec2(dx, dy), inside = clamp(at, ivec2(0), size - 1);
      vec3 colour = colour_at(inside);
      vec3 weight = (at == inside ? taps[abs(dx)] * taps[abs(dy)] : 0.0)
          * range_weights(vec4(guide_of(colour) - own, 0.0)).rgb;
      weights += weight;
      values += weight * value_of(colour);
    }
  }
  result = finish(pixel, values / weights);
}
