// SPDX-License-Identifier: LGPL-2.1-or-later
// Sums one group for a box of pixels. With SLOPES that is the weights at 16
// points, which start one and a half steps below the group's first level. Else
// it is the weights at 8 levels, and then the weighted offsets. The texture has
// a tile of rows for each channel of each field.
uniform float first_level;
uniform ivec2 box, shift; // box b starts at pixel b * box - shift
uniform ivec2 skirt;
uniform int tile_rows;
uniform float gain; // brings sums into the middle of a half float's range

const vec4 FOUR = vec4(0.0, 1.0, 2.0, 3.0);

vec4 a, b, c, d;

#if SLOPES
// From one point to the next, a Gaussian's weight changes by a factor that is an
// exponential of the distance, and by one that is the same for all pixels. So
// five exponentials give all 16 weights. Here, a has the points 0, 4, 8 and 12,
// b has 1, 5, 9 and 13, and so on.
void add(float guide, float value, float share)
{
  float steps = guide / spacing - first_level + 1.5;
  float scale = falloff * spacing * spacing;
  vec4 away = steps - 4.0 * FOUR;
  vec4 weights = share * exp2(scale * away * away);
  // Where this would overflow, the weights are 0 anyway.
  vec4 factors = exp2(min(-2.0 * scale * (steps - 6.0), 70.0)) * exp2(scale * (8.0 * FOUR - 12.0));

  a += weights;
  b += weights *= factors;
  c += weights *= factors;
  d += weights * factors;
}

void store()
{
  vec4 common_factors = gain * exp2(falloff * spacing * spacing * FOUR * FOUR);
  mat4 points = transpose(mat4(a, b, c, d));

  for (int i = 0; i < 4; i++)
    results[i] = common_factors * points[i];
}
#else
void add(float guide, float value, float share)
{
  vec4 low = (first_level + FOUR) * spacing, high = low + 4.0 * spacing;
  vec4 first = share * exp2(falloff * (guide - low) * (guide - low));
  vec4 second = share * exp2(falloff * (guide - high) * (guide - high));

  a += first;
  b += second;
  c += first * (value - origins(low));
  d += second * (value - origins(high));
}

void store()
{
  results = vec4[4](gain * a, gain * b, gain / 256.0 * c, gain / 256.0 * d);
}
#endif

// A tent over a box and its skirts, or else 1.
float share_at(int from_corner, int width, int skirt_width)
{
  float from_middle = abs((float(from_corner) + 0.5) / float(width) - 0.5);

  return 1.0 - float(min(skirt_width, 1)) * from_middle;
}

void shade(ivec2 here)
{
  int tile = here.y / tile_rows, field = tile / CHANNELS;
  int rows = (size.y - field + fields - 1) / fields;
  ivec2 corner = ivec2(here.x, here.y - tile * tile_rows) * box - shift;
  ivec2 start = max(corner - skirt, 0), end = min(corner + box + skirt, ivec2(size.x, rows));
  vec3 pick = vec3(equal(ivec3(tile - field * CHANNELS), ivec3(0, 1, 2)));

  a = b = c = d = vec4(0.0);
  for (int y = start.y; y < end.y; y++) {
    float down = share_at(y - corner.y, box.y, skirt.y);
    for (int x = start.x; x < end.x; x++) {
      vec3 colour = colour_at(ivec2(x, y * fields + field));
      add(dot(guide_of(colour), pick), dot(value_of(colour), pick),
          down * share_at(x - corner.x, box.x, skirt.x));
    }
  }
  store();
}
