// SPDX-License-Identifier: LGPL-2.1-or-later
// A camera's track in, and an enhanced one out.

import { canvasPipe } from "./canvas.js";
import { Engine } from "./engine.js";
import { changed, type Look, USUAL_LOOK } from "./look.js";
import { type Enhancer, type Pipe, pump, streamPipe } from "./pump.js";
import { missingFeature } from "./support.js";

export interface Options extends Partial<Look> {
  /** Called once if the plain picture has to go on. The default logs a warning. */
  onError?: (error: Error) => void;
}

export interface Call {
  /** The enhanced video. It ends when the camera's track does. */
  readonly track: MediaStreamTrack;
  /** Why `track` has the plain picture, or nothing while all is well. */
  readonly error: Error | undefined;
  /** The milliseconds that a frame takes, as the mean of the last few. */
  readonly frameTime: number;
  /** Changes some of the amounts. Throws a RangeError if one is out of range. */
  set(changes: Partial<Look>): void;
  /** Ends `track`, and frees the worker. The camera's own track keeps running. */
  stop(): void;
}

/** Milliseconds between looks at a camera whose clone is in use. */
const FOLLOW = 50;

class RunningCall implements Call {
  error: Error | undefined;
  private output?: MediaStreamTrack;
  private look: Look;
  private pipe?: Pipe;
  private stopped = false;
  private readonly engine = new Engine((reason) => this.fail(reason));

  constructor(private readonly camera: MediaStreamTrack, private readonly options: Options) {
    this.look = changed(USUAL_LOOK, options);
  }

  get track(): MediaStreamTrack {
    return (this.output ??= this.camera.clone());
  }

  get frameTime(): number {
    return this.engine.frameTime;
  }

  set(changes: Partial<Look>): void {
    this.look = changed(this.look, changes);
    void this.engine.ask("set", this.look);
  }

  stop(): void {
    this.stopped = true;
    this.track.stop();
    this.release();
  }

  async start(): Promise<void> {
    try {
      const missing = missingFeature();
      if (missing) throw new Error(`this browser has no ${missing}`);
      const workerTakesTracks = await this.engine.start();
      this.set({});
      if (!this.error) await this.connect(workerTakesTracks ?? false);
    } catch (error) {
      this.fail(error);
    }
    if (!this.output) this.release();
    if (!this.pipe) this.followCamera();
    this.track.contentHint = this.camera.contentHint;
  }

  /** The page holds the tracks where it can, so that it outlives a dead worker. */
  private async connect(workerTakesTracks: boolean): Promise<void> {
    if ("MediaStreamTrackGenerator" in globalThis && "MediaStreamTrackProcessor" in globalThis) {
      const generator = new MediaStreamTrackGenerator({ kind: "video" });
      this.run(streamPipe(this.camera, generator.writable), generator);
    } else if (workerTakesTracks) {
      this.output = await this.engine.ask("run", this.camera.clone());
    } else {
      const pipe = canvasPipe(this.camera, (milliseconds) => this.engine.sleep(milliseconds));
      this.run(pipe, pipe.track);
    }
  }

  /**
   * A clone goes on when the app disables or stops the original, and no event
   * says so. Someone who has turned the camera off must not be seen.
   */
  private followCamera(): void {
    let enabled = this.camera.enabled;
    const timer = setInterval(() => {
      if (enabled !== this.camera.enabled) this.track.enabled = enabled = this.camera.enabled;
      if (this.camera.readyState === "live" && this.track.readyState === "live") return;
      clearInterval(timer);
      this.stop();
    }, FOLLOW);
  }

  private run(pipe: Pipe, output: MediaStreamTrack): void {
    const enhancer: Enhancer = async (frame) => {
      if (this.error || this.stopped) return undefined;
      // The page keeps the frame, in case the worker never answers.
      const sent = frame.clone();
      return this.engine.ask("enhance", sent).finally(() => sent.close());
    };

    this.pipe = pipe;
    this.output = output;
    pump(pipe, enhancer).catch((error) => this.fail(error)).finally(() => this.release());
  }

  private release(): void {
    this.pipe?.close();
    void this.engine.ask("stop").then(() => this.engine.stop());
  }

  private fail(reason: unknown): void {
    if (this.error || this.stopped) return;
    const error = new Error(`bilateralo1: ${reason instanceof Error ? reason.message : String(reason)}`);
    this.error = error;
    // Apart, so that a handler that throws cannot stop the picture.
    queueMicrotask(() => (this.options.onError ?? console.warn)(error));
  }
}

/**
 * Corrects the light, removes noise and smooths skin in a camera's track.
 * It rejects only a wrong argument. On any other failure, the call's track has
 * the plain picture, and `onError` is told why.
 */
export async function enhance(track: MediaStreamTrack, options: Options = {}): Promise<Call> {
  if (!(track instanceof MediaStreamTrack) || track.kind !== "video") {
    throw new TypeError("enhance takes a video track, such as stream.getVideoTracks()[0]");
  }
  if (track.readyState === "ended") throw new TypeError("enhance takes a track that has not ended");

  const call = new RunningCall(track, options);
  await call.start();
  return call;
}
