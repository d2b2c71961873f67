// SPDX-License-Identifier: LGPL-2.1-or-later
// The worker, which does all the work on pixels.

import code from "./bilateralo1.wasm";
import { enhanceFrame } from "./frames.js";
import { type Reply, type Request, type Requests, transferred } from "./messages.js";
import { pump, streamPipe } from "./pump.js";
import { Stage } from "./stage.js";

/** Nothing after a failure, as the module's state is then unknown. */
let stage: Stage | undefined;
let stop = (): void => undefined;

function tell(reply: Reply, transfer: Transferable[] = []): void {
  postMessage(reply, { transfer });
}

function fail(error: unknown): undefined {
  stage = undefined;
  tell({ failure: error instanceof Error ? error.message : String(error) });
}

async function enhance(frame: VideoFrame): Promise<VideoFrame | undefined> {
  const start = performance.now();
  const result = stage && (await enhanceFrame(stage, frame).catch(fail));

  if (result) tell({ frameTime: performance.now() - start });
  return result;
}

const requests: Requests = {
  async open() {
    stage = await Stage.open(code);
    return "MediaStreamTrackProcessor" in self && "VideoTrackGenerator" in self;
  },
  set: (look) => stage?.set(look),
  enhance: (frame) => enhance(frame).finally(() => frame.close()),
  run(camera) {
    const generator = new VideoTrackGenerator();
    const pipe = streamPipe(camera, generator.writable);

    stop = () => {
      pipe.close();
      camera.stop();
    };
    pump(pipe, enhance).catch(fail).finally(stop);
    return generator.track;
  },
  stop: () => stop(),
  sleep: (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds)),
};

addEventListener("message", ({ data: { id, name, argument } }: MessageEvent<Request>) => {
  Promise.resolve(argument)
    .then(requests[name] as (argument: unknown) => unknown)
    .then((result) => tell({ id, result }, transferred(result)))
    .catch((error) => tell({ id, result: fail(error) }));
});
