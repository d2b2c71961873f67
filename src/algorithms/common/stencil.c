/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cutting the spatial kernel down to a stencil, and thinning that. */
#include "algorithms/common/stencil.h"

#include <math.h>

/* Thinning takes a sample of the neighbours, so on noise or dither it errs by
 * about sigma-r times the root of the summed squares of the changes in weight.
 * This is the most that it may, in levels, for each quality. */
static const double most_error[] = { 0.8, 0.34, 0 };

/* A neighbour stays if its entry here, by dy and dx, is at least the number of
 * pixels that each one kept stands for. Unlike a chessboard, the half and the
 * quarter that stay have odd and even rows and columns alike. */
static const int stays_up_to[4][4] = {
  { 4, 1, 2, 1 },
  { 1, 2, 1, 4 },
  { 1, 4, 1, 2 },
  { 2, 1, 4, 1 },
};

/* A curve flattens the range kernel in the shadows. There the short stencil of
 * `fast` would smooth visibly less than cells do. */
static Bo1Quality
quality_of (const Bo1Problem *problem)
{
  return problem->self_curved ? BO1_MAX (problem->quality, BO1_QUALITY_BALANCED)
                              : problem->quality;
}

/* The square of a neighbour's distance, in spatial sigmas. */
static double
square_of (const Bo1Problem *problem, int dx, int dy)
{
  const double x = dx ? dx / problem->x.sigma : 0,
               y = dy ? dy / problem->y.sigma : 0;

  return problem->x.box ? 0 : x * x + y * y;
}

/* The mean of that square over the whole kernel. */
static double
whole_spread (const Bo1Problem *problem)
{
  double spread = 0;

  for (int down = 0; down < 2; down++) {
    const Bo1Axis axis = down ? problem->y : problem->x;
    double total = 1, moment = 0;
    for (int d = 1; d <= bo1_axis_radius (axis); d++) {
      const double weight = 2 * bo1_axis_weight (axis, d);
      total += weight;
      moment += weight * square_of (problem, down ? 0 : d, down ? d : 0);
    }
    spread += moment / total;
  }
  return spread;
}

/* Fills in the kernel up to `reach` sigmas, with its variance multiplied by
 * `widening`. Gives its mean square. */
static double
fill (Bo1Stencil *stencil, const Bo1Problem *problem, double reach,
    double widening)
{
  double total = 0, moment = 0;

  BO1_EACH_WEIGHT (stencil, dx, dy) {
    const double square = square_of (problem, dx, dy);
    const double weight =
        square <= reach * reach ? exp (-square / 2 / widening) : 0;
    stencil->weights[dy][dx] = weight;
    total += weight * bo1_stencil_copies (dx, dy);
    moment += weight * bo1_stencil_copies (dx, dy) * square;
  }
  return moment / total;
}

static double
reach_for (const Bo1Problem *problem)
{
  static const double reach[] = { 2.05, 2.28, 2.75 };

  /* The further pixels move, the more the tails of the kernel count. And at
   * small sigma-s, reaching further adds few taps. */
  return reach[quality_of (problem)] +
      0.15 * fmax (log2 (problem->sigma_r / 20), -1) +
      0.36 * BO1_CLAMP (log2 (problem->sigma_r / 40), 0, 1.6) +
      0.7 * fmax (1.8 - problem->x.sigma, 0);
}

static int
radius_for (Bo1Axis axis, double reach)
{
  return axis.box
      ? bo1_axis_radius (axis)
      : BO1_MIN (bo1_axis_radius (axis), (int) (reach * axis.sigma));
}

bool
bo1_stencil_cut (Bo1Stencil *stencil, const Bo1Problem *problem)
{
  const double reach = reach_for (problem);
  double low = 1, high = 2;

  stencil->radius_x = radius_for (problem->x, reach);
  stencil->radius_y = radius_for (problem->y, reach);
  /* Widening is wrong if the frame is so small that the kernel has no tails. */
  if (BO1_MAX (stencil->radius_x, stencil->radius_y) >
          BO1_MOST_STENCIL_RADIUS ||
      problem->width <= 2 * stencil->radius_x + 2 ||
      problem->height <= 2 * stencil->radius_y + 2)
    return false;

  /* Widening what is left of the kernel makes up for the cut. Restoring all of
   * its spread would flatten it too much. */
  const double wanted =
      (5 * fill (stencil, problem, reach, 1) + 3 * whole_spread (problem)) / 8;
  for (int step = 0; step < 8; step++) {
    const double middle = (low + high) / 2;
    *(fill (stencil, problem, reach, middle) < wanted ? &low : &high) = middle;
  }
  fill (stencil, problem, reach, low);
  return true;
}

