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

float filtered(vec2 place, int channel, float guide)
{
  float level = guide / spacing;
  int below = int(level);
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
