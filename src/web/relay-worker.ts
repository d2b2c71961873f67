// SPDX-License-Identifier: LGPL-2.1-or-later
// The worker that holds the tracks in Safari. Its track dies with it, so it does
// nothing else.

import { answer } from "./answer.js";
import type { RelayRequests } from "./messages.js";
import type { Source } from "./pipe.js";
import { streamSink, streamSource } from "./streams.js";

const generator = new VideoTrackGenerator();
const sink = streamSink(generator.track, generator.writable);
let held: { camera: MediaStreamTrack; source: Source } | undefined;

function use(camera?: MediaStreamTrack): void {
  held?.source.close();
  held?.camera.stop();
  held = camera && { camera, source: streamSource(camera) };
}

answer({
  open: () => sink.track,
  use,
  read: async () => held?.source.read(),
  write: (frame) => sink.write(frame).finally(() => frame.close()),
  ping: () => undefined,
  close() {
    use();
    sink.close();
  },
} satisfies RelayRequests);
