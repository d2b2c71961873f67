// SPDX-License-Identifier: LGPL-2.1-or-later
// A worker, and one track that lasts while cameras come and go.

import { describeLike, FAREWELL, sizeOf, WATCH } from "./camera.js";
import { canvasPipe } from "./canvas.js";
import { Engine, type Options } from "./engine.js";
import { endTrack, type Pipe } from "./pipe.js";
import { Pump } from "./pump.js";
import { relayPipe } from "./relay.js";
import { streamPipe } from "./streams.js";
import { hasStreams, hidesRotation, missingFeature } from "./support.js";

export class Session {
  readonly engine: Engine;
  /** Nothing if it could not start. The camera's own picture must then go on. */
  track: MediaStreamTrack | undefined;
  private pump?: Pump;
  private timer?: number;
  private clones: MediaStreamTrack[] = [];

  /** Unless it `outlivesCamera`, it ends when the camera does. */
  constructor(
    private camera: MediaStreamTrack,
    options: Options,
    private readonly outlivesCamera = false,
  ) {
    this.engine = new Engine(options, () => Math.min(500 / (this.camera.getSettings().frameRate || 30), 1000));
  }

  get stopped(): boolean {
    return this.engine.closed;
  }

  /** Makes `track` by the best path, once the worker has loaded. */
  async start(): Promise<void> {
    const relayed = (await this.engine.opened) && !hasStreams() && !hidesRotation();

    if (relayed && !this.engine.error && !this.stopped) {
      await relayPipe((reason) => this.engine.fail(reason), this.engine.options.trustedTypesPolicy)
        .then((pipe) => this.run(pipe))
        .catch((error) => this.engine.fail(error));
    } else {
      this.startNow();
    }
    if (!this.track) this.stop();
  }

  /** Makes `track` at once, which Safari can do only with a canvas. */
  startNow(): void {
    if (this.engine.error || this.stopped || missingFeature()) return;
    try {
      const streamed = hasStreams() && !hidesRotation();
      this.run(streamed ? streamPipe() : canvasPipe(sizeOf(this.camera), (time) => this.engine.sleep(time)));
    } catch (error) {
      this.engine.fail(error);
    }
  }

  use(camera: MediaStreamTrack): void {
    this.camera = camera;
    for (const track of this.tracks()) track.contentHint = camera.contentHint;
    this.pump?.use(camera);
    this.engine.set({});
  }

  /** A clone of `track` that ends with it. */
  cloneTrack(): MediaStreamTrack | undefined {
    const clone = this.track?.clone();
    if (clone) this.clones.push(describeLike(clone, () => this.camera));
    return clone;
  }

  stop(): void {
    for (const track of this.tracks()) track.stop();
    this.release();
  }

  private tracks(): MediaStreamTrack[] {
    return this.track ? [this.track, ...this.clones] : [];
  }

  private run(pipe: Pipe): void {
    const { sink } = pipe;
    if (this.stopped) return sink.close();

    this.track = describeLike(sink.track, () => this.camera);
    this.track.contentHint = this.camera.contentHint;
    this.pump = new Pump(pipe, this.camera, this.engine);
    this.timer = setInterval(() => {
      const cameraEnded = !this.outlivesCamera && this.camera.readyState === "ended";
      if (sink.state() === "live" && !cameraEnded) return;

      // The pump cannot send black through that, but the browser does for a disabled track.
      if (sink.state() === "broken") for (const track of this.tracks()) track.enabled = false;
      clearInterval(this.timer);
      this.timer = setTimeout(() => this.release(), FAREWELL);
    }, WATCH);
  }

  private release(): void {
    if (this.stopped) return;
    clearInterval(this.timer);
    this.pump?.close();
    this.pump = undefined;
    this.clones.forEach(endTrack);
    this.engine.close();
  }
}
