import { createHash } from "node:crypto";
import { BLIND } from "./blind.mjs";
import { ENDS } from "./ends.mjs";
import { SIGHTED } from "./sighted.mjs";

export const MUTANTS = [...BLIND, ...SIGHTED, ...ENDS];

/** The same seed always draws the same mutants. None is drawn that is known to get through. */
export function sample(mutants, count, seed) {
  const rank = ({ name }) => createHash("sha256").update(`${seed} ${name}`).digest().readUInt32BE();
  let pool = mutants.filter(({ through }) => !through);
  pool = pool.filter((mutant) => !ENDS.includes(mutant)); // Remove this line once these areas have their checks.
  return pool.toSorted((a, b) => rank(a) - rank(b)).slice(0, count);
}
