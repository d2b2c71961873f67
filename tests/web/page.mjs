// SPDX-License-Identifier: LGPL-2.1-or-later
// The tests of the page of `./run web`, for browsers.mjs.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

async function open(page, demo, status) {
  await page.goto(demo, { waitUntil: "domcontentloaded" });
  await page.waitForFunction((text) => document.getElementById("status").textContent.includes(text), {}, status);
}

async function shoot(page, demo, name, status) {
  await open(page, demo, status);
  for (const [shape, width, height] of [["wide", 1280, 620], ["narrow", 360, 860]]) {
    await page.setViewport({ width, height });
    await sleep(1500);
    assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    await page.screenshot({ path: `${name}-${shape}.png` });
  }
}

/** The page's camera is then what this code gives or throws. */
const fakeCamera = (page, code) =>
  page.evaluateOnNewDocument(`if (navigator.mediaDevices) navigator.mediaDevices.getUserMedia = async () => { ${code} }`);

export const pageTests = ({ demo, screenshots, launch, between }) => ({
  async "chromium: the page's sliders"({ page }) {
    async function colorAfter(slider, key) {
      await page.focus(slider);
      await page.keyboard.press(key);
      await sleep(1500);
      return page.$eval("#after", (video) => {
        const context = new OffscreenCanvas(1, 1).getContext("2d");
        context.imageSmoothingQuality = "high";
        context.drawImage(video, 0, 0, 1, 1);
        return [...context.getImageData(0, 0, 1, 1).data];
      });
    }
    await open(page, demo, "working");
    const plain = await colorAfter("#light", "Home");
    const bluer = await colorAfter("#warmth", "Home");
    const darker = await colorAfter("#exposure", "Home");
    between(bluer[2] / bluer[0] / (plain[2] / plain[0]), 1.1, 1.5);
    between(darker[1] / bluer[1], 0.45, 0.6);
  },

  async "chromium, firefox: the page"({ page, name }) {
    await shoot(page, demo, `${screenshots}/${name}`, "working");
    const browser = await launch(name, false);
    await shoot(await browser.newPage(), demo, `${screenshots}/${name}-refused`, "refused").finally(() => browser.close());
  },

  async "chromium: the page on a phone"({ page }) {
    await fakeCamera(page, `const context = Object.assign(document.createElement("canvas"), { width: 360, height: 640 }).getContext("2d");
      context.fillStyle = "#445";
      setInterval(() => context.fillRect(0, 0, 360, 640), 66);
      return context.canvas.captureStream();`);
    await page.setViewport({ width: 360, height: 640, isMobile: true });
    await open(page, demo, "working");
    await page.screenshot({ path: `${screenshots}/phone.png` });
    const boxes = (selector) => page.$$eval(selector, (all) => all.map((each) => each.getBoundingClientRect().toJSON()));
    for (const { bottom, width } of await boxes("video")) assert(bottom <= 640 && width >= 150);
    for (const { height } of await boxes("input")) between(height, 44, 60);
  },

  async "chromium: the page's advice"({ browser }) {
    const refusal = (name, message) => `throw new DOMException("${message}", "${name}");`;
    for (const [code, advice] of [
      ["await new Promise(() => {});", "If the browser asks"],
      [refusal("NotAllowedError", "Permission denied by system"), "system's privacy settings"],
      [refusal("NotAllowedError", "Permission dismissed"), "question was closed"],
      [refusal("AbortError", "Timeout starting video source"), "did not start in time"],
      ['return new MediaStream([new MediaStreamTrackGenerator({ kind: "video" })]);', "sends no picture"],
    ]) {
      const page = await browser.newPage();
      await fakeCamera(page, code);
      await open(page, demo, advice);
    }
  },

  async "chromium: the page without one of its scripts"({ browser }) {
    for (const [name, status] of [["page.js", "could not be loaded"], ["session.js", "could not be loaded"], ["payload.js", "plain picture"]]) {
      const page = await browser.newPage();
      await page.setRequestInterception(true);
      page.on("request", (request) => (request.url().endsWith(name) ? request.abort() : request.continue()));
      await open(page, demo, status);
    }
  },

  async "chromium: the page's status is announced, but not its timing"({ page }) {
    await open(page, demo, "working");
    const changes = await page.$eval("[role=status]", (status) => new Promise((resolve) => {
      new MutationObserver(() => resolve(true)).observe(status, { childList: true });
      setTimeout(resolve, 2000, false);
    }));
    assert(!changes);
    assert.match(await page.$eval("#timing", (timing) => timing.textContent), /ms a frame/);
  },

  async "chromium: the page's sliders after Back"({ page }) {
    await open(page, demo, "working");
    await page.focus("#smoothing");
    await page.keyboard.press("Home");
    await page.goto("http://localhost:8001/");
    await page.goBack();
    await sleep(1500);
    const [slider, number] = await page.$$eval("#smoothing, #smoothing-value", (both) => both.map((each) => Number(each.value)));
    assert.equal(slider, number);
  },
});
