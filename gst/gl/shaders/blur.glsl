// SPDX-License-Identifier: LGPL-2.1-or-later
// Along one axis, merges boxes into cells and blurs the cells. The pass that goes
// DOWN also works out the mean offset at each level of the group. A texel of
// those has four levels, and its last is the next one's first, so that a pixel
// finds both of its levels in one.
uniform int merged;    // boxes to a cell
uniform int boxes;     // along this axis, in a tile
uniform int tile_rows; // of cells
uniform int radius;
uniform float taps[TAPS];

// Where no pixel is near a level, nothing asks for its mean; but it must be a
// number, or interpolating with a share of 0 would spread it.
const float LEAST_SUM = 1e-4;

// The moves at four levels, from the logarithms at two points on each side of
// each. An eighth of the second difference comes off where all are known well.
vec4 moves(vec4 a, vec4 b, vec4 c, vec4 d)
{
  vec4 slopes = c - b, sure = step(log2(100.0 * LEAST_SUM), min(a, d));

  return (slopes - sure * (d - a - 3.0 * slopes) / 8.0) / (-2.0 * falloff * spacing);
}

vec4 moves_of(vec4 first, vec3 rest)
{
  return moves(first, vec4(first.yzw, rest.x), vec4(first.zw, rest.xy), vec4(first.w, rest));
}

void take_means(vec4 a, vec4 b, vec4 c, vec4 d)
{
  a = max(a, LEAST_SUM);
  b = max(b, LEAST_SUM);
#if SLOPES
  a = log2(a);
  b = log2(b);
  c = log2(max(c, LEAST_SUM));
  d = log2(max(d, LEAST_SUM));
  results[0] = moves_of(a, b.xyz);
  results[1] = moves_of(vec4(a.w, b.xyz), vec3(b.w, c.xy));
  results[2] = moves_of(vec4(b.zw, c.xy), vec3(c.zw, d.x));
  results[3] = moves_of(vec4(c.yzw, d.x), d.yzw);
#else
  results[0] = 256.0 * c / a;
  results[1] = vec4(results[0].w, 256.0 * d.xyz / b.xyz);
#endif
}

void shade(ivec2 here)
{
  int tile = here.y / tile_rows;
  int cell = DOWN == 1 ? here.y - tile * tile_rows : here.x;
  int end = min((cell + radius + 1) * merged, boxes);
  float to_cells = 1.0 / float(merged);
  vec4 a = vec4(0.0), b = a, c = a, d = a;

  for (int i = max(cell - radius, 0) * merged; i < end; i++) {
    ivec2 at = DOWN == 1 ? ivec2(here.x, tile * boxes + i) : ivec2(i, here.y);
    float tap = taps[abs(int((float(i) + 0.5) * to_cells) - cell)];
    a += tap * texelFetch(layers, ivec3(at, 0), 0);
    b += tap * texelFetch(layers, ivec3(at, 1), 0);
    c += tap * texelFetch(layers, ivec3(at, 2), 0);
    d += tap * texelFetch(layers, ivec3(at, 3), 0);
  }
#if DOWN
  take_means(a, b, c, d);
#else
  results = vec4[4](a, b, c, d);
#endif
}
