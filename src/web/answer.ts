// SPDX-License-Identifier: LGPL-2.1-or-later
// A worker's side of its channel to the page.

import { messageOf, type Reply, type Request, transferred } from "./messages.js";

export function tell(reply: Reply, transfer: Transferable[] = []): void {
  postMessage(reply, { transfer });
}

/** A request that throws is told as a failure, and its answer is nothing. */
export function answer(requests: object): void {
  addEventListener("message", ({ data: { id, name, argument } }: MessageEvent<Request>) => {
    Promise.resolve(argument)
      .then((requests as Record<string, (argument: unknown) => unknown>)[name])
      .then((result) => tell({ id, result }, transferred(result)))
      .catch((error) => {
        tell({ failure: messageOf(error) });
        tell({ id, result: undefined });
      });
  });
}
