// SPDX-License-Identifier: LGPL-2.1-or-later
// One frame in, and an enhanced one out, with none dropped.

import { Engine, type Options } from "./engine.js";
import { changed, type Look, USUAL_LOOK } from "./look.js";
import type { Report } from "./report.js";

export interface Enhancer {
  /**
   * Takes over `frame`, and gives a new one, which you must close. Frames are
   * worked on in the order of the calls. After a failure, they come back plain.
   */
  enhance(frame: VideoFrame): Promise<VideoFrame>;
  /** The rest are as those of a call. */
  readonly error: Error | undefined;
  readonly frameTime: number;
  readonly report: Report | undefined;
  /** It acts on the frames that are given after it. */
  set(changes: Partial<Look>): void;
  /** Frees the worker, once the frames that were given before are done. */
  stop(): void;
}

/** It rejects only a wrong option. Unless one gives a budget, it sheds no work. */
export async function createEnhancer(options: Options = {}): Promise<Enhancer> {
  const engine = new Engine(options, () => 0);
  let last: Promise<unknown> = engine.opened;
  let stopped = false;

  function inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const done = last.then(work);
    last = done.catch(() => undefined);
    return done;
  }

  await engine.opened;
  return {
    async enhance(frame) {
      if (!(frame instanceof VideoFrame) || !frame.codedWidth) {
        throw new TypeError("enhance takes a VideoFrame that is not closed");
      }
      if (stopped) throw new TypeError("the enhancer has been stopped");

      const own = frame.clone();
      frame.close();
      return inTurn(async () => (await engine.enhance(own)) ?? own.clone()).finally(() => own.close());
    },
    get error() {
      return engine.error;
    },
    get frameTime() {
      return engine.frameTime;
    },
    get report() {
      return engine.report;
    },
    set(changes) {
      const checked = { ...changes };
      changed(USUAL_LOOK, checked);
      void inTurn(() => engine.set(checked));
    },
    stop() {
      stopped = true;
      void inTurn(() => engine.close());
    },
  };
}
