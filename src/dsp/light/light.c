/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of light.h as plain loops. */
#include "dsp/light/light.h"

#include "dsp/isa.h"

#include <string.h>

#define LEVELS BO1_GRID_LEVELS

/* A level that no pixel is like gets this share of the node's weight, so that a
 * detail too fine for the thumbnail is treated as grey of that level. */
#define PRIOR 0.001f

/* What is clipped has lost the light's colour. Between these keys, it begins to
 * keep its own. */
#define UNCLIPPED 195.0f
#define CLIPPED 230.0f

BO1_INLINE void
add_pixel (Bo1GridSums *sums, const Bo1GridRow *row, int x, float share)
{
  const float *likeness = row->likeness[(int) row->luma[x]];
  const float person = row->person[x], skin = row->skin[x], luma = row->luma[x],
              key = row->key[x];

  share *= row->visible[x];
#pragma omp simd
  for (int l = 0; l < LEVELS; l++) {
    const float weight = share * likeness[l];
    sums->weight[l] += weight;
    sums->person[l] += weight * person;
    sums->skin[l] += weight * skin;
    sums->luma[l] += weight * luma;
    sums->key[l] += weight * key;
  }
}

static void
splat (Bo1GridSums *nodes, const Bo1GridRow *shared, int n)
{
  const Bo1GridRow row = *shared;

  for (int middle = 0; middle < n + BO1_GRID_CELL; middle += BO1_GRID_CELL) {
    Bo1GridSums sums = { 0 };
    BO1_UNROLL (8)
    for (int i = -BO1_GRID_CELL; i < BO1_GRID_CELL; i++)
      add_pixel (
          &sums, &row, BO1_CLAMP (middle + i, 0, n - 1), bo1_grid_tent (i));
    *nodes++ = sums;
  }
}

BO1_INLINE float
gain_at (const Bo1GridLight *light, float key, float clear, float top)
{
  const float bent = light->bend * bo1_larger (clear - light->knee, 0);
  const bool stays = key > top;

  return light->dimming *
      (stays ? key : light->gain * (clear + bent * light->knee)) /
      (stays ? clear : clear + bent * clear);
}

BO1_INLINE float
signal_of (const float *signals, float key)
{
  const float within = bo1_within (key, 1, 255);
  const int below = (int) within;

  return bo1_towards (
      signals[below], signals[below + 1], within - (float) below);
}

BO1_INLINE void
find_values (float values[BO1_TABLES][LEVELS], const Bo1GridSums *sums,
    const Bo1GridRules *rules, bool is_hdr)
{
  float all = 1e-6f, people = 0;

#pragma omp simd reduction(+ : all, people)
  for (int l = 0; l < LEVELS; l++) {
    all += sums->weight[l];
    people += sums->person[l];
  }
#pragma omp simd
  for (int l = 0; l < LEVELS; l++) {
    const float scale = 1 / (sums->weight[l] + PRIOR * all);
    const float person = (sums->person[l] + PRIOR * people) * scale,
                key = (sums->key[l] + PRIOR * all * rules->keys[l]) * scale,
                clear = bo1_larger (key - rules->haze, 0.01f);
    const float wanted =
        bo1_towards (gain_at (&rules->room, key, clear, rules->top),
            gain_at (&rules->person, key, clear, rules->top), person);
    const float gain = is_hdr
        ? signal_of (rules->hdr, wanted * key) / signal_of (rules->hdr, key)
        : wanted;
    const float tinted = bo1_ramp (key, CLIPPED, UNCLIPPED),
                skin = sums->skin[l] * scale;
    const float color = bo1_larger (gain *
            bo1_towards (
                rules->room.saturation, rules->person.saturation, person),
        bo1_smaller (gain, 1));
    const float rest = rules->is_rgb ? gain - color : 0;

    values[BO1_GAIN][l] = gain - 1;
    values[BO1_RESIDUE][l] =
        (sums->luma[l] - sums->weight[l] * (float) (BO1_GRID_STEP * l)) * scale;
    values[BO1_COLOR_GAIN][l] = color - 1;
    BO1_UNROLL (3)
    for (int c = 0; c < 3; c++)
      values[BO1_FROM_LUMA + c][l] = rest +
          gain * tinted *
              bo1_towards (rules->room.tint[c], rules->person.tint[c], skin);
  }
}

