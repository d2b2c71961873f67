// SPDX-License-Identifier: LGPL-2.1-or-later
// What runs in the browser. Each scene gives figures, which browsers.mjs judges.

import { createEffect, createProcessor, enhance, isSupported } from "bilateralo1";

const OFF = { light: 0, smoothing: 0, denoising: 0 };
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

// The scenes count the workers that are alive, kill them, and make them slow to hear.
const workers = new Set();
let lag = 0;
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

const uncaught = [];
addEventListener("error", ({ message }) => uncaught.push(message));
addEventListener("unhandledrejection", ({ reason }) => uncaught.push(String(reason)));

async function playing(source) {
  const video = document.body.appendChild(document.createElement("video"));
  Object.assign(video, { muted: true, loop: true, width: 160 });
  if (typeof source === "string") video.src = source;
  else video.srcObject = new MediaStream([source]);
  await video.play();
  return video;
}

async function webcam() {
  return (await navigator.mediaDevices.getUserMedia({ video: true })).getVideoTracks()[0];
}

// Only Chromium's fake camera can play a file, so elsewhere a video element does.
async function face() {
  if (navigator.userAgent.includes("Chrome")) return webcam();
  const video = await playing("/face.webm");
  while (!video.videoWidth) await sleep(50);
  const stream = video.captureStream?.() ?? video.mozCaptureStream?.();
  return stream?.getVideoTracks()[0] ?? painted(video.videoWidth, video.videoHeight, (context) => context.drawImage(video, 0, 0));
}

/** A track of a canvas that is painted anew as often as a camera would. */
function painted(width, height, paint) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  setInterval(paint, 66, canvas.getContext("2d"));
  return canvas.captureStream().getVideoTracks()[0];
}

/** The pixels of a part of the picture, given as shares of its size. */
function pixels(video, left, top, side) {
  const { videoWidth: width, videoHeight: height } = video;
  const context = new OffscreenCanvas(width, height).getContext("2d");
  context.drawImage(video, 0, 0);
  return context.getImageData(left * width, top * height, side * width, side * height).data;
}

const greens = (...where) => [...pixels(...where)].filter((_, i) => i % 4 === 1);

/** WebKit's video element is empty once its track has ended. */
const brightness = (video) => (video.videoWidth ? mean(greens(video, 0, 0, 1)) : 0);

