import type { Wording } from "../language.js";

export const PLOT_WORDS = {} satisfies Record<string, Wording>;
