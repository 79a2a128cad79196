#!/usr/bin/env node
// commands/main.ts, as finish-package.ts has joined it with its imports.
await import(new URL("bin/main.js", import.meta.url).href);
