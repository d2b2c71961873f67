// SPDX-License-Identifier: LGPL-2.1-or-later
// Whether this browser can run the stage.

/** A module whose one function gives a vector. */
const SIMD = Uint8Array.of(
  ...[0, 97, 115, 109, 1, 0, 0, 0], // the header
  ...[1, 5, 1, 96, 0, 1, 123], // a type: () -> v128
  ...[3, 2, 1, 0], // a function of that type
  ...[10, 8, 1, 6, 0, 65, 0, 253, 15, 11], // i8x16.splat (i32.const 0)
);

/** What the browser lacks, or nothing. */
export function missingFeature(): string | undefined {
  if (typeof Worker === "undefined") return "workers";
  if (typeof VideoFrame === "undefined") return "VideoFrame, from WebCodecs";
  if (typeof WebAssembly === "undefined" || !WebAssembly.validate(SIMD)) return "WebAssembly SIMD";
  return undefined;
}

/** If this is false, `enhance` gives the plain picture, with an error. */
export function isSupported(): boolean {
  return missingFeature() === undefined;
}

/**
 * Whether a camera's frames may lie on their side and not say so. A phone or
 * tablet gives the sensor's pixels, and WebKit's frames have no `rotation`.
 */
export function hidesRotation(): boolean {
  return navigator.maxTouchPoints > 0 && !("rotation" in VideoFrame.prototype);
}

/** Whether a window can read and write a track's frames, as in Chromium. */
export function hasStreams(): boolean {
  return "MediaStreamTrackGenerator" in globalThis && "MediaStreamTrackProcessor" in globalThis;
}
