// The findings say what the reader took a column for, and why.
import type { Sex } from "../../model/manifest.js";
import { quote } from "../../util/errors.js";
import { isOpenGroup, type RateUnit } from "../formats/words.js";
import type { AgeKind, Candidate, ColumnContent, ReaderFinding } from "./candidate.js";

export interface ColumnFindings {
  /** The quantity is the file's own, before any conversion. */
  quantity: ReaderFinding<ColumnContent>;
  sex: ReaderFinding<Sex | "blend" | "unknown">;
  ages: ReaderFinding<AgeKind>;
  /** The unit is given only where one was applied to the whole column. */
  unit?: ReaderFinding<RateUnit>;
}

export function sexFinding({ sex, sexReason, blend }: Candidate): ColumnFindings["sex"] {
  if (blend && sex === "unisex") return { value: "blend", reason: `the file says ${quote(blend)}` };
  if (!sex) return { value: "unknown", reason: "the file does not say" };
  return { value: sex, reason: sexReason ?? "its rows are marked so" };
}

export function ageFinding({ ages, entryAge }: Candidate, lastAge: string): ColumnFindings["ages"] {
  if (ages) return ages;
  const life = entryAge === undefined ? "each row is one year of age" : `they follow a life selected at ${entryAge}`;
  const reason = isOpenGroup(lastAge) ? `${life}, up to the open group ${quote(lastAge)}` : life;
  return { value: "attained", reason };
}
