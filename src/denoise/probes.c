/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The patches on which noise is measured. */
#include "denoise/probes.h"

#include <string.h>

#define MOST_COLUMNS 20
#define MOST_ROWS (BO1_MOST_PROBES / MOST_COLUMNS)
#define PER_LEVEL_SQUARED (1 / (BO1_LEVEL * BO1_LEVEL))

/* A change with less than this share of the usual variance is a repeat, which
 * a codec may have touched up. The usual one fades by this much a picture. */
#define REPEAT_SHARE 0.12f
#define USUAL_MEMORY 0.85f

/* In probes. */
#define PAGE_REACH 3

/* The patches cover at most a quarter of any but a tiny picture. */
Bo1ProbeGrid
bo1_probe_grid (const Bo1Format *format)
{
  const int last_field = bo1_fields (format) - 1;
  const Bo1Size size =
      bo1_component_size (format, bo1_components (format) - 1, last_field);

  if (size.width < BO1_PATCH || size.height < BO1_PATCH)
    return (Bo1ProbeGrid){ 0 };
  return (Bo1ProbeGrid){ .columns = BO1_CLAMP (
                             size.width / (2 * BO1_PATCH), 1, MOST_COLUMNS),
    .rows = BO1_CLAMP (size.height / (2 * BO1_PATCH), 1, MOST_ROWS) };
}

void
bo1_probes_read (
    int16_t *patches, Bo1Picture picture, int component, Bo1Rows *rows)
{
  const Bo1Size size = bo1_picture_size (picture, component);
  const Bo1ProbeGrid grid = bo1_probe_grid (&picture.frame->format);
  const size_t bytes = bo1_sample_bytes (size.depth), line = BO1_PATCH * bytes;
  uint16_t gathered[MOST_COLUMNS * BO1_PATCH_AREA];
  size_t lefts[MOST_COLUMNS];

  for (int column = 0; column < grid.columns; column++)
    lefts[column] = bo1_probe_place (column, grid.columns, size.width) * bytes;
  for (int row = 0; row < grid.rows; row++) {
    const int top = bo1_probe_place (row, grid.rows, size.height);
    for (int y = 0; y < BO1_PATCH; y++) {
      const uint8_t *samples = bo1_rows_get (rows, top + y);
      for (int column = 0; column < grid.columns; column++) {
        uint8_t *to = (uint8_t *) gathered + (BO1_PATCH * column + y) * line;
        /* Each is one move, where a size that varies would be a call. */
        if (bytes == 1)
          memcpy (to, samples + lefts[column], BO1_PATCH);
        else
          memcpy (to, samples + lefts[column], BO1_PATCH * sizeof (uint16_t));
      }
    }
    picture.dsp->denoise->widen (patches + BO1_PATCH_AREA * grid.columns * row,
        gathered, size.depth, BO1_PATCH_AREA * grid.columns);
  }
}

static Bo1Spread
spread_in_levels (const Bo1DenoiseDsp *dsp, const int16_t *patch)
{
  Bo1Spread spread;

  dsp->spread (&spread, patch);
  return (Bo1Spread){ .mean = spread.mean / BO1_LEVEL,
    .whole = spread.whole * PER_LEVEL_SQUARED,
    .fine = spread.fine * PER_LEVEL_SQUARED };
}

static bool
has_flat_ground (const Bo1Probe *probe)
{
  int alike = 0;

  for (int i = 0; i < BO1_PATCH_AREA - BO1_PATCH; i++)
    alike += probe->pixels[i] == probe->pixels[i + BO1_PATCH];
  return alike >= BO1_PATCH_AREA / 3;
}

/* Text and diagrams have strong contrast beside pixels that are exactly alike,
 * which no noise would leave. */
static bool
is_drawn (const Bo1Probe *probe)
{
  return probe->spread.whole >= 12 * 12 && has_flat_ground (probe);
}

static void
take_pixels (Bo1Probe *probe, const Bo1DenoiseDsp *dsp, const int16_t *patch)
{
  memcpy (probe->pixels, patch, sizeof probe->pixels);
  probe->spread = spread_in_levels (dsp, patch);
}

