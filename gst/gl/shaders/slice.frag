// SPDX-License-Identifier: LGPL-2.1-or-later
// Interpolates the means between four cells and two levels.
uniform sampler2DArray means; // four levels to a layer, channel after channel
uniform int layers;           // for each channel
uniform vec2 scale, shift;    // from a pixel to the coordinates of `means`

layout(location = 0) out highp vec4 result;

float mean_at(vec2 place, int channel, int level)
{
  vec4 four = textureLod(means, vec3(place, float(channel * layers + level / 4)), 0.0);
  return dot(four, vec4(equal(ivec4(level % 4), ivec4(0, 1, 2, 3))))
      + origins(vec4(float(level) * spacing)).x;
}

// The move at a level, from the logarithms at two points on each side of it.
// An eighth of the second difference comes off where all are known well.
float move_at(vec4 logs, int level)
{
  float slope = logs.z - logs.y;
  bool sure = level > 0 && level + 2 < 4 * layers && min(logs.x, logs.w) > -14.0;
  if (sure)
    slope -= (logs.w - logs.x - 3.0 * slope) / 8.0;
  return slope / (spacing * range_scale * range_scale);
}

float move(vec2 place, int channel, int below, float between)
{
  // The five points from below - 1 lie in two layers.
  int layer = (below + 3) / 4 - 1, at = below - 1 - 4 * layer;
  ivec2 both = channel * layers + clamp(layer + ivec2(0, 1), 0, layers - 1);
  vec4 a = textureLod(means, vec3(place, float(both.x)), 0.0);
  vec4 b = textureLod(means, vec3(place, float(both.y)), 0.0);
  vec4 first = at == 0 ? a : at == 1 ? vec4(a.yzw, b.x)
      : at == 2 ? vec4(a.zw, b.xy) : vec4(a.w, b.xyz);
  float last = dot(b, vec4(equal(ivec4(at), ivec4(0, 1, 2, 3))));
  return mix(move_at(first, below), move_at(vec4(first.yzw, last), below + 1), between);
}

float filtered(vec2 place, int channel, float guide)
{
  float level = guide / spacing;
  int below = int(level);
  if (slopes)
    return guide + move(place, channel, below, level - float(below));
  return mix(mean_at(place, channel, below), mean_at(place, channel, below + 1),
      level - float(below));
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec2 place = gl_FragCoord.xy * scale + shift;
  vec3 guide = guide_of(colour_at(pixel));
  vec3 values = vec3(filtered(place, 0, guide.r));

  if (!luma_alone)
    values.gb = vec2(filtered(place, 1, guide.g), filtered(place, 2, guide.b));
  result = finish(pixel, values);
}
