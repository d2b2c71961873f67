// SPDX-License-Identifier: LGPL-2.1-or-later
// The window of webkit.py, with as much of Puppeteer's interface as the tests use.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

/** Milliseconds after which a page that has not answered fails its test. */
const PATIENCE = 120_000;

export function launchWebKit() {
  let child, lines;

  async function ask(request) {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const [line] = await once(lines, "line", { signal: AbortSignal.timeout(PATIENCE) });
    const { result, error } = JSON.parse(line);
    if (error) throw new Error(error);
    return result;
  }

  const page = {
    goto: (address) => ask({ goto: address }),
    evaluate: (code, ...values) => ask({ run: `return (${code})(${values.map((each) => `${JSON.stringify(each)}`)})` }),
    waitForFunction: (code) => ask({ run: `while (!(${code})()) await new Promise((go) => setTimeout(go, 200))` }),
    async close() {
      child.stdin.end();
      if (child.exitCode === null) await once(child, "exit");
    },
  };

  return {
    /** Each page is a program of its own, and leads a process group as Puppeteer's browsers do. */
    newPage() {
      child = spawn(process.env.PYTHON, ["webkit.py"], { stdio: ["pipe", "pipe", "ignore"], detached: true });
      lines = createInterface(child.stdout);
      return page;
    },
    process: () => child,
    pages: () => [undefined, page],
    close() {},
  };
}
