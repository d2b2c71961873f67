// SPDX-License-Identifier: LGPL-2.1-or-later
// The stage for a call, on pixels in the module's memory. It needs no browser.

import type { Look } from "./look.js";
import type { Report } from "./report.js";

/** The functions of module.c. */
interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  open(): number;
  set(light: number, smoothing: number, denoising: number): number;
  setLight(exposure: number, warmth: number): number;
  setBudget(budget: number): number;
  report(): number;
  reserve(bytes: number): number;
  describe(
    layout: number, width: number, height: number, fullRange: boolean,
    kr: number, kb: number, turns: number, pixelAspect: number,
  ): number;
  place(plane: number, offset: number, stride: number): void;
  process(elapsed: number): number;
}

/** The formats of WebCodecs, and their places in module.c. */
const LAYOUTS: Record<string, number> = {
  I420: 0, I420A: 0, NV12: 1, I422: 2, I444: 3, RGBA: 4, RGBX: 4, BGRA: 5, BGRX: 5,
};

/** The luma weights of red and blue. */
const MATRICES: Record<string, [number, number]> = {
  bt709: [0.2126, 0.0722],
  bt470bg: [0.299, 0.114],
  smpte170m: [0.299, 0.114],
  "bt2020-ncl": [0.2627, 0.0593],
};

/** A longer gap between frames, in seconds, is a break in the stream. */
const LONGEST_GAP = 2;
/** A camera's clock can step back by this many seconds with no break. */
const MOST_JITTER = 0.25;

export interface Picture {
  format: string;
  width: number;
  height: number;
  planes: PlaneLayout[];
  /** In microseconds. */
  timestamp: number;
  matrix?: string | null;
  fullRange?: boolean | null;
  /** Quarter turns clockwise that bring it upright. */
  turns?: number;
  pixelAspect?: number;
}

export function takesFormat(format: string): boolean {
  return format in LAYOUTS;
}

/** The C library asks only for its environment, which is empty, for the time, and to abort. */
function systemCalls(memory: () => WebAssembly.Memory): WebAssembly.ModuleImports {
  const abort = (): never => {
    throw new Error("the module aborted");
  };
  return {
    environ_sizes_get(count: number, bytes: number): number {
      for (const at of [count, bytes]) new DataView(memory().buffer).setUint32(at, 0);
      return 0;
    },
    environ_get: () => 0,
    clock_time_get(_clock: number, _precision: bigint, at: number): number {
      new DataView(memory().buffer).setBigUint64(at, BigInt(Math.round(1e6 * performance.now())), true);
      return 0;
    },
    fd_close: abort,
    fd_seek: abort,
    fd_write: abort,
    proc_exit: abort,
  };
}

export class Stage {
  private lastTimestamp = NaN;

  private constructor(private readonly module: Exports) {
    module._initialize();
    this.check(module.open());
  }

  static async open(code: Uint8Array): Promise<Stage> {
    const made = await WebAssembly.instantiate(code, {
      wasi_snapshot_preview1: systemCalls(() => module.memory),
    });
    const module = made.instance.exports as unknown as Exports;
    return new Stage(module);
  }

  get memoryBytes(): number {
    return this.module.memory.buffer.byteLength;
  }

  set(look: Look): void {
    this.check(this.module.set(look.light, look.smoothing, look.denoising));
    this.check(this.module.setLight(look.exposure, look.warmth));
    this.check(this.module.setBudget(look.budget ?? 0));
  }

  report(): Report {
    const [faces = 0, gain = 0, noise = 0, recentTime = 0, shed = 0] =
      new Float64Array(this.module.memory.buffer, this.module.report() >>> 0, 5);
    return { faces, gain, noise, recentTime, shed };
  }

  /** Room for a frame. Ask again after `process`, which can move the memory. */
  pixels(bytes: number): Uint8Array {
    const start = this.module.reserve(bytes) >>> 0;
    if (!start) throw new Error(`out of memory for a frame of ${bytes} bytes`);
    return new Uint8Array(this.module.memory.buffer, start, bytes);
  }

  /** Works in place on `pixels`. */
  process(picture: Picture): void {
    const layout = LAYOUTS[picture.format];
    if (layout === undefined) throw new Error(`${picture.format} is not a format that it takes`);

    const [kr, kb] = MATRICES[picture.matrix ?? ""] ?? [0, 0];
    const elapsed = (picture.timestamp - this.lastTimestamp) / 1e6;
    this.lastTimestamp = picture.timestamp;
    this.check(this.module.describe(
      layout, picture.width, picture.height, picture.fullRange ?? false,
      kr, kb, picture.turns ?? 0, picture.pixelAspect ?? 1,
    ));
    // A fourth plane is alpha, which stays as it is.
    picture.planes.slice(0, 3).forEach(({ offset, stride }, plane) => {
      this.module.place(plane, offset, stride);
    });
    // The module takes 0 for a usual frame's time.
    this.check(this.module.process(elapsed >= -MOST_JITTER && elapsed < LONGEST_GAP ? Math.max(elapsed, 0) : -1));
  }

  private check(message: number): void {
    if (!message) return;
    const bytes = new Uint8Array(this.module.memory.buffer, message);
    throw new Error(new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0))));
  }
}
