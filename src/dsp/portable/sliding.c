/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sliding windows over BO1_LANES terms at once.
 *
 * As a window moves, it gains one sample and loses another. The box sum
 * follows that change directly. Each cosine sum is the velocity of an undamped
 * spring that the change pushes, a form that keeps its precision even at the
 * lowest frequencies. */
#include "dsp/init.h"

typedef struct {
  double box[BO1_LANES];
  double position[BO1_COSINES][BO1_LANES];
  double velocity[BO1_COSINES][BO1_LANES];
} State;

BO1_INLINE double
advance (const Bo1Window *window, State *state, int lane, double change,
    bool cosines)
{
  double sum = window->constant * (state->box[lane] += change);

  for (int k = 0; cosines && k < BO1_COSINES; k++) {
    double velocity = (state->velocity[k][lane] + change) -
        window->spring[k] * state->position[k][lane];
    state->velocity[k][lane] = velocity;
    state->position[k][lane] += velocity;
    sum += window->gain[k] * velocity;
  }
  return sum;
}

BO1_INLINE void
slide_down_as (Bo1Window window, Bo1LaneRow enter, Bo1LaneRow leave,
    double *state, double *dst, int n, bool cosines, bool scaled)
{
  const ptrdiff_t pitch = (cosines ? 1 + 2 * BO1_COSINES : 1) * BO1_LANES;

  for (int x = 0; x < n; x++, state += pitch, dst += BO1_LANES) {
    const double *gained = enter.table + enter.index[x] * BO1_LANES;
    const double *lost = leave.table + leave.index[x] * BO1_LANES;
    const double more = scaled ? enter.scale[x] : 1;
    const double less = scaled ? leave.scale[x] : 1;
#pragma omp simd
    for (int l = 0; l < BO1_LANES; l++)
      dst[l] = advance (&window, (State *) state, l,
          more * gained[l] - less * lost[l], cosines);
  }
}

static void
slide_down (const Bo1Window *window, const Bo1LaneRow *enter,
    const Bo1LaneRow *leave, double *state, double *dst, int n)
{
  if (window->cosines && enter->scale)
    slide_down_as (*window, *enter, *leave, state, dst, n, true, true);
  else if (window->cosines)
    slide_down_as (*window, *enter, *leave, state, dst, n, true, false);
  else
    slide_down_as (*window, *enter, *leave, state, dst, n, false, enter->scale);
}

BO1_INLINE void
slide_across_as (
    Bo1Window window, const double *src, double *dst, int n, bool cosines)
{
  static const double nothing[BO1_LANES];
  State state = { 0 };

  for (int x = -window.radius; x < n; x++) {
    int in = x + window.radius, out = x - window.radius - 1;
    const double *gained = in < n ? src + in * BO1_LANES : nothing;
    const double *lost = out >= 0 ? src + out * BO1_LANES : nothing;
    double *sums = dst + BO1_MAX (x, 0) * BO1_LANES;
#pragma omp simd
    for (int l = 0; l < BO1_LANES; l++)
      sums[l] = advance (&window, &state, l, gained[l] - lost[l], cosines);
  }
}

static void
slide_across (const Bo1Window *window, const double *src, double *dst, int n)
{
  if (window->cosines)
    slide_across_as (*window, src, dst, n, true);
  else
    slide_across_as (*window, src, dst, n, false);
}

static void
add_products (double *sums, const double *lanes, const double *table,
    const uint16_t *index, int n)
{
  enum {
    BLOCK = 32
  };
  double products[BLOCK * BO1_LANES];

  for (int start = 0; start < n; start += BLOCK) {
    const int count = BO1_MIN (BLOCK, n - start);
    for (int i = 0; i < count; i++) {
      const double *factors = table + index[start + i] * BO1_LANES;
      const double *terms = lanes + (start + i) * BO1_LANES;
#pragma omp simd
      for (int l = 0; l < BO1_LANES; l++)
        products[i * BO1_LANES + l] = factors[l] * terms[l];
    }
    /* Adding neighbours three times over sums each pixel's eight lanes. */
    double halves[BLOCK * 4], quarters[BLOCK * 2];
    for (int i = 0; i < count * 4; i++)
      halves[i] = products[2 * i] + products[2 * i + 1];
    for (int i = 0; i < count * 2; i++)
      quarters[i] = halves[2 * i] + halves[2 * i + 1];
    for (int i = 0; i < count; i++)
      sums[start + i] += quarters[2 * i] + quarters[2 * i + 1];
  }
}

void
BO1_PER_ISA (bo1_init_sliding) (Bo1Dsp *dsp)
{
  dsp->slide_down = slide_down;
  dsp->slide_across = slide_across;
  dsp->add_products = add_products;
}
