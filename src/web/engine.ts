// SPDX-License-Identifier: LGPL-2.1-or-later
// The page's side of the worker.

import { type Reply, type Requests, transferred } from "./messages.js";

/** Milliseconds after which a worker that has not answered is given up. */
const PATIENCE = { open: 30_000, usual: 5_000 };

type Answer<Name extends keyof Requests> = Awaited<ReturnType<Requests[Name]>> | undefined;

export class Engine {
  /** The mean of the last few frames, in milliseconds. */
  frameTime = 0;
  private worker?: Worker;
  private lastId = 0;
  private readonly waiting = new Map<number, (result: unknown) => void>();

  constructor(private readonly onFailure: (reason: string) => void) {}

  /**
   * The worker comes as text in a module of the package. So every bundler can
   * follow it, and there is no file whose address an app must supply.
   */
  async start(): Promise<boolean | undefined> {
    const { default: source } = await import("./payload.js");
    const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));

    try {
      this.worker = new Worker(address, { name: "bilateralo1" });
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.hear(data);
      this.worker.onmessageerror = () => this.giveUp("the worker's reply could not be read");
      this.worker.onerror = (event) => {
        event.preventDefault();
        this.giveUp(event.message || "the worker could not start; does the page allow blob: workers?");
      };
      return await this.ask("open");
    } finally {
      URL.revokeObjectURL(address);
    }
  }

  /** It never rejects: after a failure, the answer is nothing. */
  ask<Name extends keyof Requests>(
    name: Name,
    ...[argument]: Parameters<Requests[Name]>
  ): Promise<Answer<Name>> {
    return new Promise((resolve) => {
      const id = ++this.lastId;
      const timer = setTimeout(
        () => this.giveUp("the worker stopped answering"),
        name === "open" ? PATIENCE.open : PATIENCE.usual,
      );

      this.waiting.set(id, (result) => {
        clearTimeout(timer);
        resolve(result as Answer<Name>);
      });
      try {
        if (this.worker) this.worker.postMessage({ id, name, argument }, transferred(argument));
        else this.hear({ id, result: undefined });
      } catch (error) {
        this.giveUp(String(error));
      }
    });
  }

  /** Unlike the page's timers, the worker's keep their pace in a hidden tab. */
  async sleep(milliseconds: number): Promise<void> {
    if (this.worker) await this.ask("sleep", milliseconds);
    else await new Promise((resolve) => setTimeout(resolve, milliseconds));
  }

  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const id of [...this.waiting.keys()]) this.hear({ id, result: undefined });
  }

  private giveUp(reason: string): void {
    this.stop();
    this.onFailure(reason);
  }

  private hear(reply: Reply): void {
    if ("id" in reply) {
      this.waiting.get(reply.id)?.(reply.result);
      this.waiting.delete(reply.id);
    } else if ("failure" in reply) {
      this.onFailure(reply.failure);
    } else {
      this.frameTime += (reply.frameTime - this.frameTime) / (this.frameTime ? 8 : 1);
    }
  }
}
