// SPDX-License-Identifier: LGPL-2.1-or-later
// speed.mjs DIST...: times builds of the package on a 720p call at 30 frames a second,
// with the copies in and out. It runs in a folder that has the clips; see .ci/web.

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

import puppeteer from "puppeteer-core";

const builds = process.argv.slice(2);
const server = createServer(({ url }, response) => {
  const [, build, name] = url.split("/");
  response.setHeader("Content-Type", name ? "text/javascript" : build ? "video/webm" : "text/html");
  response.end(name ? readFileSync(`${builds[build]}/${name}`) : build ? readFileSync("public/face.webm") : "<body>");
}).listen(8001, "127.0.0.1");

async function start(build, options) {
  const video = Object.assign(document.createElement("video"), { muted: true, loop: true, src: "/face.webm" });
  const stream = video.mozCaptureStream
    ? (await video.play(), video.mozCaptureStream())
    : await navigator.mediaDevices.getUserMedia({ video: { width: 1280, height: 720 } });
  while (!stream.getVideoTracks().length) await new Promise((resolve) => setTimeout(resolve, 50));
  window.call = await (await import(`/${build}/index.js`)).enhance(stream.getVideoTracks()[0], options);
  window.count = 0;
  if (video.mozCaptureStream) return;
  new MediaStreamTrackProcessor({ track: window.call.track }).readable.pipeTo(new WritableStream({
    write: (frame) => (window.count++, frame.close()),
  }));
}

/** DevTools cannot slow a worker, so the renderers run for one tick in each `factor`. */
async function throttle(browser, factor) {
  const { processInfo } = await (await browser.target().createCDPSession()).send("SystemInfo.getProcessInfo");
  const signal = (name) => processInfo.forEach(({ type, id }) => type === "renderer" && process.kill(id, name));
  let tick = 0;
  const timer = setInterval(() => signal(tick++ % factor ? "SIGSTOP" : "SIGCONT"), 1);
  return () => (clearInterval(timer), signal("SIGCONT"));
}

async function measure(browser, build, factor) {
  const page = await browser.newPage();
  await page.goto("http://localhost:8001/");
  await page.evaluate(start, build, factor > 1 ? {} : { budget: 0 });
  await sleep(2000);

  const release = factor > 1 ? await throttle(browser, factor) : undefined;
  await sleep(release ? 7000 : 0);
  const said = await page.evaluate(async () => {
    const [count, begun] = [window.count, performance.now()];
    let time = 0;
    for (let i = 0; i < 16; i++) time += await new Promise((done) => setTimeout(() => done(window.call.frameTime / 16), 250));
    const rate = (1000 * (window.count - count)) / (performance.now() - begun);
    return `${time.toFixed(1)} ms | ${rate ? rate.toFixed(1) : ""} | ${window.call.report?.shed.toFixed(2) ?? ""}`;
  });
  release?.();
  await page.close();
  return said;
}

console.log("| browser | slowed by | build | a frame | frames a second | shed |");
for (const [name, factors, options] of [
  ["Chromium", [1, 4], { executablePath: "/usr/bin/chromium", args: ["--no-sandbox", "--disable-gpu",
    "--use-fake-ui-for-media-stream", "--use-fake-device-for-media-stream", "--use-file-for-fake-video-capture=face.y4m"] }],
  ["Firefox", [1], { browser: "firefox", executablePath: "/usr/bin/firefox-esr" }],
]) {
  const browser = await puppeteer.launch({ headless: false, ...options });
  for (const factor of factors) {
    for (const [build, path] of builds.entries()) {
      console.log(`| ${name} | ${factor} | ${path} | ${await measure(browser, build, factor)} |`);
    }
  }
  await browser.close();
}
server.close();
