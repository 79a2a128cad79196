import { createHash } from "node:crypto";
import { BLIND } from "./blind.mjs";
import { ENDS } from "./ends.mjs";
import { SIGHTED } from "./sighted.mjs";

export const MUTANTS = [...BLIND, ...SIGHTED, ...ENDS];

/** The same seed always draws the same mutants. None is drawn that is known to get through. */
export function sample(mutants, count, seed) {
  const rank = ({ name }) => createHash("sha256").update(`${seed} ${name}`).digest().readUInt32BE();
  const pool = mutants.filter(({ through }) => !through);
  return pool.toSorted((a, b) => rank(a) - rank(b)).slice(0, count);
}
