// SPDX-License-Identifier: LGPL-2.1-or-later
// browsers.mjs SITE SCREENSHOTS [PATTERN]: judges the scenes of scenes.js in
// Chromium, Firefox and WebKitGTK, and prints TAP. It runs in a folder where the
// package is installed; see .ci/web. A title can start with the browsers it is for.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

import puppeteer from "puppeteer-core";
import * as vite from "vite";

import { pageTests } from "./page.mjs";
import { launchWebKit } from "./webkit.mjs";

const [site, screenshots, pattern = ""] = process.argv.slice(2);
const RATE = 15;
const TRUSTED = "require-trusted-types-for 'script'";
const IMPORTS = {
  bilateralo1: "/node_modules/bilateralo1/dist/index.js",
  "@livekit/track-processors": "/node_modules/@livekit/track-processors/dist/index.mjs",
  "@mediapipe/tasks-vision": "/node_modules/@mediapipe/tasks-vision/vision_bundle.mjs",
  "livekit-client": "/node_modules/livekit-client/dist/livekit-client.esm.mjs",
};

// With no bundler and no special headers.
const plain = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url, "http://localhost");
  if (searchParams.has("policy")) response.setHeader("Content-Security-Policy", searchParams.get("policy"));
  response.setHeader("Content-Type", /js$/.test(pathname) ? "text/javascript" : pathname === "/" ? "text/html"
    : pathname.endsWith("wasm") ? "application/wasm" : "video/webm");
  response.end(pathname !== "/" ? readFileSync(`${pathname.endsWith("webm") ? "public" : "."}${pathname}`)
    : readFileSync("index.html", "utf8").replace("<body>",
      `<script type="importmap">${JSON.stringify({ imports: IMPORTS })}</script><body>`));
}).listen(8001, "127.0.0.1");
await vite.build({ logLevel: "error" });
const bundled = await vite.preview({ preview: { host: "127.0.0.1", port: 8002 }, logLevel: "error" });
const developing = await (await vite.createServer({ server: { host: "127.0.0.1", port: 8003 }, logLevel: "error" })).listen();
const server = spawn("python3", [process.env.SERVE, site]);
const demo = /http\S+/.exec(await once(server.stdout, "data"))[0];

function launch(name, allowed = true) {
  const common = { headless: false, protocolTimeout: 120_000 };
  if (name === "webkit") return launchWebKit();
  if (name === "firefox") {
    return puppeteer.launch({
      ...common, browser: "firefox", executablePath: "/usr/bin/firefox-esr",
      extraPrefsFirefox: {
        "media.navigator.streams.fake": true,
        "media.navigator.permission.disabled": allowed,
        "permissions.default.camera": allowed ? 1 : 2,
        "media.navigator.video.default_fps": RATE,
        "media.peerconnection.ice.loopback": true,
        "media.peerconnection.ice.obfuscate_host_addresses": false,
        "media.peerconnection.video.start_bitrate": 6000,
      },
    });
  }
  return puppeteer.launch({
    ...common, executablePath: "/usr/bin/chromium",
    // So that a hidden tab is slowed as a user's is.
    ignoreDefaultArgs: ["--disable-background-timer-throttling", "--disable-backgrounding-occluded-windows",
      "--disable-renderer-backgrounding"],
    args: ["--no-sandbox", "--disable-gpu", "--enable-unsafe-swiftshader", "--allow-loopback-in-peer-connection",
      "--use-fake-device-for-media-stream", "--use-file-for-fake-video-capture=face.y4m",
      allowed ? "--use-fake-ui-for-media-stream" : "--deny-permission-prompts"],
  });
}

const between = (value, least, most) => assert(value >= least && value <= most, `${value} is not within ${least} to ${most}`);

async function isLit({ play }, address) {
  const { gain, ...rest } = await play("lit", undefined, address);
  between(gain, 1.4, 2.5);
  assert.deepEqual(rest, { supported: true });
}

/** .ci/web has bundled app.js into that folder. */
async function isBundled({ page }, folder) {
  await page.goto("http://localhost:8001/");
  await page.addScriptTag({ url: `/${folder}/app.js`, type: "module" });
  await page.waitForFunction(() => window.outcome);
  assert.equal(await page.evaluate(() => window.outcome), "it works");
}

