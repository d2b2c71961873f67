// SPDX-License-Identifier: LGPL-2.1-or-later
// The page of `./run web`: the webcam, before and after.

import { type Call, enhance } from "bilateralo1";

import { adviceFor } from "./advice.js";

// These are index.html's.
declare function say(text: string, isTrouble?: boolean): void;
declare const loading: number;

/** In milliseconds: how often the status is looked at, and how long a camera may take. */
const WATCH = 500;
const PATIENCE = 5000;

function element<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

const sliders = [...document.querySelectorAll("input")];
const before = element<HTMLVideoElement>("before");
let call: Call | undefined;

function applySliders(): void {
  for (const slider of sliders) {
    element(`${slider.id}-value`).textContent = slider.valueAsNumber.toFixed(2);
    call?.set({ [slider.id]: slider.valueAsNumber });
  }
}

function tellStatus(camera: MediaStreamTrack, waited: number): void {
  const { width, height } = camera.getSettings();
  const works = camera.readyState === "live" && !camera.muted && call?.report && call.frameTime;

  element("timing").textContent = works ? `${works.toFixed(1)} ms a frame, at ${width}×${height}` : "";
  if (camera.readyState === "ended") say("The camera has stopped.", true);
  else if (waited > PATIENCE && (camera.muted || !before.videoWidth)) {
    say("The camera sends no picture. Check its switch or cover, and close other programs that use it.", true);
  } else if (call?.error) say(`This is the plain picture. ${call.error.message}`, true);
  else say(works ? "It is working." : "Starting…");
}

async function start(): Promise<void> {
  if (!isSecureContext) return say("Browsers give a camera only to localhost and https pages.", true);
  say("Waiting for the camera. If the browser asks, allow it.");

  const stream = await navigator.mediaDevices.getUserMedia({ video: { width: 1280, height: 720 } });
  const camera = stream.getVideoTracks()[0]!;
  const opened = performance.now();

  before.srcObject = stream;
  setInterval(() => tellStatus(camera, performance.now() - opened), WATCH);
  call = await enhance(camera);
  applySliders();
  element<HTMLVideoElement>("after").srcObject = new MediaStream([call.track]);
}

clearTimeout(loading);
for (const slider of sliders) slider.addEventListener("input", applySliders);
before.addEventListener("resize", () => {
  element("pictures").classList.toggle("upright", before.videoHeight > before.videoWidth);
});
applySliders();
start().catch((error: Error) => say(adviceFor(error), true));
