// SPDX-License-Identifier: LGPL-2.1-or-later
// What the page can ask of the worker, and what it gets back.

import type { Look } from "./look.js";

export interface Requests {
  /** Loads the module. True if the worker can read and write tracks itself. */
  open(): Promise<boolean>;
  set(look: Look): void;
  enhance(frame: VideoFrame): Promise<VideoFrame | undefined>;
  /** Enhances a track of its own until that ends, or until `stop`. */
  run(camera: MediaStreamTrack): MediaStreamTrack;
  stop(): void;
  sleep(milliseconds: number): Promise<void>;
}

export interface Request {
  id: number;
  name: keyof Requests;
  argument: unknown;
}

export type Reply =
  | { id: number; result: unknown }
  | { failure: string }
  | { frameTime: number };

/** Frames and tracks move to the other side, where other values are copied. */
export function transferred(value: unknown): Transferable[] {
  const moves =
    value instanceof VideoFrame ||
    (typeof MediaStreamTrack !== "undefined" && value instanceof MediaStreamTrack);
  return moves ? [value as Transferable] : [];
}