async function goesOnPlain({ play }, how, cause, policy) {
  const { errors, kept, rate } = await play("failure", how, `http://localhost:8001/${policy ? `?policy=${policy}` : ""}`);
  assert.deepEqual(errors, [kept]);
  assert.match(kept, cause);
  between(rate, 0.7 * RATE, 35);
}

const isBlack = ({ green }) => between(green, 0, 3);
const isLive = ({ green, rate }) => (between(green, 10, 255), between(rate, 5, 40));

function isLitAfterMute({ plain, muted, lit }) {
  between(muted, 0, 3);
  between(lit / plain, 1.4, 2.5);
}

async function turnsOff({ play, name }, how) {
  const { on, off, again, stopped, error, state } = await play("turningOff", how);
  [on, again].forEach(isLive);
  isBlack(off);
  // Firefox sends a camera's last picture again when it stops, even if it was disabled.
  if (!(name === "firefox" && how === "old")) isBlack(stopped);
  assert.deepEqual(again.size, on.size);
  assert.equal(Boolean(error), how === "old", error);
  assert.equal(state, "ended");
}

async function outlastsPause({ play }, pause, dialog) {
  await play("beforePause");
  await pause();
  const { rate, error } = await play("afterPause", dialog, null);
  assert.equal(error, undefined);
  between(rate, 5, 40);
}

