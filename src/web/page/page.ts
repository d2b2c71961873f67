// SPDX-License-Identifier: LGPL-2.1-or-later
// The page of `./run web`: the webcam, before and after.

import { type Call, enhance } from "bilateralo1";

const REFUSALS: Record<string, string> = {
  NotAllowedError: "The camera was refused. Allow it in the browser's address bar, then try again.",
  NotFoundError: "No camera was found. Plug one in, then try again.",
  NotReadableError: "Another program is using the camera. Close it, then try again.",
};

function element<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

const sliders = [...document.querySelectorAll("input")];
let call: Call | undefined;

function say(text: string, isTrouble = false): void {
  element("status").textContent = text;
  element("status").classList.toggle("trouble", isTrouble);
  element("retry").hidden = !isTrouble;
}

function applySliders(): void {
  for (const slider of sliders) {
    element(`${slider.id}-value`).textContent = slider.valueAsNumber.toFixed(2);
    call?.set({ [slider.id]: slider.valueAsNumber });
  }
}

async function start(): Promise<void> {
  say("Waiting for the camera…");
  if (!isSecureContext) return say("Browsers give a camera only to localhost and https pages.", true);

  const stream = await navigator.mediaDevices.getUserMedia({ video: { width: 1280, height: 720 } });
  const camera = stream.getVideoTracks()[0]!;

  element<HTMLVideoElement>("before").srcObject = stream;
  say("Loading…");
  call = await enhance(camera);
  applySliders();
  element<HTMLVideoElement>("after").srcObject = new MediaStream([call.track]);
  setInterval(() => {
    const { width, height } = camera.getSettings();
    if (camera.readyState === "ended") say("The camera has stopped.", true);
    else if (call?.error) say(`This is the plain picture. ${call.error.message}`, true);
    else if (call?.frameTime) say(`${call.frameTime.toFixed(1)} ms a frame, at ${width}×${height}`);
  }, 500);
}

for (const slider of sliders) slider.addEventListener("input", applySliders);
element("retry").addEventListener("click", () => location.reload());
applySliders();
start().catch((error: Error) => {
  say(REFUSALS[error.name] ?? `The camera could not be opened: ${error.message}`, true);
});
