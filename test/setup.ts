// Runs before each file of tests. The files share a process, so each gets it as the first one did.
import fc from "fast-check";
import { afterAll } from "vitest";
import { clearScratch, useThreads } from "./support.js";

fc.configureGlobal({ seed: 1999 });
useThreads(false);
afterAll(clearScratch);