const tests = {
  async "chromium, firefox: a call is lit and clean, at the camera's rate"({ play }) {
    const { plain, enhanced, noisy, report, error } = await play("call");
    assert.equal(report.faces, 1);
    between(report.gain, 1, 3);
    assert.equal(error, undefined);
    between(enhanced.face / plain.face, 1.4, 2.5);
    between(enhanced.flicker / noisy.flicker, 0, 0.75);
    between(enhanced.rate, 0.9 * RATE, 1.1 * RATE);
    assert.equal(enhanced.width, plain.width);
  },
  "from a plain script": (rig) => isLit(rig),
  "through Vite's build": (rig) => isLit(rig, "http://127.0.0.1:8002/"),
  "chromium: through webpack 4": (rig) => isBundled(rig, "webpack"),
  "chromium: through Parcel": (rig) => isBundled(rig, "parcel"),
  "through Vite's server": (rig) => isLit(rig, "http://127.0.0.1:8003/"),

  async "stop, restart and a second call"({ play, name }) {
    const { gains, during, after } = await play("stopAndRestart");
    between(gains[0], 1.4, 2.5);
    between(gains[1], 0.95, 1.05);
    assert.deepEqual(during, { workers: name === "webkit" ? 4 : 2, first: "ended", camera: "live" });
    assert.deepEqual(after, { workers: 0, tracks: ["ended", "ended"] });
  },

  async "exposure and warmth, in a call, LiveKit and Jitsi"({ play }) {
    for (const way of ["enhance", "livekit", "jitsi"]) {
      const { brighter, warmer: [red, green, blue] } = await play("overruled", way);
      for (const level of brighter) between(level, 131, 143);
      between(green, 95, 105);
      between(red - blue, 10, 40);
    }
  },

  async "colours and a size that changes"({ play }) {
    const seen = await play("colors");
    assert.deepEqual(seen.map((each) => each.size), [[320, 180], [202, 350]]);
    for (const { colors } of seen) {
      [192, 48, 32, 48, 176, 64, 32, 64, 192, 128, 128, 128].forEach((value, i) => between(colors[i], value - 3, value + 3));
    }
  },

  async "chromium: every kind of frame keeps its description"({ play }) {
    const kinds = [
      ...["I420", "I420A", "NV12", "I422", "I444", "RGBA", "RGBX", "BGRA", "BGRX"].map((format) => ({ format })),
      { format: "I420", codedWidth: 321, codedHeight: 181 },
      { format: "NV12", visibleRect: { x: 16, y: 8, width: 200, height: 100 } },
      { format: "I420", displayWidth: 400, displayHeight: 180 },
      { format: "I420", rotation: 90, flip: true },
      { format: "NV12", colorSpace: { matrix: "smpte170m", primaries: "bt470bg", transfer: "smpte170m", fullRange: true } },
      { format: "I420P10" },
    ];
    const { results, error } = await play("frames", kinds);
    assert.equal(error, undefined);
    results.forEach(({ sent, got, format, colorSpaces, same }, i) => {
      assert.deepEqual(got, sent);
      if (kinds[i >> 1].format === "I420P10") return assert.equal(format, "RGBA");
      assert.deepEqual([format, colorSpaces[1], same], [kinds[i >> 1].format, colorSpaces[0], i % 2 === 0]);
    });
  },

  async "one frame at a time, with none dropped"({ play }) {
    const { seen, late, ...rest } = await play("oneByOne");
    assert.deepEqual(rest, { closed: true, workers: 0 });
    assert.match(late, /TypeError.*stopped/);
    assert.equal(seen.length, 40);
    seen.forEach(([timestamp, level], i) => {
      assert.equal(timestamp, 33333 * i);
      if (i < 30) assert.equal(level, 60 + i);
      else between((level - 16) / (44 + i), 1.3, 1.45);
    });
  },

  async "one frame at a time, in a worker"({ play }) {
    const { level, error } = await play("inWorker");
    assert.equal(error, undefined);
    between(level, 131, 143);
  },

  async "a new track tells its size at once"({ play }) {
    const [camera, ...ours] = await play("sizeAtOnce");
    between(camera[0], 320, 1920);
    assert.deepEqual(ours, [camera, camera, camera]);
  },

  async "chromium: frames that it cannot keep up with are dropped"({ play }) {
    const { sent, delay, frameTime } = await play("overload");
    between(sent, 60, Infinity);
    between(delay, 0, 2 * frameTime + 50);
  },

  "a worker that dies": (rig) => goesOnPlain(rig, "killed", /stopped answering/),
  "an old browser": (rig) => goesOnPlain(rig, "old", /no VideoFrame/),
  "a page that forbids workers": (rig) => goesOnPlain(rig, "", /worker/i, "worker-src 'none'"),
  "a page that forbids WebAssembly": (rig) =>
    goesOnPlain(rig, "", /WebAssembly/, "script-src 'self' 'unsafe-inline' blob:"),

  "chromium, webkit: Trusted Types with no policy": (rig) => goesOnPlain(rig, "", /trustedTypesPolicy/, TRUSTED),

  async "chromium, webkit: Trusted Types with the app's policy"({ play }) {
    const { error, frameTime } = await play("trustedTypes", undefined, `http://localhost:8001/?policy=${TRUSTED}`);
    assert.equal(error, undefined);
    assert(frameTime > 0);
  },

  async "webkit: the track ends, and says why, if its own worker dies too"({ play }) {
    const { errors, ended, green } = await play("allWorkersKilled");
    assert.deepEqual({ errors, ended }, { errors: ["bilateralo1: the worker stopped answering"], ended: true });
    isBlack({ green });
  },

  "chromium, firefox: a pause for a dialog": (rig) =>
    outlastsPause(rig, () => rig.page.on("dialog", (dialog) => sleep(7000).then(() => dialog.dismiss())), true),
  "a pause of the whole browser": (rig) => outlastsPause(rig, async () => {
    process.kill(-rig.browser.process().pid, "SIGSTOP");
    await sleep(7000);
    process.kill(-rig.browser.process().pid, "SIGCONT");
  }),

  "off is black: disabled, and stopped": (rig) => turnsOff(rig, "usual"),
  "off is black: paused by the browser": (rig) => turnsOff(rig, "paused"),
  "off is black: while the worker is stuck": (rig) => turnsOff(rig, "stuck"),
  "off is black: in an old browser": (rig) => turnsOff(rig, "old"),

  async "off is black: from before or during enhance"({ play }) {
    for (const when of ["before", "during"]) {
      const { off, on } = await play("offFromTheStart", when);
      isBlack(off);
      isLive(on);
    }
  },

  async "a phone whose frames hide their rotation is upright"({ play }) {
    const { size, frameTime, error } = await play("hiddenRotation");
    assert.deepEqual({ size, error }, { size: [180, 320], error: undefined });
    assert(frameTime > 0);
  },

  async "wrong arguments"({ play }) {
    const said = await play("wrongArguments");
    [/TypeError.*video track/, /RangeError: light/, /smoothing.*string/, /denoising.*NaN/]
      .forEach((wanted, i) => assert.match(said[i], wanted));
  },

  async "LiveKit's setProcessor"({ play }) {
    const { plain, processed, restarted, unlit, stopped, workers } = await play("livekit");
    for (const face of [processed, restarted]) between(face / plain, 1.4, 2.5);
    for (const face of [unlit, stopped]) between(face / plain, 0.93, 1.07);
    assert.equal(workers, 0);
  },

  "LiveKit: set while muted": async ({ play }) => isLitAfterMute(await play("livekitMuted")),
  "LiveKit: a backup codec after an unmute": async ({ play }) => isLitAfterMute(await play("livekitBackup")),

  async "LiveKit: set twice"({ play }) {
    const { plain, lit, workers } = await play("livekitTwice");
    between(lit / plain, 1.4, 2.5);
    assert.equal(workers, 0);
  },

  async "chromium: LiveKit: the manual's chain with a background blur"({ play }) {
    const [, code] = /background blur[^]*?```js([^]*?)```/.exec(readFileSync("node_modules/bilateralo1/README.md", "utf8"));
    const { plain, both, restarted, workers } = await play("livekitBlur", code);
    for (const { face, contrast, width } of [both, restarted]) {
      between(face / plain.face, 1.4, 2.5);
      between(contrast / plain.contrast, 0, 0.85);
      assert.equal(width, plain.width);
    }
    assert.equal(workers, 0);
  },

  async "Jitsi's effect, through a mute and a change of camera"({ play }) {
    const { plain, lit, unmuted, switched, unlit, ...rest } = await play("jitsi");
    for (const face of [lit, unmuted, switched]) between(face / plain, 1.4, 2.5);
    between(unlit / plain, 0.93, 1.07);
    assert.deepEqual(rest, { enabled: [true, false], workersWhileMuted: 0 });
  },

  async "chromium, firefox: a hidden tab"({ play, browser }) {
    const before = await play("beforeHiding");
    await (await browser.newPage()).bringToFront();
    const { hidden, rate, off } = await play("whileHidden", undefined, null);
    assert(hidden);
    between(rate / before, 0.8, 1.2);
    isBlack(off);
  },

  ...pageTests({ demo, screenshots, launch, between }),
};

