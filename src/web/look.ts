// SPDX-License-Identifier: LGPL-2.1-or-later
// The three amounts that an app can set.

/** 0 turns a step off. */
export interface Look {
  /** How far dim and coloured light is corrected: 0 to 1, at first 1. */
  light: number;
  /** How much the skin of faces is smoothed: 0 to 1, at first 0.7. */
  smoothing: number;
  /** How much of the camera's noise is removed: 0 to 2, at first 1. */
  denoising: number;
}

export const USUAL_LOOK: Look = { light: 1, smoothing: 0.7, denoising: 1 };
const MOST: Look = { light: 1, smoothing: 1, denoising: 2 };

/** Throws a RangeError if a value is not a number within its range. */
export function changed(look: Look, changes: Partial<Look>): Look {
  const result = { ...look };
  for (const name of ["light", "smoothing", "denoising"] as const) {
    const value = changes[name] ?? look[name];
    if (typeof value !== "number" || !(value >= 0 && value <= MOST[name])) {
      throw new RangeError(
        `${name} must be a number from 0 to ${MOST[name]}, not the ${typeof value} ${value}`,
      );
    }
    result[name] = value;
  }
  return result;
}
