// SPDX-License-Identifier: LGPL-2.1-or-later
// What browsers have, or the build makes, and TypeScript does not know of.

declare class MediaStreamTrackProcessor {
  constructor(init: { track: MediaStreamTrack; maxBufferSize?: number });
  readonly readable: ReadableStream<VideoFrame>;
}

/** Chromium's, in a window. */
declare class MediaStreamTrackGenerator extends MediaStreamTrack {
  constructor(init: { kind: "video" });
  readonly writable: WritableStream<VideoFrame>;
}

/** The standard's, in a worker. */
declare class VideoTrackGenerator {
  readonly track: MediaStreamTrack;
  readonly writable: WritableStream<VideoFrame>;
}

interface VideoFrame {
  readonly rotation?: number;
  readonly flip?: boolean;
}

interface VideoFrameBufferInit {
  rotation?: number;
  flip?: boolean;
}

declare module "*.wasm.gz" {
  const bytes: Uint8Array;
  export default bytes;
}
