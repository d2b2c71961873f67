// SPDX-License-Identifier: LGPL-2.1-or-later
// A pipe for browsers that cannot read a track's frames: a video element plays
// the camera, and a canvas makes the new track.

import { endTrack, type Pipe, type Sink, type Source } from "./pipe.js";
import { hidesRotation } from "./support.js";

/** It must not be slowed in a hidden tab, as a window's timers are. */
export type Sleep = (milliseconds: number) => Promise<void>;

/** A visible page looks this often, in milliseconds, whether it has been hidden. */
const WATCH = 200;

function newContext(): CanvasRenderingContext2D {
  const context = document.createElement("canvas").getContext("2d", { alpha: false });
  if (!context) throw new Error("the browser cannot draw on a canvas");
  return context;
}

function draw(context: CanvasRenderingContext2D, image: CanvasImageSource, width: number, height: number): void {
  const { canvas } = context;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.drawImage(image, 0, 0, width, height);
}

function videoSource(camera: MediaStreamTrack, sleep: Sleep): Source {
  const video = document.createElement("video");
  // Drawing a video turns it upright, where making a frame of it does not.
  const upright = hidesRotation() ? newContext() : undefined;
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
    async read() {
      while (!closed) {
        if (fresh) {
          fresh = false;
          lastRead = performance.now();
          // Firefox plays one pixel for a camera that is off, or not yet on again.
          if (video.readyState >= video.HAVE_CURRENT_DATA && video.videoWidth * video.videoHeight > 1) {
            if (upright) draw(upright, video, video.videoWidth, video.videoHeight);
            return new VideoFrame(upright?.canvas ?? video, { timestamp: Math.round(1000 * lastRead) });
          }
        }
        await nextFrame();
      }
      return undefined;
    },
    close() {
      closed = true;
      video.srcObject = null;
      wake();
    },
  };
}

function canvasSink(size: { width: number; height: number }): Sink {
  const context = newContext();
  const [track] = Object.assign(context.canvas, size).captureStream().getVideoTracks();
  if (!track) throw new Error("the browser cannot capture a canvas");

  return {
    track,
    state: () => track.readyState,
    write(frame) {
      draw(context, frame, frame.displayWidth, frame.displayHeight);
      return Promise.resolve();
    },
    close() {
      // The track's clones do not end with it, and must not keep the last picture.
      context.fillRect(0, 0, context.canvas.width, context.canvas.height);
      endTrack(track);
    },
  };
}

export function canvasPipe(size: { width: number; height: number }, sleep: Sleep): Pipe {
  return { sink: canvasSink(size), open: (camera) => videoSource(camera, sleep) };
}
