import type { Wording } from "../language.js";

export const RELEASE_WORDS = {} satisfies Record<string, Wording>;
