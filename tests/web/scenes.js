// SPDX-License-Identifier: LGPL-2.1-or-later
// What runs in the browser. Each scene gives figures, which browsers.mjs judges.

import { createEffect, createEnhancer, createProcessor, enhance, isSupported } from "bilateralo1";

import {
  brightness, bytesOf, connect, delayWorkers, face, faceAt, farSide, greens, livekitCamera, lookAt, mean, OFF, painted,
  pixels, playing, quadrants, sleep, uncaught, webcam, workers,
} from "./rig.js";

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

  /** All frames are given at once, with a change of look among them. */
  async oneByOne() {
    const enhancer = await createEnhancer(OFF);
    const grey = (level, timestamp) => new VideoFrame(new Uint8Array(1.5 * 640 * 360).fill(128).fill(level, 0, 640 * 360),
      { format: "I420", codedWidth: 640, codedHeight: 360, timestamp });
    const frames = Array.from({ length: 40 }, (_, i) => grey(60 + i, 33333 * i));
    const pending = frames.map((frame, i) => (i === 30 && enhancer.set({ exposure: 1 }), enhancer.enhance(frame)));
    enhancer.stop();
    const late = await enhancer.enhance(grey(0, 0)).catch(String);
    const seen = [];
    for (const frame of await Promise.all(pending)) {
      seen.push([frame.timestamp, (await bytesOf(frame))[1]]);
      frame.close();
    }
    await sleep(100);
    return { seen, late, closed: frames.every((frame) => !frame.codedWidth), workers: workers.size, error: enhancer.error?.message };
  },

  async inWorker() {
    const code = `const { createEnhancer } = await import("${location.origin}/node_modules/bilateralo1/dist/index.js");
      const enhancer = await createEnhancer({ light: 0, exposure: 1 });
      const bytes = new Uint8Array(1.5 * 64 * 64).fill(128).fill(102, 0, 64 * 64);
      const frame = await enhancer.enhance(new VideoFrame(bytes, { format: "I420", codedWidth: 64, codedHeight: 64, timestamp: 0 }));
      await frame.copyTo(bytes);
      postMessage({ level: bytes[1], error: enhancer.error?.message });`;
    const worker = new Worker(URL.createObjectURL(new Blob([code], { type: "text/javascript" })), { type: "module" });
    return new Promise((resolve) => {
      worker.onmessage = ({ data }) => resolve(data);
      setTimeout(resolve, 20000, { error: "the worker did not answer" });
    });
  },

  async sizeAtOnce() {
    const camera = await webcam();
    const sizeOf = (track) => [track.getSettings().width, track.getSettings().height];
    const processor = createProcessor();
    await processor.init({ track: camera });
    return [sizeOf(camera), sizeOf(processor.processedTrack), sizeOf((await enhance(camera)).track),
      sizeOf(createEffect().startEffect(new MediaStream([camera])).getTracks()[0])];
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
    delayWorkers(300);
    kept = await enhance(await webcam());
    await sleep(1000);
    return {};
  },

  async afterPause(dialog) {
    if (dialog) confirm("Leave the call?");
    delayWorkers(0);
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
    if (how === "stuck") delayWorkers(4500);
    await sleep(200);
    turn(false);
    const off = await farSide(link);
    delayWorkers(0);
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

  /** It runs the manual's own lines, with the blur's files from this server. */
  async livekitBlur(code) {
    const { BackgroundTransformer, ProcessorWrapper } = await import("@livekit/track-processors");
    const track = await livekitCamera();
    const video = track.attach(document.body.appendChild(document.createElement("video")));
    async function see() {
      const { face, width } = (await sleep(5000), await lookAt(video));
      const room = greens(video, 0.05, 0.1, 0.2).sort((a, b) => a - b);
      return { face, width, contrast: (room.at(-20) - room[20]) / mean(room) };
    }
    const assets = `assetPaths: { tasksVisionFileSet: "/node_modules/@mediapipe/tasks-vision/wasm", modelAssetPath: "/selfie.tflite" },`;
    const plain = await see();

    await new see.constructor("BackgroundTransformer", "ProcessorWrapper", "createEnhancer", "localVideoTrack",
      code.replace(/^import .*/gm, "").replace("blurRadius", `${assets} $&`),
    )(BackgroundTransformer, ProcessorWrapper, createEnhancer, track);
    const both = await see();
    await track.restartTrack();
    const restarted = await see();
    await track.stopProcessor();
    await sleep(1000);
    return { plain, both, restarted, workers: workers.size };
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
