/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Estimates the noise from the records of the probes. Movement adds least to
 * the finest detail of a change, so that tells the amount of noise at all
 * times. But a camera's noise has little fine detail. How much more there is to
 * it is learnt from the probes that change as noise does, whenever enough of
 * them agree. */
#include "denoise/estimate.h"

#include <math.h>
#include <string.h>

/* Variances are counted in bins, eight to an octave from the least. */
#define BINS 256
#define LEAST_EXPONENT (-16)
#define LEAST_VARIANCE 0x1p-16f

/* Movement only adds to a measure, so a low quantile of them is the noise.
 * Gaussian noise gives these shares of its variance there, from one picture or
 * change, and from a record of several. */
#define LOW_QUANTILE 0.15f
#define LOW_SHARE_OF_ONE 0.62f
#define LOW_SHARE_OF_MANY 0.78f

/* A tone's estimate counts half when it has this many probes. */
#define FEW_PROBES 2

/* A few patches in a page of text may look like noise. So each of the others
 * counts as this many votes against, which a camera beside it outweighs. */
#define PAGE_VOTES 0.2f

/* What is left of the confidence after each picture that does not renew it. */
#define CONFIDENCE_MEMORY 0.995f

typedef struct {
  int count;
  float values[BO1_MOST_PROBES], weights[BO1_MOST_PROBES];
} Votes;

static void
vote (Votes *votes, float value, float weight)
{
  votes->values[votes->count] = value;
  votes->weights[votes->count++] = weight;
}

/* A float's exponent and first three bits are as good as its logarithm. */
static int
bin_of (float variance)
{
  const float bounded = bo1_larger (variance, LEAST_VARIANCE);
  uint32_t bits;

  memcpy (&bits, &bounded, sizeof bits);
  return BO1_MIN ((int) (bits >> 20) - 8 * (127 + LEAST_EXPONENT), BINS - 1);
}

static float
quantile_of (const Votes *votes, float share)
{
  float bins[BINS] = { 0 }, wanted = 0;
  int bin = 0;

  for (int i = 0; i < votes->count; i++) {
    bins[bin_of (votes->values[i])] += votes->weights[i];
    wanted += share * votes->weights[i];
  }
  while (bin < BINS - 1 && bins[bin] < wanted)
    wanted -= bins[bin++];
  if (!bin || bins[bin] == 0)
    return 0;
  return ldexpf (1 + ((float) (bin % 8) + wanted / bins[bin]) / 8,
      LEAST_EXPONENT + bin / 8);
}

/* Takes the weight from votes that are far above the lower quartile. Gives the
 * mean of the rest, and their weight. */
static float
trim (Votes *votes, float *weight)
{
  const float low = quantile_of (votes, 0.25f) + LEAST_VARIANCE;
  float sum = 0;

  *weight = 0;
  for (int i = 0; i < votes->count; i++) {
    votes->weights[i] *= bo1_ramp (votes->values[i] / low, 3.6f, 1.8f);
    sum += votes->weights[i] * votes->values[i];
    *weight += votes->weights[i];
  }
  return sum / (*weight + 1e-6f) + LEAST_VARIANCE;
}

/* Black bars and burnt-out windows say nothing of the noise elsewhere. */
static bool
abstains (const Bo1Survey *survey, int i)
{
  const Bo1Spread *tone = &survey->tones[i].spread;

  return tone->whole < 0.1f && (tone->mean < 20 || tone->mean > 232);
}

/* Where text scrolls, the patches that hold only its edges look like noise. */
static bool
is_active (const Bo1Survey *survey, int i)
{
  return survey->probes[i].state >= BO1_PROBE_REPEATS &&
      !survey->probes[i].on_page && !survey->tones[i].on_page &&
      !abstains (survey, i);
}

/* It takes two changes to see whether one undoes the other. */
static bool
is_young (const Bo1Probe *probe)
{
  return probe->changes < 2;
}

/* From 0 to 1. Noise has all of its variance undone, and shifts a patch about a
 * third as much as it does the patch's quarters. */
static float
likeness_to_noise (const Bo1Probe *probe)
{
  const Bo1Record *record = &probe->record;
  const float undone = record->undone / (record->whole + LEAST_VARIANCE),
              shift = record->shift / (record->quarters + LEAST_VARIANCE);

  return (is_young (probe) ? (float) probe->changes
                           : bo1_ramp (undone, 0.35f, 0.75f)) *
      bo1_ramp (shift, 2.5f, 1);
}

/* Slow movement adds to the size of a change, but not to what is undone. */
static float
variance_of (const Bo1Probe *probe)
{
  const Bo1Record *record = &probe->record;

  return is_young (probe) ? record->whole
                          : bo1_smaller (record->whole, 1.3f * record->undone);
}

/* The variance of white noise with as much fine detail as the probes' changes
 * have. Still and drawn ones count as having none, if they count. */
static float
fine_variance (const Bo1Survey *survey, bool with_still)
{
  Votes votes;

  votes.count = 0;
  for (int i = 0; i < survey->count; i++)
    if (is_active (survey, i))
      vote (&votes, survey->probes[i].record.fine, 1);
    else if (with_still && !abstains (survey, i))
      vote (&votes, 0, 1);
  return LEAST_VARIANCE +
      quantile_of (&votes, LOW_QUANTILE) /
      (survey->changes < 2 ? LOW_SHARE_OF_ONE : LOW_SHARE_OF_MANY);
}

