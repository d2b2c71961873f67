// SPDX-License-Identifier: LGPL-2.1-or-later
// Everything that the package offers.

export { type Call, enhance, type Options } from "./call.js";
export { createProcessor, type Processor } from "./livekit.js";
export type { Look } from "./look.js";
export { isSupported } from "./support.js";
