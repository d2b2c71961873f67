// SPDX-License-Identifier: LGPL-2.1-or-later
// A pipe for browsers that cannot read a track's frames: a video element plays
// the camera, and a canvas makes the new track.

import type { Pipe } from "./pump.js";

/** A visible page looks this often, in milliseconds, whether it has been hidden. */
const WATCH = 200;

/** `sleep` must not be slowed in a hidden tab, as a window's timers are. */
export function canvasPipe(
  camera: MediaStreamTrack,
  sleep: (milliseconds: number) => Promise<void>,
): Pipe & { track: MediaStreamTrack } {
  const video = document.createElement("video");
  const canvas = document.createElement("canvas");
  const { width = 640, height = 480 } = camera.getSettings();
  Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d", { alpha: false });
  const [track] = canvas.captureStream().getVideoTracks();
  if (!context || !track) throw new Error("the browser cannot capture a canvas");

  let closed = false;
  let fresh = false;
  let wake = (): void => undefined;
  let lastRead = 0;

  function presented(): void {
    fresh = true;
    wake();
    if (!closed) video.requestVideoFrameCallback(presented);
  }

  /** A hidden page is told of no frames, so it takes them by the clock. */
  async function nextFrame(): Promise<void> {
    const byClock = document.hidden || !("requestVideoFrameCallback" in (video as object));
    const period = 1000 / (camera.getSettings().frameRate || 30);

    await new Promise<void>((resolve) => {
      wake = resolve;
      void sleep(byClock ? lastRead + period - performance.now() : WATCH).then(resolve);
    });
    fresh ||= byClock;
  }

  Object.assign(video, { muted: true, playsInline: true, srcObject: new MediaStream([camera]) });
  if ("requestVideoFrameCallback" in video) video.requestVideoFrameCallback(presented);
  // It is refused only when `close` comes first.
  video.play().catch(() => undefined);

  return {
    track,
    async read() {
      while (!closed && camera.readyState === "live" && track.readyState === "live") {
        if (fresh && video.readyState >= video.HAVE_CURRENT_DATA) {
          fresh = false;
          lastRead = performance.now();
          return new VideoFrame(video, { timestamp: Math.round(1000 * lastRead) });
        }
        if (fresh) [fresh, lastRead] = [false, performance.now()];
        await nextFrame();
      }
      return undefined;
    },
    write(frame) {
      if (canvas.width !== frame.displayWidth || canvas.height !== frame.displayHeight) {
        Object.assign(canvas, { width: frame.displayWidth, height: frame.displayHeight });
      }
      context.drawImage(frame, 0, 0);
      return Promise.resolve();
    },
    close() {
      closed = true;
      video.srcObject = null;
      wake();
      if (track.readyState === "live") {
        track.stop();
        track.dispatchEvent(new Event("ended"));
      }
    },
  };
}
