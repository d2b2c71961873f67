// SPDX-License-Identifier: LGPL-2.1-or-later
// The workers' code, with the module in the engine's. `build` writes payload.js.

declare const scripts: { engine: string; relay: string };
export default scripts;
