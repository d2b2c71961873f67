// SPDX-License-Identifier: LGPL-2.1-or-later
// What the page can ask of its workers, and what it gets back.

import type { Look } from "./look.js";
import type { Report } from "./report.js";

/** Of the worker that runs the stage. */
export interface EngineRequests {
  /** Loads the module. True if a worker can read and write tracks. */
  open(): Promise<boolean>;
  set(look: Look): void;
  enhance(frame: VideoFrame): Promise<VideoFrame | undefined>;
  sleep(milliseconds: number): Promise<void>;
}

/** Of the worker that reads and writes tracks where a page cannot. */
export interface RelayRequests {
  /** Makes the track that `write` fills. */
  open(): MediaStreamTrack;
  /** Stops the camera that it had, and takes this one, if any, for `read`. */
  use(camera: MediaStreamTrack | undefined): void;
  read(): Promise<VideoFrame | undefined>;
  write(frame: VideoFrame): Promise<void>;
  ping(): void;
  close(): void;
}

export interface Request {
  id: number;
  name: string;
  argument: unknown;
}

export type Reply =
  | { id: number; result: unknown }
  | { failure: string }
  | { frameTime: number; report: Report };

/** Frames and tracks move to the other side, where other values are copied. */
export function transferred(value: unknown): Transferable[] {
  const moves =
    value instanceof VideoFrame ||
    (typeof MediaStreamTrack !== "undefined" && value instanceof MediaStreamTrack);
  return moves ? [value as Transferable] : [];
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
