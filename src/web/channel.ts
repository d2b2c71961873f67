// SPDX-License-Identifier: LGPL-2.1-or-later
// The page's side of a worker.

import { messageOf, type Reply, transferred } from "./messages.js";
import type { Report } from "./report.js";

/** The part of a Trusted Types policy that a worker's address needs. */
export interface ScriptPolicy {
  createScriptURL(address: string): unknown;
}

/** Seconds after which a worker that has not answered is given up. A camera can take any time. */
const PATIENCE: Record<string, number> = { open: 30, read: Infinity };
const USUAL_PATIENCE = 5;

const REFUSED = "the worker could not start; does the page allow blob: workers?";

type Arguments<Method> = Method extends (...all: infer All) => unknown ? All : never;
type Answer<Method> = (Method extends (...all: never) => infer Result ? Awaited<Result> : never) | undefined;

function startWorker(address: string, name: string, policy?: ScriptPolicy): Worker {
  try {
    return new Worker((policy ? policy.createScriptURL(address) : address) as string, { name });
  } catch (error) {
    const untrusted = error instanceof TypeError && "trustedTypes" in globalThis;
    const advice = untrusted ? "the worker needs a trustedTypesPolicy that accepts its blob: address" : REFUSED;
    throw new Error(`${advice} (${messageOf(error)})`);
  }
}

/** The first frames compile code and search for faces, and are not timed. */
const WARM_UP = 2;

export class Channel<Requests extends { open(): unknown }> {
  /** The mean of the last few frames that the worker has timed, in milliseconds. */
  frameTime = 0;
  report: Report | undefined;
  private timed = -WARM_UP;
  private worker?: Worker;
  private closed = false;
  private lastId = 0;
  private readonly waiting = new Map<number, (result: unknown) => void>();

  constructor(private readonly onFailure: (reason: string) => void) {}

  get running(): boolean {
    return this.worker !== undefined;
  }

  /**
   * The workers come as text in a module of the package. So every bundler can
   * follow them, and there is no file whose address an app must supply.
   */
  async open(script: "engine" | "relay", policy?: ScriptPolicy): Promise<Answer<Requests["open"]>> {
    const { default: scripts } = await import("./payload.js");
    if (this.closed) return undefined;
    const address = URL.createObjectURL(new Blob([scripts[script]], { type: "text/javascript" }));

    try {
      this.worker = startWorker(address, `bilateralo1 ${script}`, policy);
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.hear(data);
      this.worker.onmessageerror = () => this.giveUp("the worker's reply could not be read");
      this.worker.onerror = (event) => {
        event.preventDefault();
        this.giveUp(event.message || REFUSED);
      };
      return await this.ask("open", ...([] as Arguments<Requests["open"]>));
    } finally {
      URL.revokeObjectURL(address);
    }
  }

  /** It never rejects: after a failure, the answer is nothing. */
  ask<Name extends keyof Requests & string>(
    name: Name,
    ...[argument]: Arguments<Requests[Name]>
  ): Promise<Answer<Requests[Name]>> {
    return new Promise((resolve) => {
      const id = ++this.lastId;
      // Ticks, not the clock: a dialog or a suspended page, however long, costs one.
      let ticks = PATIENCE[name] ?? USUAL_PATIENCE;
      const timer = setInterval(() => --ticks || this.giveUp("the worker stopped answering"), 1000);

      this.waiting.set(id, (result) => {
        clearInterval(timer);
        resolve(result as Answer<Requests[Name]>);
      });
      try {
        if (this.worker) this.worker.postMessage({ id, name, argument }, transferred(argument));
        else this.hear({ id, result: undefined });
      } catch (error) {
        this.giveUp(String(error));
      }
    });
  }

  close(): void {
    this.closed = true;
    this.worker?.terminate();
    this.worker = undefined;
    for (const id of [...this.waiting.keys()]) this.hear({ id, result: undefined });
  }

  private giveUp(reason: string): void {
    this.close();
    this.onFailure(reason);
  }

  private hear(reply: Reply): void {
    if ("id" in reply) {
      this.waiting.get(reply.id)?.(reply.result);
      this.waiting.delete(reply.id);
    } else if ("failure" in reply) {
      this.onFailure(reply.failure);
    } else {
      this.report = reply.report;
      if (++this.timed > 0) this.frameTime += (reply.frameTime - this.frameTime) / Math.min(this.timed, 8);
    }
  }
}
