// SPDX-License-Identifier: LGPL-2.1-or-later
// A worker, and one track that lasts while cameras come and go.

import { FAREWELL, sizeOf, WATCH } from "./camera.js";
import { canvasPipe } from "./canvas.js";
import { Channel, type ScriptPolicy } from "./channel.js";
import { changed, type Look, USUAL_LOOK } from "./look.js";
import { type EngineRequests, messageOf } from "./messages.js";
import { endTrack, type Pipe } from "./pipe.js";
import { Pump } from "./pump.js";
import { relayPipe } from "./relay.js";
import type { Report } from "./report.js";
import { streamPipe } from "./streams.js";
import { hasStreams, hidesRotation, missingFeature } from "./support.js";

export interface Options extends Partial<Look> {
  /** Called once if the effect stops working. The default logs a warning. */
  onError?: (error: Error) => void;
  /** For a page that requires Trusted Types. It is given the `blob:` address of each worker. */
  trustedTypesPolicy?: ScriptPolicy;
}

export class Session {
  error: Error | undefined;
  /** Nothing if it could not start. The camera's own picture must then go on. */
  track: MediaStreamTrack | undefined;
  stopped = false;
  private look: Look;
  private pump?: Pump;
  private timer?: number;
  private clones: MediaStreamTrack[] = [];
  private ready = false;
  private readonly engine = new Channel<EngineRequests>((reason) => this.fail(reason));
  /** True if a worker can read and write tracks. */
  private readonly opened: Promise<boolean | undefined>;

  /** Unless it `outlivesCamera`, it ends when the camera does. */
  constructor(
    private camera: MediaStreamTrack,
    private readonly options: Options,
    private readonly outlivesCamera = false,
  ) {
    this.look = changed(USUAL_LOOK, options);
    this.opened = this.openEngine().catch((error) => void this.fail(error));
  }

  get frameTime(): number {
    return this.engine.frameTime;
  }

  get report(): Report | undefined {
    return this.error || this.stopped ? undefined : this.engine.report;
  }

  /** Makes `track` by the best path, once the worker has loaded. */
  async start(): Promise<void> {
    const relayed = (await this.opened) && !hasStreams() && !hidesRotation();

    if (relayed && !this.error && !this.stopped) {
      await relayPipe((reason) => this.fail(reason), this.options.trustedTypesPolicy)
        .then((pipe) => this.run(pipe))
        .catch((error) => this.fail(error));
    } else {
      this.startNow();
    }
    if (!this.track) this.stop();
  }

  /** Makes `track` at once, which Safari can do only with a canvas. */
  startNow(): void {
    if (this.error || this.stopped || missingFeature()) return;
    try {
      const streamed = hasStreams() && !hidesRotation();
      this.run(streamed ? streamPipe() : canvasPipe(sizeOf(this.camera), (time) => this.sleep(time)));
    } catch (error) {
      this.fail(error);
    }
  }

  use(camera: MediaStreamTrack): void {
    this.camera = camera;
    for (const track of this.tracks()) track.contentHint = camera.contentHint;
    this.pump?.use(camera);
    this.set({});
  }

  /** A clone of `track` that ends with it. */
  cloneTrack(): MediaStreamTrack | undefined {
    const clone = this.track?.clone();
    if (clone) this.clones.push(clone);
    return clone;
  }

  set(changes: Partial<Look>): void {
    this.look = changed(this.look, changes);
    const budget = this.look.budget ?? Math.min(500 / (this.camera.getSettings().frameRate || 30), 1000);
    if (this.ready) void this.engine.ask("set", { ...this.look, budget });
  }

  stop(): void {
    for (const track of this.tracks()) track.stop();
    this.release();
  }

  private tracks(): MediaStreamTrack[] {
    return this.track ? [this.track, ...this.clones] : [];
  }

  private async openEngine(): Promise<boolean | undefined> {
    const missing = missingFeature();
    if (missing) throw new Error(`this browser has no ${missing}`);

    const workersTakeTracks = await this.engine.open("engine", this.options.trustedTypesPolicy);
    this.ready = !this.error;
    this.set({});
    return workersTakeTracks;
  }

  private run(pipe: Pipe): void {
    const { sink } = pipe;
    if (this.stopped) return sink.close();

    this.track = sink.track;
    this.track.contentHint = this.camera.contentHint;
    this.pump = new Pump(pipe, this.camera, (frame) => this.enhance(frame), (error) => this.fail(error));
    this.timer = setInterval(() => {
      const cameraEnded = !this.outlivesCamera && this.camera.readyState === "ended";
      if (sink.state() === "live" && !cameraEnded) return;

      // The pump cannot send black through that, but the browser does for a disabled track.
      if (sink.state() === "broken") for (const track of this.tracks()) track.enabled = false;
      clearInterval(this.timer);
      this.timer = setTimeout(() => this.release(), FAREWELL);
    }, WATCH);
  }

  private async enhance(frame: VideoFrame): Promise<VideoFrame | undefined> {
    await this.opened;
    if (this.error) return undefined;
    // The page keeps the frame, in case the worker never answers.
    const sent = frame.clone();
    return this.engine.ask("enhance", sent).finally(() => sent.close());
  }

  /** Unlike the page's timers, the worker's keep their pace in a hidden tab. */
  private async sleep(milliseconds: number): Promise<void> {
    if (this.ready && this.engine.running) await this.engine.ask("sleep", milliseconds);
    else await new Promise((resolve) => setTimeout(resolve, milliseconds));
  }

  private release(): void {
    if (this.stopped) return;
    this.stopped = true;
    clearInterval(this.timer);
    this.pump?.close();
    this.pump = undefined;
    this.clones.forEach(endTrack);
    this.engine.close();
  }

  private fail(reason: unknown): void {
    if (this.error || this.stopped) return;
    const error = new Error(`bilateralo1: ${messageOf(reason)}`);
    this.error = error;
    // Apart, so that a handler that throws cannot stop the picture.
    queueMicrotask(() => (this.options.onError ?? console.warn)(error));
  }
}