void
bo1_probe_start (
    Bo1Probe *probe, const Bo1DenoiseDsp *dsp, const int16_t *patch)
{
  *probe = (Bo1Probe){ 0 };
  take_pixels (probe, dsp, patch);
  probe->record.fine = probe->spread.fine;
  probe->state = is_drawn (probe) || probe->spread.whole == 0 ? BO1_PROBE_STILL
                                                              : BO1_PROBE_FRESH;
}

static void
add_to_mean (float *mean, float value, float share)
{
  *mean = bo1_towards (*mean, value, share);
}

/* A record is a plain mean until it is as long as its memory. */
static void
add_change (Bo1Probe *probe, const Bo1ProbeStep *step, const int16_t *change,
    const Bo1Spread *spread)
{
  const float shift = spread->mean - step->brightening;
  Bo1Record *record = &probe->record;
  float share = bo1_larger (1 - step->memory, 1 / (float) (probe->changes + 1));
  Bo1Likeness last;

  step->dsp->liken (&last, change, probe->change);
  add_to_mean (&record->whole, spread->whole / 2, share);
  add_to_mean (&record->fine, spread->fine / 2, share);
  add_to_mean (&record->shift, shift * shift / 2, share);
  add_to_mean (
      &record->quarters, last.own_quarters * PER_LEVEL_SQUARED / 2, share);
  if (probe->changes) {
    share = bo1_larger (1 - step->memory, 1 / (float) probe->changes);
    add_to_mean (&record->undone, -last.pixels * PER_LEVEL_SQUARED, share);
    add_to_mean (
        &record->quarters_undone, -last.quarters * PER_LEVEL_SQUARED, share);
  }
  memcpy (probe->change, change, sizeof probe->change);
  probe->changes = BO1_MIN (probe->changes + 1, 100);
}

void
bo1_probe_follow (
    Bo1Probe *probe, const Bo1ProbeStep *step, const int16_t *patch)
{
  int16_t change[BO1_PATCH_AREA];

  for (int i = 0; i < BO1_PATCH_AREA; i++)
    change[i] = (int16_t) (patch[i] - probe->pixels[i]);
  take_pixels (probe, step->dsp, patch);

  const Bo1Spread spread = spread_in_levels (step->dsp, change);
  const bool repeats = spread.whole <= REPEAT_SHARE * probe->usual;

  probe->usual = bo1_larger (
      spread.whole, probe->usual > 1e-9f ? USUAL_MEMORY * probe->usual : 0);
  if (is_drawn (probe)) {
    probe->state = spread.whole > 0 ? BO1_PROBE_DRAWN : BO1_PROBE_STILL;
    probe->changes = 0;
  } else if (!repeats) {
    probe->state = BO1_PROBE_FRESH;
    add_change (probe, step, change, &spread);
  } else if (probe->usual > step->least_usual) {
    probe->state = BO1_PROBE_REPEATS;
  } else {
    probe->state = BO1_PROBE_STILL;
  }
}

static void
mark_around (Bo1Probe *probes, Bo1ProbeGrid grid, int index)
{
  const int x = index % grid.columns, y = index / grid.columns;

  for (int v = BO1_MAX (y - 1, 0); v < BO1_MIN (y + 2, grid.rows); v++)
    for (int u = BO1_MAX (x - 1, 0); u < BO1_MIN (x + 2, grid.columns); u++)
      probes[v * grid.columns + u].on_page = true;
}

/* A page spreads from its text over flat ground. It does not spread far, as a
 * codec can make a camera's picture flat too. */
void
bo1_probes_find_pages (Bo1Probe *probes, Bo1ProbeGrid grid)
{
  const int count = grid.columns * grid.rows;
  bool spreads[BO1_MOST_PROBES];

  for (int i = 0; i < count; i++)
    probes[i].on_page = probes[i].state == BO1_PROBE_DRAWN;
  for (int step = 0; step < PAGE_REACH; step++) {
    for (int i = 0; i < count; i++)
      spreads[i] = probes[i].on_page && has_flat_ground (&probes[i]);
    for (int i = 0; i < count; i++)
      if (spreads[i])
        mark_around (probes, grid, i);
  }
}
