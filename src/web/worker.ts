// SPDX-License-Identifier: LGPL-2.1-or-later
// The worker that does all the work on pixels.

import { answer, tell } from "./answer.js";
import packed from "./bilateralo1.wasm.gz";
import { enhanceFrame } from "./frames.js";
import type { EngineRequests } from "./messages.js";
import { Stage } from "./stage.js";

let stage: Stage;

answer({
  async open() {
    const code = new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")));
    stage = await Stage.open(new Uint8Array(await code.arrayBuffer()));
    return "MediaStreamTrackProcessor" in self && "VideoTrackGenerator" in self;
  },
  set: (look) => stage.set(look),
  async enhance(frame) {
    const start = performance.now();
    const result = await enhanceFrame(stage, frame).finally(() => frame.close());

    tell({ frameTime: performance.now() - start, report: stage.report() });
    return result;
  },
  sleep: (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds)),
} satisfies EngineRequests);
