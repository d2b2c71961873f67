// SPDX-License-Identifier: LGPL-2.1-or-later
// The stage in the shape that lib-jitsi-meet's `setEffect` takes.

import { lookOf, type Options } from "./engine.js";
import { changed, type Look } from "./look.js";
import type { Report } from "./report.js";
import { Session } from "./session.js";

export interface Effect {
  isEnabled(track: { isVideoTrack(): boolean }): boolean;
  startEffect(stream: MediaStream): MediaStream;
  stopEffect(): void;
  /** What it found in the last frame, or nothing while it is not working. */
  readonly report: Report | undefined;
  /** As that of a call. The amounts last through a mute. */
  set(changes: Partial<Look>): void;
}

/** Jitsi stops an effect at each mute, and starts it again with a new camera. */
export function createEffect(options: Options = {}): Effect {
  let look = lookOf(options);
  // When cameras are switched, the new track can start it before the old one stops it.
  const sessions: Session[] = [];

  return {
    isEnabled: (track) => track.isVideoTrack(),
    startEffect(stream) {
      const [camera] = stream.getVideoTracks();
      if (!camera) throw new TypeError("startEffect takes a stream with a video track");

      const session = new Session(camera, { ...options, ...look });
      sessions.push(session);
      session.startNow();
      return session.track ? new MediaStream([session.track]) : stream;
    },
    stopEffect: () => sessions.shift()?.stop(),
    get report() {
      return sessions.at(-1)?.engine.report;
    },
    set(changes) {
      look = changed(look, changes);
      for (const session of sessions) session.engine.set(look);
    },
  };
}
