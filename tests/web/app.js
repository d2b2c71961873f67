// SPDX-License-Identifier: LGPL-2.1-or-later
// The least of an app, for other bundlers to build.

import { createEnhancer } from "bilateralo1";

createEnhancer().then(({ error }) => (window.outcome = error ? error.message : "it works"));