/* How many pixels a neighbour stands for, if none may weigh more than `most`.
 * The nearest are the likeliest to count, so they all stay. */
static int
share_of (const Bo1Stencil *stencil, int dx, int dy, double most)
{
  const double weight = stencil->weights[dy][dx];

  return dx <= 1 && dy <= 1 ? 1
      : 4 * weight <= most  ? 4
      : 2 * weight <= most  ? 2
                            : 1;
}

static double
relative_error (const Bo1Stencil *stencil, double most)
{
  double total = 0, squares = 0;

  BO1_EACH_WEIGHT (stencil, dx, dy) {
    const double weight = stencil->weights[dy][dx];
    total += bo1_stencil_copies (dx, dy) * weight;
    squares += bo1_stencil_copies (dx, dy) * weight * weight *
        (share_of (stencil, dx, dy, most) - 1);
  }
  return sqrt (squares) / total;
}

/* What thinning must not change: the total of each of the four kinds of place,
 * by odd and even, which one-pixel checks and rules depend on; and the spread
 * along each axis. The centre is left out. */
typedef struct {
  double kinds[2][2], total, across, down;
} Moments;

static Moments
moments_of (const Bo1Stencil *stencil)
{
  Moments moments = { .total = 0 };

  BO1_EACH_WEIGHT (stencil, dx, dy) {
    const double weight =
        dx || dy ? bo1_stencil_copies (dx, dy) * stencil->weights[dy][dx] : 0;
    moments.kinds[dy % 2][dx % 2] += weight;
    moments.total += weight;
    moments.across += weight * dx * dx;
    moments.down += weight * dy * dy;
  }
  moments.across /= moments.total;
  moments.down /= moments.total;
  return moments;
}

/* One step towards the wanted moments. */
static void
restore (Bo1Stencil *stencil, const Moments *wanted)
{
  Moments now = moments_of (stencil);
  const double across = (1 / now.across - 1 / wanted->across) / 2,
               down = (1 / now.down - 1 / wanted->down) / 2;

  BO1_EACH_WEIGHT (stencil, dx, dy)
    if (stencil->weights[dy][dx] > 0)
      stencil->weights[dy][dx] *= exp (across * dx * dx + down * dy * dy);
  now = moments_of (stencil);
  BO1_EACH_WEIGHT (stencil, dx, dy)
    if ((dx || dy) && stencil->weights[dy][dx] > 0)
      stencil->weights[dy][dx] *=
          wanted->kinds[dy % 2][dx % 2] / now.kinds[dy % 2][dx % 2];
}

void
bo1_stencil_thin (Bo1Stencil *stencil, const Bo1Problem *problem)
{
  /* A neighbour that stands for four may weigh as much as twice the centre. */
  double low = 0, high = 2.1;

  /* A box keeps its far neighbours at full weight, and those alias with text.
   */
  if (bo1_has_own_guide (problem) || problem->x.box ||
      BO1_MIN (stencil->radius_x, stencil->radius_y) < 3)
    return;
  for (int step = 0; step < 8; step++) {
    const double middle = (low + high) / 2;
    *(problem->sigma_r * relative_error (stencil, middle) <=
                most_error[quality_of (problem)]
            ? &low
            : &high) = middle;
  }

  const Moments wanted = moments_of (stencil);
  BO1_EACH_WEIGHT (stencil, dx, dy) {
    const int share = share_of (stencil, dx, dy, low);
    stencil->weights[dy][dx] *=
        stays_up_to[dy % 4][dx % 4] >= share ? share : 0;
  }
  for (int step = 0; step < 4; step++)
    restore (stencil, &wanted);
}