/** The brightness of the face, and the flicker of the still room over its own. */
async function lookAt(video) {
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

async function connect(track) {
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
async function farSide({ video, rate }) {
  await sleep(1500);
  return { rate: await rate(1), green: brightness(video), size: [video.videoWidth, video.videoHeight] };
}

function quadrants(context) {
  const { width, height } = context.canvas;
  ["#c03020", "#30b040", "#2040c0", "#808080"].forEach((color, i) => {
    context.fillStyle = color;
    context.fillRect(((i % 2) * width) / 2, ((i >> 1) * height) / 2, width, height);
  });
}

/** LiveKit's camera, with the face in it. */
async function livekitCamera() {
  const { createLocalVideoTrack } = await import("livekit-client");
  if (!navigator.userAgent.includes("Chrome")) {
    MediaDevices.prototype.getUserMedia = async () =>
      new MediaStream([Object.assign(await face(), { async applyConstraints() {} })]);
  }
  return createLocalVideoTrack();
}

const faceAt = async ({ video }) => (await sleep(2000), (await lookAt(video)).face);

async function bytesOf(frame) {
  const bytes = new Uint8Array(frame.allocationSize());
  await frame.copyTo(bytes);
  return bytes;
}

let kept;

window.scenes = {
  async call() {
    const camera = await face();
    const link = await connect(camera);
    const see = async () => (await sleep(4000), { rate: await link.rate(), ...(await lookAt(link.video)) });
    const plain = await see();
    const call = await enhance(camera, { light: 1, smoothing: 0.7, denoising: 1 });
    await link.sender.replaceTrack(call.track);
    const enhanced = await see();
    const { report } = call;
    call.set({ denoising: 0 });
    return { plain, enhanced, report, noisy: await see(), frameTime: call.frameTime, error: call.error?.message };
  },

  async lit() {
    const camera = await face();
    const call = await enhance(camera);
    const videos = [await playing(camera), await playing(call.track)];
    await sleep(1500);
    const [plain, enhanced] = await Promise.all(videos.map(lookAt));
    return { gain: enhanced.face / plain.face, supported: isSupported(), error: call.error?.message };
  },

  async stopAndRestart() {
    const camera = await face();
    const plain = (await lookAt(await playing(camera))).face;
    const first = await enhance(camera);
    first.stop();
    first.stop();
    first.set({ light: 0 });
    const calls = [await enhance(camera), await enhance(camera, OFF)];
    const videos = await Promise.all(calls.map((call) => playing(call.track)));
    await sleep(1500);
    const gains = (await Promise.all(videos.map(lookAt))).map((each) => each.face / plain);
    const during = { workers: workers.size, first: first.track.readyState, camera: camera.readyState };
    camera.stop();
    await sleep(1500);
    return { gains, during, after: { workers: workers.size, tracks: calls.map((call) => call.track.readyState) } };
  },

  /** The middle of a grey picture, with an option and then with a live change. */
  async overruled(way) {
    const camera = painted(320, 180, (context) => {
      context.fillStyle = "#646464";
      context.fillRect(0, 0, 320, 180);
    });
    const options = { ...OFF, exposure: 1 };
    const control = await { enhance: () => enhance(camera, options), jitsi: () => createEffect(options), livekit: () => createProcessor(options) }[way]();
    await control.init?.({ kind: "video", track: camera });
    const video = await playing(control.track ?? control.processedTrack ?? control.startEffect(new MediaStream([camera])).getTracks()[0]);
    const see = async () => (await sleep(1500), [...pixels(video, 0.5, 0.5, 0.05).slice(0, 3)]);
    const brighter = await see();
    control.set({ exposure: 0, warmth: 1 });
    return { brighter, warmer: await see() };
  },

  async colors() {
    let canvas;
    const camera = painted(320, 180, (context) => (quadrants(context), ({ canvas } = context)));
    const video = await playing((await enhance(camera, { light: 0 })).track);
    const seen = [];
    for (const [width, height] of [[320, 180], [202, 350]]) {
      Object.assign(canvas, { width, height });
      await sleep(1200);
      seen.push({
        size: [video.videoWidth, video.videoHeight],
        colors: [0, 1, 2, 3].flatMap((i) => [...pixels(video, 0.2 + (i % 2) / 2, 0.2 + (i >> 1) / 2, 0.05).slice(0, 3)]),
      });
    }
    return seen;
  },

  /** Chromium can make a track of any frames. */
  async frames(kinds) {
    const source = new MediaStreamTrackGenerator({ kind: "video" });
    const writer = source.writable.getWriter();
    const call = await enhance(source);
    const reader = new MediaStreamTrackProcessor({ track: call.track }).readable.getReader();
    const describe = (frame) => [frame.timestamp, frame.displayWidth, frame.displayHeight, frame.rotation, frame.flip];
    const data = new Uint8Array(1 << 20).map((_, i) => 40 + ((i * i) % 23));
    const results = [];
    let timestamp = 0;

    for (const kind of kinds) {
      for (const look of [OFF, { light: 1, smoothing: 1, denoising: 1 }]) {
        const frame = new VideoFrame(kind.format.endsWith("P10") ? new Uint16Array(data) : data,
          { codedWidth: 320, codedHeight: 180, timestamp: (timestamp += 33333), ...kind });
        call.set(look);
        await writer.write(frame.clone());
        const { value } = await reader.read();
        const [before, after] = await Promise.all([frame, value].map(bytesOf));
        results.push({
          sent: describe(frame), got: describe(value), format: value.format,
          colorSpaces: [frame, value].map((each) => each.colorSpace.toJSON()),
          same: before.length === after.length && before.every((byte, i) => byte === after[i]),
        });
        frame.close();
        value.close();
      }
    }
    return { results, error: call.error?.message };
  },

  async overload() {
    const source = new MediaStreamTrackGenerator({ kind: "video" });
    const writer = source.writable.getWriter();
    const call = await enhance(source, { budget: 0 });
    const reader = new MediaStreamTrackProcessor({ track: call.track }).readable.getReader();
    const data = new Uint8Array(1920 * 1080 * 1.5).map((_, i) => 40 + ((i * i) % 23));
    const size = { format: "I420", codedWidth: 1920, codedHeight: 1080 };
    const delays = [];
    let sent = 0;

    setInterval(() => {
      writer.write(new VideoFrame(data, { ...size, timestamp: 1000 * Math.round(performance.now()) }));
      sent++;
    }, 4);
    while (delays.length < 30) {
      const { value } = await reader.read();
      delays.push(performance.now() - value.timestamp / 1000);
      value.close();
    }
    return { sent, delay: mean(delays.slice(-8)), frameTime: call.frameTime };
  },

  async failure(how) {
    if (how === "old") delete window.VideoFrame;
    const errors = [];
    const call = await enhance(await webcam(), { onError: (error) => errors.push(error.message) });
    const link = await connect(call.track);
    if (how === "killed") {
      [...workers][0].terminate();
      await sleep(6000);
    }
    await sleep(1000);
    return { errors, kept: call.error?.message, rate: await link.rate(2) };
  },

  async allWorkersKilled() {
    const errors = [];
    const call = await enhance(await webcam(), { onError: (error) => errors.push(error.message) });
    const link = await connect(call.track);
    let ended = false;
    call.track.onended = () => (ended = true);
    await sleep(500);
    for (const worker of workers) worker.terminate();
    await sleep(9000);
    return { errors, ended, green: brightness(link.video) };
  },

  async trustedTypes() {
    const policy = window.trustedTypes.createPolicy("bilateralo1", {
      createScriptURL(address) {
        if (!address.startsWith(`blob:${location.origin}/`)) throw new TypeError(address);
        return address;
      },
    });
    const call = await enhance(await webcam(), { trustedTypesPolicy: policy });
    await sleep(1500);
    return { error: call.error?.message, frameTime: call.frameTime };
  },

  /** With a slow worker, a request is sure to be under way when the pause comes. */
  async beforePause() {
    lag = 300;
    kept = await enhance(await webcam());
    await sleep(1000);
    return {};
  },

  async afterPause(dialog) {
    if (dialog) confirm("Leave the call?");
    lag = 0;
    const { rate } = await farSide(await connect(kept.track));
    return { rate, error: kept.error?.message };
  },

  async turningOff(how) {
    if (how === "old") delete window.VideoFrame;
    const camera = await webcam();
    const turn = (on) => how === "paused"
      ? Object.defineProperty(camera, "muted", { value: !on, configurable: true }) : (camera.enabled = on);
    const call = await enhance(camera, { onError() {} });
    const link = await connect(call.track);
    const on = await farSide(link);
    if (how === "stuck") lag = 4500;
    await sleep(200);
    turn(false);
    const off = await farSide(link);
    lag = 0;
    turn(true);
    if (how === "stuck") await sleep(2000);
    const again = await farSide(link);
    camera.stop();
    const stopped = await farSide(link);
    return { on, off, again, stopped, error: call.error?.message, state: call.track.readyState };
  },

  async offFromTheStart(when) {
    const camera = await webcam();
    camera.enabled = when !== "before";
    const starting = enhance(camera);
    camera.enabled = false;
    const link = await connect((await starting).track);
    const off = await farSide(link);
    camera.enabled = true;
    return { off, on: await farSide(link) };
  },

  /** As on an iPhone: only what a video element draws is upright, and no frame says so. */
  async hiddenRotation() {
    const sensor = document.createElement("canvas").getContext("2d");
    const camera = painted(180, 320, quadrants);
    quadrants(sensor);
    camera.clone = () => painted(320, 180, quadrants);
    Object.defineProperty(navigator, "maxTouchPoints", { value: 5 });
    delete VideoFrame.prototype.rotation;
    window.VideoFrame = new Proxy(VideoFrame, {
      construct: (Frame, [image, init]) => new Frame(image instanceof HTMLVideoElement ? sensor.canvas : image, init),
    });
    const call = await enhance(camera);
    return { ...(await farSide(await connect(call.track))), frameTime: call.frameTime, error: call.error?.message };
  },

  async wrongArguments() {
    const camera = await webcam();
    const call = await enhance(camera);
    const tries = [() => enhance(new MediaStream([camera])), () => enhance(camera, { light: 2 }),
      async () => call.set({ smoothing: "0.5" }), async () => call.set({ denoising: NaN })];
    return Promise.all(tries.map((each) => each().then(() => "accepted", String)));
  },

  async livekit() {
    const track = await livekitCamera();
    const video = track.attach(document.body.appendChild(document.createElement("video")));
    const see = () => faceAt({ video });
    const processor = createProcessor({ smoothing: 0.4 });
    const seen = { plain: await see() };

    await track.setProcessor(processor);
    seen.processed = await see();
    await track.restartTrack();
    seen.restarted = await see();
    processor.set({ light: 0 });
    seen.unlit = await see();
    processor.set({ light: 1 });
    await track.stopProcessor();
    return { ...seen, stopped: await see(), workers: workers.size };
  },

  async livekitMuted() {
    const track = await livekitCamera();
    const link = await connect(track.mediaStreamTrack);
    const plain = await faceAt(link);

    track.sender = link.sender;
    await track.mute();
    await track.setProcessor(createProcessor());
    const muted = await faceAt(link);
    await track.unmute();
    return { plain, muted, lit: await faceAt(link) };
  },

  async livekitTwice() {
    const track = await livekitCamera();
    const link = await connect(track.mediaStreamTrack);
    const plain = await faceAt(link);
    const processor = createProcessor();

    track.sender = link.sender;
    await track.setProcessor(processor);
    await track.setProcessor(processor);
    const lit = await faceAt(link);
    track.stop();
    await sleep(500);
    return { plain, lit, workers: workers.size };
  },

  async livekitBackup() {
    const track = await livekitCamera();
    const plain = (await lookAt(await playing(track.mediaStreamTrack))).face;

    await track.setProcessor(createProcessor());
    const link = await connect(track.addSimulcastTrack("vp8").mediaStreamTrack);
    await track.mute();
    const muted = await faceAt(link);
    await track.unmute();
    return { plain, muted, lit: await faceAt(link) };
  },

  /** It makes the calls that lib-jitsi-meet's JitsiLocalTrack makes, in their order. */
  async jitsi() {
    const effect = createEffect();
    let camera = await face();
    const link = await connect(camera);
    const seen = { plain: await faceAt(link), enabled: [true, false].map((is) => effect.isEnabled({ isVideoTrack: () => is })) };
    const start = () => link.sender.replaceTrack(effect.startEffect(new MediaStream([camera])).getTracks()[0]);

    await start();
    seen.lit = await faceAt(link);
    await link.sender.replaceTrack(null);
    effect.stopEffect();
    camera.stop();
    await sleep(500);
    seen.workersWhileMuted = workers.size;
    camera = await face();
    await start();
    seen.unmuted = await faceAt(link);

    const old = camera;
    camera = await face();
    await start();
    effect.stopEffect();
    old.stop();
    seen.switched = await faceAt(link);
    effect.set({ light: 0 });
    return { ...seen, unlit: await faceAt(link) };
  },

  uncaught: () => uncaught,

  async beforeHiding() {
    const camera = await webcam();
    kept = { camera, ...(await connect((await enhance(camera)).track)) };
    await sleep(2000);
    return kept.rate();
  },

  async whileHidden() {
    await sleep(2000);
    const rate = await kept.rate();
    kept.camera.enabled = false;
    await sleep(1000);
    return { hidden: document.hidden, rate, off: await farSide(kept) };
  },
};
