// SPDX-License-Identifier: LGPL-2.1-or-later
// Everything that the package offers.

export { type Call, enhance } from "./call.js";
export type { Options } from "./engine.js";
export { createEnhancer, type Enhancer } from "./enhancer.js";
export { createEffect, type Effect } from "./jitsi.js";
export { createProcessor, type Processor } from "./livekit.js";
export type { Look } from "./look.js";
export type { Report } from "./report.js";
export { isSupported } from "./support.js";
