// SPDX-License-Identifier: LGPL-2.1-or-later
// The stage in the shape that LiveKit's `setProcessor` takes.

import { type Call, enhance, type Options } from "./call.js";
import { changed, type Look, USUAL_LOOK } from "./look.js";

export interface Processor {
  readonly name: string;
  processedTrack?: MediaStreamTrack;
  init(source: { track: MediaStreamTrack }): Promise<void>;
  restart(source: { track: MediaStreamTrack }): Promise<void>;
  destroy(): Promise<void>;
  /** As that of a call. The amounts last through a change of camera. */
  set(changes: Partial<Look>): void;
}

export function createProcessor(options: Options = {}): Processor {
  let look = changed(USUAL_LOOK, options);
  let call: Call | undefined;
  let turn = 0;

  const processor: Processor = {
    name: "bilateralo1",
    async init({ track }) {
      const mine = ++turn;
      const started = await enhance(track, { ...options, ...look });

      // It may have been destroyed, or restarted again, meanwhile.
      if (mine !== turn) return started.stop();
      call?.stop();
      call = started;
      call.set(look);
      processor.processedTrack = call.track;
    },
    restart: (source) => processor.init(source),
    destroy() {
      turn++;
      call?.stop();
      call = processor.processedTrack = undefined;
      return Promise.resolve();
    },
    set(changes) {
      look = changed(look, changes);
      call?.set(look);
    },
  };
  return processor;
}
