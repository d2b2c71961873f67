// SPDX-License-Identifier: LGPL-2.1-or-later
// play.mjs FOLDER: runs the module that was built there, under Node. Each request
// and reply is JSON in a header of fixed size, then a frame.

import { readFileSync, readSync, writeSync } from "node:fs";

const HEADER = 1024;
const source = `${process.argv[2]}/source`;
const { Stage } = await import(`${source}/compiled/stage.js`);
const { USUAL_LOOK } = await import(`${source}/compiled/look.js`);
const stage = await Stage.open(readFileSync(`${source}/bilateralo1.wasm`));

function transfer(move, file, bytes) {
  for (let done = 0, count; done < bytes.length; done += count) {
    if (!(count = move(file, bytes, done, bytes.length - done))) process.exit();
  }
  return bytes;
}

for (;;) {
  const { look, bytes, ...picture } = JSON.parse(transfer(readSync, 0, Buffer.alloc(HEADER)));
  let error;

  transfer(readSync, 0, stage.pixels(bytes));
  const start = performance.now();
  try {
    if (look) stage.set({ ...USUAL_LOOK, ...look });
    stage.process(picture);
  } catch (thrown) {
    error = thrown.message;
  }
  const reply = { error, time: performance.now() - start, memory: stage.memoryBytes, report: stage.report() };
  transfer(writeSync, 1, Buffer.from(JSON.stringify(reply).padEnd(HEADER)));
  transfer(writeSync, 1, stage.pixels(bytes));
}
