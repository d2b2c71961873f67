// SPDX-License-Identifier: LGPL-2.1-or-later
// The two ends that each browser must supply: frames from a camera, and to a track.

export interface Source {
  /** The newest frame; those before it are dropped. Nothing once it has ended. */
  read(): Promise<VideoFrame | undefined>;
  /** Leaves the camera's own track running. */
  close(): void;
}

export interface Sink {
  readonly track: MediaStreamTrack;
  /** "ended" once nobody takes its frames, and "broken" if it can carry none. */
  state(): "live" | "ended" | "broken";
  /** The caller closes the frame. */
  write(frame: VideoFrame): Promise<void>;
  close(): void;
}

export interface Pipe {
  readonly sink: Sink;
  /** The source before must have been closed. */
  open(camera: MediaStreamTrack): Source;
}

/** `stop` alone tells no listener. */
export function endTrack(track: MediaStreamTrack): void {
  if (track.readyState === "ended") return;
  track.stop();
  track.dispatchEvent(new Event("ended"));
}
