// SPDX-License-Identifier: LGPL-2.1-or-later
// What a camera's track says of itself. No event tells of `enabled` or `stop`.

/** Milliseconds between looks at a camera, and between black frames. */
export const WATCH = 100;

/** Milliseconds of black before a track ends, as the far side keeps its last frame. */
export const FAREWELL = 400;

/** The browser mutes a camera that the user pauses, but also a screen or canvas that is only still. */
export function isOn(camera: MediaStreamTrack): boolean {
  const paused = camera.muted && !("canvas" in camera) && !camera.getSettings().displaySurface;
  return camera.readyState === "live" && camera.enabled && !paused;
}

/** A camera that has ended may tell none. */
export function sizeOf(camera: MediaStreamTrack): { width: number; height: number } {
  const { width, height } = camera.getSettings();
  return width && height ? { width, height } : { width: 640, height: 480 };
}

/** A new track tells no size until a frame has passed, so until then it tells the camera's. */
export function describeLike(track: MediaStreamTrack, camera: () => MediaStreamTrack): MediaStreamTrack {
  const own = track.getSettings.bind(track);

  track.getSettings = () => {
    const settings = own();
    const { width, height } = settings.width ? { ...sizeOf(camera()), ...settings } : sizeOf(camera());
    const frameRate = settings.frameRate || camera().getSettings().frameRate;
    return { ...settings, width, height, aspectRatio: width / height, ...(frameRate ? { frameRate } : {}) };
  };
  return track;
}
