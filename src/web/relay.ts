// SPDX-License-Identifier: LGPL-2.1-or-later
// A pipe for Safari, where only a worker can read and write a track's frames.

import { Channel, type ScriptPolicy } from "./channel.js";
import type { RelayRequests } from "./messages.js";
import { endTrack, type Pipe } from "./pipe.js";

/** Milliseconds between pings. They tell a dead worker from a camera with nothing new. */
const PING = 1000;

export async function relayPipe(onFailure: (reason: string) => void, policy?: ScriptPolicy): Promise<Pipe> {
  const relay = new Channel<RelayRequests>(onFailure);
  const track = await relay.open("relay", policy);
  if (!track) {
    relay.close();
    throw new Error("the worker could not make a track");
  }
  const pings = setInterval(() => void relay.ask("ping"), PING);

  return {
    sink: {
      track,
      state: () => (relay.running ? track.readyState : "broken"),
      write: (frame) => relay.ask("write", frame),
      close() {
        clearInterval(pings);
        endTrack(track);
        void relay.ask("close").then(() => relay.close());
      },
    },
    open(camera) {
      void relay.ask("use", camera.clone());
      return { read: () => relay.ask("read"), close: () => void relay.ask("use", undefined) };
    },
  };
}
