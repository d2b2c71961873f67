// SPDX-License-Identifier: LGPL-2.1-or-later
// A camera's track in, and an enhanced one out.

import { FAREWELL, isOn, WATCH } from "./camera.js";
import type { Options } from "./engine.js";
import type { Look } from "./look.js";
import { endTrack } from "./pipe.js";
import type { Report } from "./report.js";
import { Session } from "./session.js";

export interface Call {
  /** The enhanced video. It ends when the camera's track does. */
  readonly track: MediaStreamTrack;
  /** Why `track` has the plain picture, or nothing while all is well. */
  readonly error: Error | undefined;
  /** The milliseconds that a frame takes, as the mean of the last few. */
  readonly frameTime: number;
  /** What it found in the last frame, or nothing while it is not working. */
  readonly report: Report | undefined;
  /** Changes some of the amounts. Throws a RangeError if one is out of range. */
  set(changes: Partial<Look>): void;
  /** Ends `track`, and frees the worker. The camera's own track keeps running. */
  stop(): void;
}

/** A clone goes on when the app disables or stops the original, so this one follows it. */
function plainTrack(camera: MediaStreamTrack): MediaStreamTrack {
  const track = camera.clone();
  let on = (track.enabled = isOn(camera));
  const timer = setInterval(() => {
    if (on !== isOn(camera)) track.enabled = on = !on;
    if (camera.readyState === "live" && track.readyState === "live") return;
    clearInterval(timer);
    setTimeout(() => endTrack(track), FAREWELL);
  }, WATCH);

  track.contentHint = camera.contentHint;
  return track;
}

/**
 * Corrects the light, removes noise and smooths skin in a camera's track.
 * It rejects only a wrong argument. On any other failure, the call's track has
 * the plain picture, and `onError` is told why.
 */
export async function enhance(track: MediaStreamTrack, options: Options = {}): Promise<Call> {
  if (!(track instanceof MediaStreamTrack) || track.kind !== "video") {
    throw new TypeError("enhance takes a video track, such as stream.getVideoTracks()[0]");
  }
  if (track.readyState === "ended") throw new TypeError("enhance takes a track that has not ended");

  const session = new Session(track, options);
  await session.start();
  const output = session.track ?? plainTrack(track);

  return {
    track: output,
    get error() {
      return session.engine.error;
    },
    get frameTime() {
      return session.engine.frameTime;
    },
    get report() {
      return session.engine.report;
    },
    set: (changes) => session.engine.set(changes),
    stop() {
      output.stop();
      session.stop();
    },
  };
}
