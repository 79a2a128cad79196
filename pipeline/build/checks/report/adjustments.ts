// Holds the adjustments that a report states against the carried descriptors, with no code of its writer.

import type { Manifest } from "../../../model/manifest.js";
import type { CarriedSource, Chains } from "../second-opinion/inputs.js";

/** A claim's name and its visible text. */
export type ReadClaim = [name: string, text: string];

/** Respell an English number, and an English word, as the page must have them. */
interface Speller {
  number(text: string): string;
  word(text: string): string;
}

type Figures = string | Partial<Record<"male" | "female" | "unisex" | "factor", string>>;

interface Adjusting {
  base?: unknown;
  baseByYear?: unknown;
  disability?: unknown;
  trend?: { target?: unknown };
  factor?: Figures;
  factorByAge?: (Exclude<Figures, string> & { fromAge: number; toAge: number })[] | CarriedSource;
  margin?: { direction: string; confidence: string; error: string; weight?: string; portfolio: CarriedSource };
  trendLoading?: Figures;
  damping?: "none" | { t1: number; t2: number; from?: number };
  undampedWeight?: string;
  unisex?: { maleShare: string; entryAge?: number };
}

/** Moves the point of a share by two places. */
function hundredfold(share: string): string {
  const [whole, fraction = ""] = share.split(".");
  const digits = fraction.padEnd(2, "0");
  return `${Number(whole + digits.slice(0, 2))}.${digits.slice(2)}`.replace(/\.?0*$/, "");
}

const namesOf = ({ originals }: CarriedSource): string =>
  originals.map(({ name }) => name.slice(name.lastIndexOf("/") + 1)).join(", ");

/** Goes down a chain, and drops what each descriptor replaces before it adds what that one chooses. */
function dueOf(chain: readonly Adjusting[], sexes: readonly string[], { number, word }: Speller): string[] {
  let due: { on: string; text: string }[] = [];
  let year: number | undefined;
  const drop = (...parts: string[]): void => {
    due = due.filter(({ on }) => !parts.includes(on));
  };
  const add = (on: string, claims: Record<string, string | number | undefined>): void => {
    for (const [name, text] of Object.entries(claims))
      if (text !== undefined) due.push({ on, text: `${name} ${text}` });
  };
  const percent = (share: string): string => `${number(hundredfold(share))} %`;
  const spelled = (figures: Figures): string => {
    if (typeof figures === "string") return number(figures);
    const bySex = (["male", "female", "unisex"] as const).flatMap((sex) =>
      figures[sex] && sexes.includes(sex) ? `${number(figures[sex])} (${word(sex)})` : [],
    );
    if (!figures.factor) return bySex.join(", ");
    return [...bySex, `${bySex.length > 0 ? word("otherwise") : ""} ${number(figures.factor)}`.trim()].join(", ");
  };
  for (const descriptor of chain) {
    const { trend, factor, factorByAge, margin, trendLoading, damping, undampedWeight, unisex } = descriptor;
    if (descriptor.base || descriptor.baseByYear) drop("base");
    if (descriptor.disability) drop("base", "mix");
    if (trend) drop("trend", "damping");
    if (damping) drop("damping");
    if (undampedWeight || damping === "none" || (trend && !trend.target)) drop("weight");
    if (trend || damping === "none") year = undefined;

    if (factor) add("base", { factor: spelled(factor) });
    if (Array.isArray(factorByAge))
      for (const band of factorByAge) add("base", { factor: spelled(band), ages: `${band.fromAge}–${band.toAge}` });
    else if (factorByAge) add("base", { factors: namesOf(factorByAge) });
    if (margin)
      add("base", {
        margin: word(`${margin.direction}ward margin`),
        confidence: percent(margin.confidence),
        portfolio: namesOf(margin.portfolio),
        weight: margin.portfolio.studyYears ? word(margin.weight === "amount" ? "by amounts" : "by lives") : undefined,
        studyYears: margin.portfolio.studyYears,
        error: percent(margin.error),
      });
    if (trendLoading) add("trend", { trendLoading: spelled(trendLoading) });
    if (damping === "none") add("damping", { damping: word("undamped") });
    else if (damping) {
      year = damping.from ?? year;
      add("damping", { damping: `T1 = ${damping.t1}, T2 = ${damping.t2}`, from: year });
    }
    if (undampedWeight) add("weight", { undampedWeight: percent(undampedWeight) });
    if (unisex) add("mix", { maleShare: percent(unisex.maleShare), entryAge: unisex.entryAge });
  }
  return due.map(({ text }) => text.replace(/\s+/g, " "));
}

export const isOfAdjustments = (name: string): boolean => name === "adjusted" || name.startsWith("chosen ");

/** Wherever a table is named as adjusted, all its adjustments must follow, in their order, and no other. */
export function faultsOfAdjustments(
  claims: readonly ReadClaim[],
  { tables }: Manifest,
  chains: Chains,
  speller: Speller,
): string[] {
  const due = new Map(
    Object.entries(chains).map(([id, chain]) => {
      const sexes = tables.find((table) => table.id === id)?.sexes ?? ["unisex"];
      const used = sexes.includes("unisex") ? ["male", "female", "unisex"] : sexes;
      return [id, dueOf(chain as Adjusting[], used, speller).join("; ")];
    }),
  );
  const stated: { id: string; parts: string[] }[] = [];
  for (const [name, text] of claims.filter(([each]) => isOfAdjustments(each))) {
    if (name === "adjusted" || stated.length === 0) stated.push({ id: text, parts: [] });
    else stated.at(-1)?.parts.push(`${name.slice("chosen ".length)} ${text}`);
  }
  return [
    ...stated
      .filter(({ id, parts }) => parts.join("; ") !== due.get(id))
      .map(({ id, parts }) => `${id} is shown with "${parts.join("; ")}", but it has "${due.get(id) ?? ""}"`),
    ...[...due]
      .filter(([id, text]) => text !== "" && !stated.some((each) => each.id === id))
      .map(([id]) => `the adjustments of ${id} are not shown`),
  ];
}
