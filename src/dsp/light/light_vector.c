/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The lookups of light.h with explicit vectors. A node's levels are 16 bytes,
 * so one shuffle fetches the two that each of 8 pixels needs. */
#include "dsp/light/light.h"
#include "dsp/vector.h"

/* Where a vector of pixels lies in the grid. */
typedef struct {
  const int *nodes;
  Words levels, shares; /* each a pair of bytes */
  Words across;
} Place;

BO1_INLINE Words
at (const int16_t *row, ptrdiff_t x)
{
  return *(const Words *) (row + x);
}

BO1_INLINE Place
place_of (const Bo1GridLookup *lookup, Words luma, ptrdiff_t x)
{
  return (Place){ .nodes = lookup->left_node + x / 8,
    .levels = (Words) SMALLER_BYTES (
        (luma >> 11) * 0x0101 + 0x0100, all_words (0x0f0f)),
    .shares = (luma >> 5 & 63) * 255 + 64,
    .across = at (lookup->across, x) };
}

BO1_INLINE Words
in_node (const uint8_t *table, const Place *place)
{
  return (Words) DOT_SMALL_BYTES (
      LOOK_UP_WITHIN (load_lanes (table, place->nodes), place->levels),
      place->shares);
}

BO1_INLINE Words
look_up (const Bo1GridTable *table, const Place *place)
{
  const Words value = mix (in_node (table->nodes, place),
      in_node (table->nodes + BO1_GRID_LEVELS, place), place->across);

  return all_words (table->low) +
      mul15 (value + value, all_words (table->range));
}

BO1_INLINE Words
within (Words value, int limit)
{
  return (Words) LARGER_WORDS (
      SMALLER_WORDS (value, all_words (limit)), all_words (-limit));
}

BO1_INLINE Words
changed (Words value, Words change, Words least)
{
  return (Words) LARGER_WORDS (
      ADD_SIGNED (value, within (change, 4095) << 3), least);
}

BO1_INLINE void
relight_lumas (int16_t *dst, const Bo1GridLookup *shared, int n, bool debands)
{
  const Bo1GridLookup lookup = *shared;

  for (ptrdiff_t x = 0; x < n; x += WORDS) {
    const Words luma = at (lookup.luma, x);
    const Place place = place_of (&lookup, luma, x);
    const Words lit = (Words) ADD_SIGNED (luma - all_words (lookup.floor),
        debands ? within (look_up (&lookup.tables[BO1_RESIDUE], &place),
                      lookup.rounding)
                : all_words (0));
    *(Words *) (dst + x) = changed (luma - all_words (lookup.haze),
        mul15 (lit, look_up (&lookup.tables[BO1_GAIN], &place)),
        (Words) SMALLER_WORDS (luma, all_words (lookup.floor - lookup.haze)));
  }
}

static void
relight_luma (int16_t *dst, const Bo1GridLookup *lookup, int n)
{
  if (lookup->rounding)
    relight_lumas (dst, lookup, n, true);
  else
    relight_lumas (dst, lookup, n, false);
}

BO1_INLINE void
relight_colors (int16_t *const shared_rows[3], const Bo1GridLookup *shared,
    int n, bool is_rgb)
{
  const Bo1GridLookup lookup = *shared;
  int16_t *const rows[] = { shared_rows[0], shared_rows[1], shared_rows[2] };

  for (ptrdiff_t x = 0; x < n; x += WORDS) {
    const Words luma = at (lookup.luma, x), none = all_words (0);
    const Place place = place_of (&lookup, luma, x);
    const Words residue = is_rgb
        ? within (
              look_up (&lookup.tables[BO1_RESIDUE], &place), lookup.rounding)
        : none,
                gain = look_up (&lookup.tables[BO1_COLOR_GAIN], &place),
                lit = (Words) ADD_SIGNED (
                    luma - all_words (lookup.floor), residue);
    BO1_UNROLL (3)
    for (int c = !is_rgb; c < 3; c++) {
      const Words own = at (rows[c], x);
      *(Words *) (rows[c] + x) = changed (
          own - (is_rgb ? all_words (lookup.haze) : none),
          (Words) ADD_SIGNED (
              mul15 (
                  (Words) ADD_SIGNED (own - all_words (lookup.zero), residue),
                  gain),
              mul15 (is_rgb ? lit : (Words) NOT_NEGATIVE (lit),
                  look_up (&lookup.tables[BO1_FROM_LUMA + c], &place))),
          none);
    }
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

BO1_DEFINE_INIT_VECTORS (light, Bo1LightDsp)
{
  dsp->relight_luma = relight_luma;
  dsp->relight_chroma = relight_chroma;
  dsp->relight_rgb = relight_rgb;
}