async function runTest(name, browser, test) {
  const page = await browser.newPage();
  const troubles = [];

  page.on?.("pageerror", ({ message }) => message.startsWith("Content-Security-Policy") || troubles.push(message));
  page.on?.("request", (request) => /^(blob:|data:|about:|http:..(localhost|127))/.test(request.url()) || troubles.push(request.url()));
  async function play(scene, argument, address = "http://localhost:8001/") {
    if (address) await page.goto(address);
    await page.waitForFunction(() => window.scenes, { polling: 200 });
    const result = await page.evaluate(async (...[scene, argument]) =>
      JSON.stringify(await window.scenes[scene](argument)), scene, argument);
    console.log(`# ${result.replace(/(\.\d{3})\d+/g, "$1").slice(0, 400)}`);
    return JSON.parse(result);
  }
  try {
    await test({ name, browser, page, play });
    if (!page.on) troubles.push(...JSON.parse(await page.evaluate(() => JSON.stringify(window.scenes.uncaught()))));
    assert.deepEqual(troubles, []);
  } finally {
    for (const each of (await browser.pages()).slice(1)) await each.close();
  }
}

let count = 0;
for (const name of ["chromium", "firefox", "webkit"]) {
  const browser = await launch(name);
  for (const [key, test] of Object.entries(tests)) {
    const [, only = name, title] = /^(?:((?:chromium|firefox|webkit)[a-z, ]*): )?(.*)/.exec(key);
    if (!only.includes(name) || !new RegExp(pattern).test(`${name}: ${title}`)) continue;
    const error = await runTest(name, browser, test).catch((thrown) => thrown);
    console.log(`${error ? "not ok" : "ok"} ${++count} ${name}: ${title}`);
    if (error) console.log(`# ${error.message.replaceAll("\n", "\n# ")}`);
  }
  await browser.close();
}
console.log(`1..${count}`);
server.kill();
await Promise.all([plain.close(), bundled.close(), developing.close()]);
process.exit();
