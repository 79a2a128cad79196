import { openTables } from "../../pipeline/index.js";

/** Every shipped table. Files of tests that share a process open them once, and project each cohort once. */
export const tables = await openTables();
