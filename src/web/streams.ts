// SPDX-License-Identifier: LGPL-2.1-or-later
// The ends of a pipe for browsers that give and take a track's frames as streams.

import type { Pipe, Sink, Source } from "./pipe.js";

/** A stream refuses once its track has ended, which is no failure. */
const ignore = (): undefined => undefined;

export function streamSource(camera: MediaStreamTrack): Source {
  const reader = new MediaStreamTrackProcessor({ track: camera, maxBufferSize: 1 }).readable.getReader();

  return {
    read: async () => (await reader.read().catch(ignore))?.value,
    close: () => void reader.cancel().catch(ignore),
  };
}

export function streamSink(track: MediaStreamTrack, writable: WritableStream<VideoFrame>): Sink {
  const writer = writable.getWriter();
  let refused = false;

  return {
    track,
    state: () => (refused ? "ended" : "live"),
    write: (frame) => writer.write(frame).catch(() => void (refused = true)),
    close: () => void writer.close().catch(ignore),
  };
}

/** Chromium has both in a window. */
export function streamPipe(): Pipe {
  const generator = new MediaStreamTrackGenerator({ kind: "video" });
  return { sink: streamSink(generator, generator.writable), open: streamSource };
}
