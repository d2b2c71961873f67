// SPDX-License-Identifier: LGPL-2.1-or-later
// Moves frames from a camera to a track, one at a time. Every frame of every
// browser passes here, so here is the rule: while the camera is off, the track is black.

import { isOn, sizeOf, WATCH } from "./camera.js";
import type { Engine } from "./engine.js";
import type { Pipe, Source } from "./pipe.js";

function blackFrame({ width, height }: { width: number; height: number }, timestamp: number): VideoFrame {
  const luma = width * height;
  const chroma = 2 * Math.ceil(width / 2) * Math.ceil(height / 2);
  const pixels = new Uint8Array(luma + chroma).fill(16, 0, luma).fill(128, luma);
  return new VideoFrame(pixels, { format: "I420", codedWidth: width, codedHeight: height, timestamp });
}

export class Pump {
  private source?: Source;
  private readonly timer = setInterval(() => this.watch(), WATCH);
  /** Black frames carry on the size and the clock of the last picture. */
  private last;

  constructor(
    private readonly pipe: Pipe,
    private camera: MediaStreamTrack,
    private readonly engine: Engine,
  ) {
    this.last = { ...sizeOf(camera), timestamp: 0, at: performance.now() };
    this.watch();
  }

  /** The same track goes on with another camera. */
  use(camera: MediaStreamTrack): void {
    this.closeSource();
    this.camera = camera;
    this.watch();
  }

  close(): void {
    clearInterval(this.timer);
    this.closeSource();
    this.pipe.sink.close();
  }

  /** It has a timer of its own, so that black waits for neither a camera nor a worker. */
  private watch(): void {
    if (!isOn(this.camera)) {
      this.closeSource();
      this.writeBlack().catch((error) => this.engine.fail(error));
    } else if (!this.source) {
      this.move().catch((error) => this.engine.fail(error));
    }
  }

  private closeSource(): void {
    this.source?.close();
    this.source = undefined;
  }

  private async writeBlack(): Promise<void> {
    const frame = blackFrame(this.last, this.last.timestamp + Math.round(1000 * (performance.now() - this.last.at)));
    await this.pipe.sink.write(frame).finally(() => frame.close());
  }

  /** No frame is read until the last is written, so no delay can build up. */
  private async move(): Promise<void> {
    const source = (this.source = this.pipe.open(this.camera));
    const wanted = (): boolean => source === this.source && isOn(this.camera);

    try {
      for (let frame; wanted() && (frame = await source.read()); ) {
        const { displayWidth: width, displayHeight: height, timestamp } = frame;
        const at = performance.now();
        let result;
        try {
          if (wanted()) result = await this.engine.enhance(frame);
          if (!wanted()) break;
          this.last = { width, height, timestamp, at };
          await this.pipe.sink.write(result ?? frame);
        } finally {
          result?.close();
          frame.close();
        }
      }
    } finally {
      if (source === this.source) this.closeSource();
    }
  }
}
