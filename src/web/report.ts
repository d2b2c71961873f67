// SPDX-License-Identifier: LGPL-2.1-or-later
// What an app can see of the stage's work.

/** Of the last frame. A value is 0 if no step that finds it is on. */
export interface Report {
  faces: number;
  /** The stops by which `light` brightens the person. */
  gain: number;
  /** The deviation of the camera's noise, in 8-bit levels. */
  noise: number;
  /** The stage's milliseconds a frame, over about the last second. The budget applies to this. */
  recentTime: number;
  /** From 0, with all work done, to 1 at its cheapest. */
  shed: number;
}
