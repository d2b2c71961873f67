// SPDX-License-Identifier: LGPL-2.1-or-later
// Moves frames from a camera to a track, one at a time.

export interface Pipe {
  /** The newest frame; those before it are dropped. Nothing once it has ended. */
  read(): Promise<VideoFrame | undefined>;
  write(frame: VideoFrame): Promise<void>;
  /** Ends both sides, but leaves the camera's own track running. */
  close(): void;
}

/** Gives a new frame, or nothing if the plain one should go on. */
export type Enhancer = (frame: VideoFrame) => Promise<VideoFrame | undefined>;

/** No frame is read until the last is written, so no delay can build up. */
export async function pump(pipe: Pipe, enhancer: Enhancer): Promise<void> {
  try {
    for (let frame; (frame = await pipe.read()); ) {
      let result;
      try {
        result = await enhancer(frame);
        await pipe.write(result ?? frame);
      } finally {
        result?.close();
        frame.close();
      }
    }
  } finally {
    pipe.close();
  }
}

export function streamPipe(camera: MediaStreamTrack, writable: WritableStream<VideoFrame>): Pipe {
  const source = new MediaStreamTrackProcessor({ track: camera, maxBufferSize: 1 });
  const reader = source.readable.getReader();
  const writer = writable.getWriter();
  // Each of these refuses once its track has ended, which is no failure.
  const ignore = (): undefined => undefined;

  const close = (): void => {
    reader.cancel().catch(ignore);
    writer.close().catch(ignore);
  };
  return {
    read: async () => (await reader.read().catch(ignore))?.value,
    write: (frame) => writer.write(frame).catch(close),
    close,
  };
}
