// SPDX-License-Identifier: LGPL-2.1-or-later
// The stage in the shape that LiveKit's `setProcessor` takes.

import { lookOf, type Options } from "./engine.js";
import { changed, type Look } from "./look.js";
import type { Report } from "./report.js";
import { Session } from "./session.js";

export interface Processor {
  readonly name: string;
  processedTrack?: MediaStreamTrack;
  init(source: { track: MediaStreamTrack }): Promise<void>;
  restart(source: { track: MediaStreamTrack }): Promise<void>;
  destroy(): Promise<void>;
  /** What it found in the last frame, or nothing while it is not working. */
  readonly report: Report | undefined;
  /** As that of a call. The amounts last through a change of camera. */
  set(changes: Partial<Look>): void;
}

/**
 * LiveKit keeps clones of `processedTrack` for its backup codecs, so one session
 * lasts through mutes and changes of camera. Where none can start, there is no
 * `processedTrack`, and LiveKit sends the camera.
 */
export function createProcessor(options: Options = {}): Processor {
  let look = lookOf(options);
  let session: Session | undefined;
  let started: Promise<void> | undefined;
  // Set a second time, it gets the new `init` before the old `destroy`.
  let users = 0;

  /** LiveKit stops the track that it was given before it calls `destroy`. */
  function offerTrack(): void {
    if (session?.stopped !== false) processor.processedTrack = undefined;
    else if (processor.processedTrack?.readyState !== "live") processor.processedTrack = session.cloneTrack();
  }

  const processor: Processor = {
    name: "bilateralo1",
    init(source) {
      users++;
      return processor.restart(source);
    },
    async restart({ track }) {
      if (session && !session.stopped) {
        session.use(track);
      } else {
        session = new Session(track, { ...options, ...look }, true);
        started = session.start();
      }
      await started;
      offerTrack();
    },
    destroy() {
      users = Math.max(users - 1, 0);
      if (!users) session?.stop();
      offerTrack();
      return Promise.resolve();
    },
    get report() {
      return session?.engine.report;
    },
    set(changes) {
      look = changed(look, changes);
      session?.engine.set(look);
    },
  };
  return processor;
}
