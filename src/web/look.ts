// SPDX-License-Identifier: LGPL-2.1-or-later
// The amounts that an app can set.

/** 0 turns a step off. */
export interface Look {
  /** How far dim and coloured light is corrected: 0 to 1, at first 1. */
  light: number;
  /** Darker or brighter, on top of `light`: -2 to 2 stops, at first 0. */
  exposure: number;
  /** Bluer or warmer, on top of `light`: -1 to 1, at first 0. */
  warmth: number;
  /** How much the skin of faces is smoothed: 0 to 1, at first 0.7. */
  smoothing: number;
  /** How much of the camera's noise is removed: 0 to 2, at first 1. */
  denoising: number;
  /**
   * Milliseconds a frame, above which the least visible work is shed: up to 1000,
   * or 0 for no limit. For a track, it is at first half of the camera's frame interval.
   */
  budget?: number;
}

export const USUAL_LOOK: Look = { light: 1, exposure: 0, warmth: 0, smoothing: 0.7, denoising: 1 };
const RANGES: Record<keyof Look, [least: number, most: number]> = {
  light: [0, 1], exposure: [-2, 2], warmth: [-1, 1], smoothing: [0, 1], denoising: [0, 2], budget: [0, 1000],
};

/**
 * Throws a RangeError if a value is not a number within its range, and a
 * TypeError if a name is neither an amount nor one of the `others`.
 */
export function changed(look: Look, changes: Partial<Look>, others: string[] = []): Look {
  const known = [...Object.keys(RANGES), ...others];
  const unknown = Object.keys(changes).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new TypeError(`"${unknown}" is not one of ${known.join(", ")}`);

  const result = { ...look };
  for (const name of Object.keys(RANGES) as (keyof Look)[]) {
    const [least, most] = RANGES[name];
    const value = changes[name] ?? look[name];
    if (value === undefined) continue;
    if (typeof value !== "number" || !(value >= least && value <= most)) {
      throw new RangeError(
        `${name} must be a number from ${least} to ${most}, not the ${typeof value} ${value}`,
      );
    }
    result[name] = value;
  }
  return result;
}
