// SPDX-License-Identifier: LGPL-2.1-or-later
/** The worker's source, with the module inside it. `build` writes it. */
declare const source: string;
export default source;