static void
tabulate (uint8_t *tables, ptrdiff_t pitch, const Bo1GridSums *nodes,
    const Bo1GridRules *shared, int n)
{
  const Bo1GridRules rules = *shared;
  float values[BO1_TABLES][LEVELS], scales[BO1_TABLES * LEVELS],
      offsets[BO1_TABLES * LEVELS];
  uint8_t bytes[BO1_TABLES * LEVELS];

  for (int i = 0; i < BO1_TABLES * LEVELS; i++) {
    scales[i] = rules.scale[i / LEVELS];
    offsets[i] = 0.5f - rules.low[i / LEVELS] * scales[i];
  }
  for (int i = 0; i < n; i++, tables += LEVELS) {
    if (rules.hdr)
      find_values (values, &nodes[i], &rules, true);
    else
      find_values (values, &nodes[i], &rules, false);
      /* One long loop fills whole vectors of bytes. */
#pragma omp simd
    for (int k = 0; k < BO1_TABLES * LEVELS; k++)
      bytes[k] = (uint8_t) (int) bo1_within (
          ((const float *) values)[k] * scales[k] + offsets[k], 0, 255);
    for (int t = 0; t < BO1_TABLES; t++)
      memcpy (tables + t * pitch, bytes + t * LEVELS, LEVELS);
  }
}

static void
mix (uint8_t *dst, const uint8_t *from, const uint8_t *to, int share, int n)
{
  const uint16_t second = (uint16_t) share, first = (uint16_t) (256 - share);

#pragma omp simd
  for (int i = 0; i < n; i++)
    dst[i] =
        (uint8_t) ((uint16_t) (from[i] * first + to[i] * second + 128) >> 8);
}

static void
halve (int16_t *dst, const int16_t *src, int n)
{
#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++)
    dst[i] = (int16_t) ((src[2 * i] + src[2 * i + 1]) >> 1);
}

/* Between two levels and two nodes. */
static int16_t
look_up (const Bo1GridLookup *lookup, int table, int x)
{
  const Bo1GridTable *own = &lookup->tables[table];
  const int level = lookup->luma[x] >> 11,
            next = BO1_MIN (level + 1, LEVELS - 1),
            share = lookup->luma[x] >> 5 & 63;
  const uint8_t *left = own->nodes + lookup->left_node[x / 8],
                *right = left + LEVELS;
  const int from = left[level] * (64 - share) + left[next] * share,
            to = right[level] * (64 - share) + right[next] * share;

  return (int16_t) (own->low +
      bo1_mul15 (
          (int16_t) (2 *
              (from + bo1_mul15 ((int16_t) (to - from), lookup->across[x]))),
          own->range));
}

static int16_t
saturate (int value)
{
  return (int16_t) BO1_CLAMP (value, INT16_MIN, INT16_MAX);
}

static int16_t
residue_at (const Bo1GridLookup *lookup, int x)
{
  const int residue = look_up (lookup, BO1_RESIDUE, x);

  return (int16_t) BO1_CLAMP (residue, -lookup->rounding, lookup->rounding);
}

/* `change` is a product with a gain. */
static int16_t
changed (int value, int change, int least)
{
  const int16_t sum = saturate (value + 8 * BO1_CLAMP (change, -4095, 4095));

  return (int16_t) BO1_MAX (sum, least);
}

static void
relight_luma (int16_t *dst, const Bo1GridLookup *lookup, int n)
{
  for (int x = 0; x < n; x++) {
    const int luma = lookup->luma[x];
    const int16_t lit =
        saturate (luma - lookup->floor + residue_at (lookup, x));
    dst[x] = changed (luma - lookup->haze,
        bo1_mul15 (lit, look_up (lookup, BO1_GAIN, x)),
        BO1_MIN (luma, lookup->floor - lookup->haze));
  }
}

static void
relight_colors (
    int16_t *const rows[3], const Bo1GridLookup *lookup, int n, bool is_rgb)
{
  for (int x = 0; x < n; x++) {
    const int residue = is_rgb ? residue_at (lookup, x) : 0;
    const int16_t gain = look_up (lookup, BO1_COLOR_GAIN, x),
                  lit = saturate (lookup->luma[x] - lookup->floor + residue);
    for (int c = !is_rgb; c < 3; c++)
      rows[c][x] = changed (rows[c][x] - (is_rgb ? lookup->haze : 0),
          bo1_mul15 (saturate (rows[c][x] - lookup->zero + residue), gain) +
              bo1_mul15 (is_rgb ? lit : (int16_t) BO1_MAX (lit, 0),
                  look_up (lookup, BO1_FROM_LUMA + c, x)),
          0);
  }
}

static void
relight_chroma (int16_t *const rows[3], const Bo1GridLookup *lookup, int n)
{
  relight_colors (rows, lookup, n, false);
}

static void
relight_rgb (int16_t *const rows[3], const Bo1GridLookup *lookup, int n)
{
  relight_colors (rows, lookup, n, true);
}

BO1_DEFINE_INIT (light, Bo1LightDsp)
{
  dsp->splat = splat;
  dsp->tabulate = tabulate;
  dsp->mix = mix;
  dsp->halve = halve;
  dsp->relight_luma = relight_luma;
  dsp->relight_chroma = relight_chroma;
  dsp->relight_rgb = relight_rgb;
  BO1_INIT_VECTORS (light, dsp);
}