static void
measure_tones (Bo1NoiseKind *kind, const Bo1Survey *survey, const Votes *all,
    float typical)
{
  for (int tone = 0; tone < BO1_TONES; tone++) {
    Votes own;
    float weight;

    own.count = 0;
    for (int i = 0; i < survey->count; i++)
      if ((int) survey->tones[i].spread.mean * BO1_TONES / 256 == tone)
        vote (&own, all->values[i], all->weights[i]);

    const float ratio =
        bo1_smaller (sqrtf (trim (&own, &weight) / typical), 3.2f);
    kind->by_tone[tone] = 1 + (ratio - 1) * weight / (weight + FEW_PROBES);
  }
}

/* The kind as this picture shows it, with the confidence that it gives. The
 * thresholds are not derived: they are fitted to clips with known noise, of the
 * kind that `./run bench --only denoise` scores. */
static Bo1NoiseKind
measure_kind (const Bo1Survey *survey, float fine)
{
  Bo1Record sum = { .whole = LEAST_VARIANCE, .undone = LEAST_VARIANCE };
  float active = 0, agreeing, plain = 0;
  Bo1NoiseKind kind;
  Votes likely;

  likely.count = 0;
  for (int i = 0; i < survey->count; i++) {
    const Bo1Probe *probe = &survey->probes[i];
    active += probe->on_page ? PAGE_VOTES : (float) is_active (survey, i);
    vote (&likely, variance_of (probe),
        is_active (survey, i) ? likeness_to_noise (probe) : 0);
  }

  Votes close = likely;
  const float typical = trim (&close, &agreeing);
  for (int i = 0; i < survey->count; i++) {
    const Bo1Probe *probe = &survey->probes[i];
    const Bo1Record *record = &probe->record;
    const float weight = close.weights[i];
    const bool young = is_young (probe);

    sum.whole += weight * record->whole;
    sum.fine += weight * record->fine;
    sum.undone += weight * (young ? record->whole : record->undone);
    sum.quarters +=
        weight * (young ? record->quarters : record->quarters_undone);
    plain += weight *
        bo1_ramp (
            record->whole / (probe->spread.whole + LEAST_VARIANCE), 0.4f, 0.8f);
  }

  /* More probes must agree where something else could pass for noise: leaves in
   * the wind, which change only where there is texture; a blur of movement,
   * which has next to no fine detail; or any first change. */
  const float share = agreeing / (active + FEW_PROBES);
  const float fineness = sum.fine / sum.whole;
  const float needed = (survey->changes < 2 ? 0.3f : 0.12f) +
      0.42f * bo1_ramp (plain / (agreeing + FEW_PROBES), 0.35f, 0.15f) +
      0.2f * bo1_ramp (fineness, 0.06f, 0.03f);
  kind.confidence = bo1_smooth_ramp (share, needed, needed + 0.15f);
  /* Movement swells the means of blocks most. Noise that has much fine detail
   * cannot have large grains too, and if it has nearly all, it is white. */
  const float coarse = bo1_ramp (fineness, 0.7f, 0.45f);
  const float grain = bo1_smaller (
      16 * sum.quarters / sum.undone, powf (fineness + 0.01f, -0.85f));
  kind.grain = 1 + coarse * (BO1_CLAMP (grain, 1, 16) - 1);
  /* The mean of a patch takes about one grain's share of the variance. */
  kind.excess = 1 + coarse * (typical * (1 + (kind.grain - 1) / 35) / fine - 1);
  for (int i = 0; i < survey->count; i++)
    likely.values[i] =
        bo1_towards (survey->probes[i].record.fine, likely.values[i], coarse);
  measure_tones (&kind, survey, &likely, bo1_towards (fine, typical, coarse));
  return kind;
}

/* A picture that is less sure than an earlier one changes little. */
static void
learn (Bo1NoiseKind *kind, const Bo1NoiseKind *seen)
{
  kind->confidence = bo1_larger (seen->confidence,
      kind->confidence > 0.01f ? CONFIDENCE_MEMORY * kind->confidence : 0);

  const float sureness = seen->confidence / (kind->confidence + 1e-6f);
  const float share = sureness * sureness * sureness;
  kind->excess = bo1_towards (kind->excess, seen->excess, share);
  kind->grain = bo1_towards (kind->grain, seen->grain, share);
  for (int tone = 0; tone < BO1_TONES; tone++)
    kind->by_tone[tone] =
        bo1_towards (kind->by_tone[tone], seen->by_tone[tone], share);
}

/* Of the picture itself, not its changes, so it holds noise and texture
 * together.
 */
static float
flat_variance (const Bo1Survey *survey)
{
  Votes whole;

  whole.count = 0;
  for (int i = 0; i < survey->count; i++)
    if (is_active (survey, i))
      vote (&whole, survey->probes[i].spread.whole, 1);
  return quantile_of (&whole, 0.25f) + LEAST_VARIANCE;
}

Bo1Noise
bo1_estimate_noise (const Bo1Survey *survey, Bo1NoiseKind *kind)
{
  const float fine = fine_variance (survey, false);
  const Bo1NoiseKind seen = measure_kind (survey, fine);

  /* A first change cannot show whether it is undone, so it is not remembered.
   */
  if (survey->changes <= 2)
    *kind = seen;
  learn (kind, &seen);

  /* Until it is known to be noise, what changes beside still parts is taken to
   * be moving. */
  const float known = kind->confidence;
  const float variance =
      bo1_towards (fine_variance (survey, true), fine * kind->excess, known);
  Bo1Noise noise = { .overall =
                         variance > 4 * LEAST_VARIANCE ? sqrtf (variance) : 0,
    .grain = bo1_towards (1, kind->grain, known),
    .flat = flat_variance (survey) };

  for (int tone = 0; tone < BO1_TONES; tone++)
    noise.by_tone[tone] =
        noise.overall * bo1_towards (1, kind->by_tone[tone], known);
  return noise;
}
