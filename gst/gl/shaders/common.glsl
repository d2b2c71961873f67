// SPDX-License-Identifier: LGPL-2.1-or-later
// Goes before every fragment shader. Values are in levels, from 0 to 255.
// Only textures hold half floats: a sum of many weights needs highp.
precision highp float;
precision highp int;
// Desktop GLSL 3.30 allows this only for those two, and AMD's drivers insist.
#ifdef GL_ES
precision highp sampler2D;
precision highp sampler2DArray;
#endif

uniform sampler2D frame;
uniform ivec2 size;

uniform bool luma_guides;  // else each channel guides itself
uniform bool luma_alone;   // its change is added to each channel
uniform vec3 luma_weights;
uniform vec2 curve;        // the scale and gain of `adaptive`, or zeros
uniform float range_scale; // 1 / sigma-r
uniform float spacing;     // of the levels
uniform float blend;
uniform bool slopes;       // only weights are summed, eight points at a time

vec3 colour_at(ivec2 pixel)
{
  return floor(texelFetch(frame, pixel, 0).rgb * 255.0 + 0.5);
}

vec3 luma_of(vec3 colour)
{
  return vec3(floor(dot(colour, luma_weights) + 0.5));
}

vec3 value_of(vec3 colour)
{
  return luma_alone ? luma_of(colour) : colour;
}

vec3 guide_of(vec3 colour)
{
  vec3 guide = luma_guides ? luma_of(colour) : colour;
  if (curve.y == 0.0)
    return guide;
  vec3 t = curve.x * guide;
  return floor(curve.y * (min(t, 1.0) + log(max(t, 1.0))) + 0.5);
}

vec4 range_weights(vec4 distances)
{
  vec4 t = min(abs(distances) * range_scale, 12.0);
  return exp(-0.5 * t * t);
}

// A half float has 11 bits, so means are kept as offsets from the value that
// they are likely to be near.
vec4 origins(vec4 levels)
{
  bool own_guide = curve.y == 0.0 && luma_guides == luma_alone;
  return own_guide ? levels : vec4(127.5);
}

// The output for a pixel whose values the filter turns into `filtered`.
vec4 finish(ivec2 pixel, vec3 filtered)
{
  vec3 colour = colour_at(pixel);
  vec3 result = floor(colour + blend * (filtered - value_of(colour)) + 0.5);
  return vec4(result / 255.0, texelFetch(frame, pixel, 0).a);
}
