// SPDX-License-Identifier: LGPL-2.1-or-later
// What the scenes share: cameras, a far side, and measures of a picture.

export const OFF = { light: 0, smoothing: 0, denoising: 0 };
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const mean = (values) => values.reduce((a, b) => a + b) / values.length;

// The scenes count the workers that are alive, kill them, and make them slow to hear.
export const workers = new Set();
let lag = 0;
export const delayWorkers = (milliseconds) => (lag = milliseconds);
window.Worker = class extends Worker {
  constructor(...args) {
    super(...args);
    workers.add(this);
  }
  postMessage(...args) {
    if (lag && args[0].name === "enhance") setTimeout(() => super.postMessage(...args), lag);
    else super.postMessage(...args);
  }
  terminate() {
    workers.delete(this);
    super.terminate();
  }
};

export const uncaught = [];
addEventListener("error", ({ message }) => uncaught.push(message));
addEventListener("unhandledrejection", ({ reason }) => uncaught.push(String(reason)));

export async function playing(source) {
  const video = document.body.appendChild(document.createElement("video"));
  Object.assign(video, { muted: true, loop: true, width: 160 });
  if (typeof source === "string") video.src = source;
  else video.srcObject = new MediaStream([source]);
  await video.play();
  return video;
}

export async function webcam() {
  return (await navigator.mediaDevices.getUserMedia({ video: true })).getVideoTracks()[0];
}

// Only Chromium's fake camera can play a file, so elsewhere a video element does.
export async function face() {
  if (navigator.userAgent.includes("Chrome")) return webcam();
  const video = await playing("/face.webm");
  while (!video.videoWidth) await sleep(50);
  const stream = video.captureStream?.() ?? video.mozCaptureStream?.();
  return stream?.getVideoTracks()[0] ?? painted(video.videoWidth, video.videoHeight, (context) => context.drawImage(video, 0, 0));
}

/** A track of a canvas that is painted anew as often as a camera would. */
export function painted(width, height, paint) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  setInterval(paint, 66, canvas.getContext("2d"));
  return canvas.captureStream().getVideoTracks()[0];
}

/** The pixels of a part of the picture, given as shares of its size. */
export function pixels(video, left, top, side) {
  const { videoWidth: width, videoHeight: height } = video;
  const context = new OffscreenCanvas(width, height).getContext("2d");
  context.drawImage(video, 0, 0);
  return context.getImageData(left * width, top * height, side * width, side * height).data;
}

export const greens = (...where) => [...pixels(...where)].filter((_, i) => i % 4 === 1);

/** WebKit's video element is empty once its track has ended. */
export const brightness = (video) => (video.videoWidth ? mean(greens(video, 0, 0, 1)) : 0);

/** The brightness of the face, and the flicker of the still room over its own. */
export async function lookAt(video) {
  const [faces, flickers] = [[], []];
  for (let i = 0, last; i < 10; i++) {
    const room = greens(video, 0.72, 0.1, 0.2);
    faces.push(mean(greens(video, 0.45, 0.4, 0.1)));
    if (last) flickers.push(mean(room.map((value, k) => Math.abs(value - last[k]))) / mean(room));
    last = room;
    await sleep(200);
  }
  return { face: mean(faces), flicker: mean(flickers), width: video.videoWidth };
}

/** Debian's WebKitGTK has no WebRTC, so there a video element is the far side. */
async function show(track) {
  const video = await playing(track);
  let frames = 0;
  video.requestVideoFrameCallback(function count() {
    frames++;
    video.requestVideoFrameCallback(count);
  });
  return {
    sender: {
      async replaceTrack(other) {
        video.srcObject = other && new MediaStream([other]);
        // The next track interrupts it.
        if (other) video.play().catch(() => {});
      },
    },
    video,
    async rate(seconds = 4) {
      const before = frames;
      await sleep(1000 * seconds);
      return (frames - before) / seconds;
    },
  };
}

export async function connect(track) {
  if (!window.RTCPeerConnection) return show(track);
  const [near, far] = [new RTCPeerConnection(), new RTCPeerConnection()];
  near.onicecandidate = ({ candidate }) => candidate && far.addIceCandidate(candidate);
  far.onicecandidate = ({ candidate }) => candidate && near.addIceCandidate(candidate);
  const { sender } = near.addTransceiver(track, { sendEncodings: [{ maxBitrate: 8e6 }] });
  await near.setLocalDescription();
  await far.setRemoteDescription(near.localDescription);
  await far.setLocalDescription();
  // A high bit rate from the start, so that the codec keeps the noise.
  await near.setRemoteDescription({
    type: "answer",
    sdp: far.localDescription.sdp.replace(
      /a=rtpmap:(\d+) VP8\/90000\r\n(?!a=fmtp)/, "$&a=fmtp:$1 x-google-start-bitrate=6000\r\n"),
  });
  await sender.setParameters({ ...sender.getParameters(), degradationPreference: "maintain-resolution" });

  const [receiver] = far.getReceivers();
  const decoded = async () => [...(await receiver.getStats()).values()].find((each) => each.type === "inbound-rtp");
  return {
    sender,
    video: await playing(receiver.track),
    async rate(seconds = 4) {
      const before = await decoded();
      await sleep(1000 * seconds);
      const after = await decoded();
      return (1000 * (after.framesDecoded - before.framesDecoded)) / (after.timestamp - before.timestamp);
    },
  };
}

/** What the far side has, once it has had time to arrive. */
export async function farSide({ video, rate }) {
  await sleep(1500);
  return { rate: await rate(1), green: brightness(video), size: [video.videoWidth, video.videoHeight] };
}

export function quadrants(context) {
  const { width, height } = context.canvas;
  ["#c03020", "#30b040", "#2040c0", "#808080"].forEach((color, i) => {
    context.fillStyle = color;
    context.fillRect(((i % 2) * width) / 2, ((i >> 1) * height) / 2, width, height);
  });
}

/** LiveKit's camera, with the face in it. */
export async function livekitCamera() {
  const { createLocalVideoTrack } = await import("livekit-client");
  if (!navigator.userAgent.includes("Chrome")) {
    MediaDevices.prototype.getUserMedia = async () =>
      new MediaStream([Object.assign(await face(), { async applyConstraints() {} })]);
  }
  return createLocalVideoTrack();
}

export const faceAt = async ({ video }) => (await sleep(2000), (await lookAt(video)).face);

export async function bytesOf(frame) {
  const bytes = new Uint8Array(frame.allocationSize());
  await frame.copyTo(bytes);
  return bytes;
}
