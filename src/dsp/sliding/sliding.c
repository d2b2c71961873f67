/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of sliding.h as plain loops. */
#include "dsp/sliding/sliding.h"

#include "dsp/isa.h"

/* As a window moves, it gains one sample and loses another. The box sum
 * follows that change directly. Each cosine sum is the velocity of an undamped
 * spring that the change pushes, a form that keeps its precision even at the
 * lowest frequencies. */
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

BO1_INLINE double
entry (const Bo1LaneRow *row, int x, int lane, bool scaled)
{
  const double value = row->table[(size_t) row->index[x] * BO1_LANES + lane];
  return scaled ? row->scale[x] * value : value;
}

BO1_INLINE void
slide_down_as (Bo1Window window, const Bo1LaneRow *enter,
    const Bo1LaneRow *leave, double *state, double *dst, int n, bool cosines,
    bool scaled)
{
  const ptrdiff_t pitch = (cosines ? 1 + 2 * BO1_COSINES : 1) * BO1_LANES;
  const Bo1LaneRow gained[2] = { enter[0], enter[1] },
                   lost[2] = { leave[0], leave[1] };
  double *below = dst + (size_t) n * BO1_LANES;

  for (int x = 0; x < n;
       x++, state += pitch, dst += BO1_LANES, below += BO1_LANES) {
#pragma omp simd
    for (int l = 0; l < BO1_LANES; l++) {
      const double first =
          entry (&gained[0], x, l, scaled) - entry (&lost[0], x, l, scaled);
      const double second =
          entry (&gained[1], x, l, scaled) - entry (&lost[1], x, l, scaled);
      const double upper =
          advance (&window, (State *) state, l, first, cosines);
      const double lower =
          advance (&window, (State *) state, l, second, cosines);
      dst[l] = upper;
      below[l] = lower;
    }
  }
}

static void
slide_down (const Bo1Window *window, const Bo1LaneRow enter[2],
    const Bo1LaneRow leave[2], double *state, double *dst, int n)
{
  if (window->cosines && enter->scale)
    slide_down_as (*window, enter, leave, state, dst, n, true, true);
  else if (window->cosines)
    slide_down_as (*window, enter, leave, state, dst, n, true, false);
  else if (enter->scale)
    slide_down_as (*window, enter, leave, state, dst, n, false, true);
  else
    slide_down_as (*window, enter, leave, state, dst, n, false, false);
}

BO1_INLINE void
slide_across_as (
    Bo1Window window, const double *src, double *dst, int n, bool cosines)
{
  static const double nothing[BO1_LANES];
  const ptrdiff_t row = (ptrdiff_t) n * BO1_LANES;
  State upper = { 0 }, lower = { 0 };

  for (int x = -window.radius; x < n; x++) {
    const int in = x + window.radius, out = x - window.radius - 1;
    const double *gained = in < n ? src + in * BO1_LANES : nothing;
    const double *lost = out >= 0 ? src + out * BO1_LANES : nothing;
    const double *gained_below = in < n ? gained + row : nothing;
    const double *lost_below = out >= 0 ? lost + row : nothing;
    double *sums = dst + BO1_MAX (x, 0) * BO1_LANES;
#pragma omp simd
    for (int l = 0; l < BO1_LANES; l++) {
      sums[l] = advance (&window, &upper, l, gained[l] - lost[l], cosines);
      sums[row + l] = advance (
          &window, &lower, l, gained_below[l] - lost_below[l], cosines);
    }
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

BO1_DEFINE_INIT (sliding, Bo1SlidingDsp)
{
  dsp->slide_down = slide_down;
  dsp->slide_across = slide_across;
  dsp->add_products = bo1_add_products_c;
  BO1_INIT_VECTORS (sliding, dsp);
}
