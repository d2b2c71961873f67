// SPDX-License-Identifier: LGPL-2.1-or-later
// Goes before every pass, and runs it as a fragment or a compute shader. A pass
// defines shade(), which gives OUTPUTS results for one texel. programs.c defines
// the words in capitals, so no mode is tested while a shader runs.
//
// Values are in levels, from 0 to 255. Only textures hold half floats: a sum of
// many weights needs highp.
precision highp float;
precision highp int;
// Desktop GLSL 3.30 allows this only for those two, and AMD's drivers insist.
#ifdef GL_ES
precision highp sampler2D;
precision highp sampler2DArray;
#endif

#define CHANNELS (LUMA_ALONE == 1 ? 1 : 3)

uniform sampler2D frame;
uniform sampler2DArray layers; // what the pass before left
uniform ivec2 size;            // of the frame
uniform int fields;            // 2 if those lie on alternate rows, else 1

uniform vec3 luma_weights;
uniform vec2 curve;    // the scale and gain of `adaptive`
uniform float falloff; // a weight is exp2(falloff * distance^2)
uniform float spacing; // of the levels
uniform float blend;

vec4 results[4];
void shade(ivec2 here);

#if COMPUTE
layout(local_size_x = 16, local_size_y = 8) in;
uniform ivec2 extent;
uniform int first_layer;
#if TO_FRAME
layout(binding = 0) writeonly uniform image2D target;
#else
layout(binding = 0) writeonly uniform image2DArray target;
#endif

void main()
{
  ivec2 here = ivec2(gl_GlobalInvocationID.xy);

  if (any(greaterThanEqual(here, extent)))
    return;
  shade(here);
#if TO_FRAME
  imageStore(target, here, results[0]);
#else
  for (int i = 0; i < OUTPUTS; i++)
    imageStore(target, ivec3(here, first_layer + i), results[i]);
#endif
}
#else
layout(location = 0) out highp vec4 targets[OUTPUTS];

// OpenGL ES takes only constant indexes here.
void main()
{
  shade(ivec2(gl_FragCoord.xy));
  targets[0] = results[0];
#if OUTPUTS > 1
  targets[1] = results[1];
#endif
#if OUTPUTS > 2
  targets[2] = results[2];
  targets[3] = results[3];
#endif
}
#endif

vec3 colour_at(ivec2 pixel)
{
  return 255.0 * texelFetch(frame, pixel, 0).rgb;
}

vec3 luma_of(vec3 colour)
{
  return vec3(floor(dot(colour, luma_weights) + 0.5));
}

// With LUMA_ALONE, the change of luma is added to each channel.
vec3 value_of(vec3 colour)
{
  return LUMA_ALONE == 1 ? luma_of(colour) : colour;
}

vec3 guide_of(vec3 colour)
{
  vec3 guide = LUMA_GUIDES == 1 ? luma_of(colour) : colour;
#if ADAPTIVE
  vec3 t = curve.x * guide;
  guide = floor(curve.y * (min(t, 1.0) + log(max(t, 1.0))) + 0.5);
#endif
  return guide;
}

// A half float has 11 bits, so means are kept as offsets from the value that
// they are likely to be near.
vec4 origins(vec4 levels)
{
  return ADAPTIVE == 0 && LUMA_GUIDES == LUMA_ALONE ? levels : vec4(127.5);
}

// The output for a texel of the frame whose values the filter moves.
vec4 finish(vec4 texel, vec3 move)
{
  return vec4(floor(255.0 * texel.rgb + blend * move + 0.5) / 255.0, texel.a);
}
