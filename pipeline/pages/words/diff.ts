import type { Wording } from "../language.js";

export const DIFF_WORDS = {} satisfies Record<string, Wording>;
