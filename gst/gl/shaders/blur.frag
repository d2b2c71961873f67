// SPDX-License-Identifier: LGPL-2.1-or-later
// Along one axis, merges boxes into cells and blurs the cells. The second
// axis also divides, which leaves the mean offset at each level; or with
// `slopes`, it takes logarithms.
uniform sampler2D weights_in, offsets_in;
uniform bool down;
uniform int merged; // boxes to a cell
uniform int boxes;  // along this axis
uniform int radius;
uniform float taps[64];
uniform float full_cell; // the largest sum

layout(location = 0) out highp vec4 first;
layout(location = 1) out highp vec4 second;

void main()
{
  ivec2 here = ivec2(gl_FragCoord.xy);
  int cell = down ? here.y : here.x;
  int end = min((cell + radius + 1) * merged, boxes);
  vec4 weights = vec4(0.0), offsets = vec4(0.0);

  for (int i = max(cell - radius, 0) * merged; i < end; i++) {
    ivec2 at = down ? ivec2(here.x, i) : ivec2(i, here.y);
    float tap = taps[abs(i / merged - cell)];
    weights += tap * texelFetch(weights_in, at, 0);
    offsets += tap * texelFetch(offsets_in, at, 0);
  }
  // Where no pixel is near a level, nothing asks for its mean; but it must be
  // a number, or interpolating with a share of 0 would spread it.
  first = down ? 256.0 * offsets / max(weights, 1e-4) : weights;
  second = offsets;
  // Logarithms near 0 keep the most bits in a half float.
  if (down && slopes) {
    first = log(max(weights, 1e-4) / full_cell);
    second = log(max(offsets, 1e-4) / full_cell);
  }
}
