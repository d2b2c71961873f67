// SPDX-License-Identifier: LGPL-2.1-or-later
// The worker that runs the stage, with its amounts and its one failure.

import { Channel, type ScriptPolicy } from "./channel.js";
import { changed, type Look, USUAL_LOOK } from "./look.js";
import { type EngineRequests, messageOf } from "./messages.js";
import type { Report } from "./report.js";
import { missingFeature } from "./support.js";

export interface Options extends Partial<Look> {
  /** Called once if the effect stops working. The default logs a warning. */
  onError?: (error: Error) => void;
  /** For a page that requires Trusted Types. It is given the `blob:` address of each worker. */
  trustedTypesPolicy?: ScriptPolicy;
}

/** Throws if an option is unknown or out of range. */
export function lookOf(options: Options): Look {
  return changed(USUAL_LOOK, options, ["onError", "trustedTypesPolicy"]);
}

export class Engine {
  error: Error | undefined;
  closed = false;
  /** True if a worker can read and write tracks. It never rejects. */
  readonly opened: Promise<boolean | undefined>;
  private look: Look;
  private ready = false;
  private readonly channel = new Channel<EngineRequests>((reason) => this.fail(reason));

  constructor(
    readonly options: Options,
    private readonly usualBudget: () => number,
  ) {
    this.look = lookOf(options);
    this.opened = this.open().catch((error) => void this.fail(error));
  }

  get frameTime(): number {
    return this.channel.frameTime;
  }

  get report(): Report | undefined {
    return this.error || this.closed ? undefined : this.channel.report;
  }

  set(changes: Partial<Look>): void {
    this.look = changed(this.look, changes);
    if (this.ready) void this.channel.ask("set", { ...this.look, budget: this.look.budget ?? this.usualBudget() });
  }

  /** Gives a new frame, or nothing after a failure. It takes one frame at a time. */
  async enhance(frame: VideoFrame): Promise<VideoFrame | undefined> {
    await this.opened;
    if (this.error) return undefined;
    // The page keeps the frame, in case the worker never answers.
    const sent = frame.clone();
    return this.channel.ask("enhance", sent).finally(() => sent.close());
  }

  /** Unlike the page's timers, the worker's keep their pace in a hidden tab. */
  async sleep(milliseconds: number): Promise<void> {
    if (this.ready && this.channel.running) await this.channel.ask("sleep", milliseconds);
    else await new Promise((resolve) => setTimeout(resolve, milliseconds));
  }

  fail(reason: unknown): void {
    if (this.error || this.closed) return;
    const error = new Error(`bilateralo1: ${messageOf(reason)}`);
    this.error = error;
    // Apart, so that a handler that throws cannot stop the picture.
    queueMicrotask(() => (this.options.onError ?? console.warn)(error));
  }

  close(): void {
    this.closed = true;
    this.channel.close();
  }

  private async open(): Promise<boolean | undefined> {
    const missing = missingFeature();
    if (missing) throw new Error(`this browser has no ${missing}`);

    const workersTakeTracks = await this.channel.open("engine", this.options.trustedTypesPolicy);
    this.ready = !this.error;
    this.set({});
    return workersTakeTracks;
  }
}
