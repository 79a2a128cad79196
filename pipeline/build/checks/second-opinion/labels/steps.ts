// Each key of a descriptor has the terms of its line in the lineage. A new key needs its entry in TERMS.
import { posix } from "node:path";
import type { BySex, Sex } from "../../../../model/manifest.js";
import type { InputFiles } from "../contract.js";
import { percentOf } from "../given/config.js";
import type { CarriedSource } from "../inputs.js";
import { fluctuationOf, isClosed } from "../rates/base-steps.js";
import { SEXES } from "../rates/carried.js";
import type { Descriptor } from "../rates/descriptor.js";
import { format } from "../rates/real.js";
import { anyPart, lastOf, type Part, sexesIn, type Table } from "../rates/table.js";
import type { Terms } from "./claims.js";

type PerSex = string | number | BySex<string | number>;
type Source = CarriedSource & { quantity?: BySex<string>; byYear?: { from: number; to: number } };

/** The keys whose carried form says more than `readDescriptor` keeps: names of files, and figures as they were written. */
export interface Written extends Record<"base" | "selectBase" | "factorByAge" | "selection", Source> {
  baseByYear: { rates: Source; lastAge?: number };
  disability: Record<"incidence" | "mortality" | "reactivation", Source>;
  tail: { closingAge: PerSex };
  trend: { start: Source; target?: Source };
  factor: PerSex;
  margin: { portfolio: Source };
  trendLoading: PerSex;
  ageShift: Record<"cohorts" | "interest" | "window", string | number>;
  printedAgeShift: Record<"grundtafel" | "shifts", Source>;
}

export interface Stage {
  written: Written;
  own: Descriptor;
  before: Table;
  after: Table;
  files: InputFiles;
}

const perSex = (value: PerSex): Terms =>
  typeof value === "object" ? SEXES.map((sex) => value[sex] !== undefined && [value[sex], sex]) : value;

const eachSex = (table: Table, figure: (sex: Sex) => Terms): Terms => sexesIn(table).map((sex) => [figure(sex), sex]);

const FORMULAS: Record<string, string> = { m: "m/(1 + m/2)", mu: "1 − exp(−μ)", p: "1 − p", l: "1 − l(x+1)/l(x)" };

function source({ originals, quantity }: Source): Terms {
  const files = originals.map(({ name, sheet, period, column, male, female, entryAge }) => [
    posix.basename(name),
    [sheet, period, column, male, female, entryAge] as Terms,
  ]);
  const conversions = Object.entries(FORMULAS).map(([name, formula]) => {
    const sexes = SEXES.filter((sex) => quantity?.[sex] === name);
    return sexes.length > 0 && [formula, sexes];
  });
  return [files, quantity && ["converted", conversions, 12]];
}

const yearsOf = ({ byYear }: Source): Terms => [byYear?.from, byYear?.to];

const isOpen = ({ base, selectBase = base, earlier }: Part): boolean =>
  ![base, selectBase, ...(earlier?.values() ?? [])].every(isClosed);

function tail({ own, written, before }: Stage): Terms {
  if (![...before.parts.values()].some(isOpen)) return false;
  if (own.tail?.method === "close") return "closed q 1";
  const from = eachSex(before, (sex) => lastOf((before.parts.get(sex) ?? anyPart(before)).base) + 1);
  return ["extrapolated", from, "cubic", 10, "closed", perSex(written.tail.closingAge)];
}

function trend({ own, written }: Stage): Terms {
  const { start, target } = written.trend;
  const what = start.byYear ? "scale" : "trend";
  return [what, own.baseYear, source(start), yearsOf(start), target && ["target", source(target)]];
}

function selection({ own: { selection: rows }, written, before }: Stage): Terms {
  if (rows === "none") return "no selection";
  if (!Array.isArray(rows)) return ["selection", source(written.selection)];
  return ["selection", rows.map((row) => [row.firstYear, row.lastYear, sexesIn(before).map((sex) => row[sex])])];
}

function factorByAge({ own: { factorByAge: bands }, written, before }: Stage): Terms {
  if (!Array.isArray(bands)) return ["base ×", source(written.factorByAge)];
  const shown = bands.map((band) => {
    const factorFor = (sex: Sex): Terms => band[sex] ?? band.factor;
    const isCommon = sexesIn(before).every((sex) => factorFor(sex) === band.factor);
    return [isCommon ? band.factor : eachSex(before, factorFor), band.fromAge, band.toAge];
  });
  return ["base ×", shown];
}

function margin({ own: { margin }, written, before, files }: Stage): Terms {
  if (!margin) return false;
  const s = eachSex(before, (sex) => format(fluctuationOf(before, margin, files, sex), 7));
  const { studyYears } = margin.portfolio;
  const summed = studyYears !== undefined && [margin.weight === "amount" ? "amounts" : "lives", studyYears];
  return ["margin", margin.direction, s, margin.confidence, source(written.margin.portfolio), summed, margin.error];
}

/** The keys stand in the order in which they take effect. False means that the key has no line. */
export const TERMS: { [Key in keyof Descriptor]?: (stage: Stage) => Terms } = {
  base: ({ written: { base, selectBase } }) => ["base", source(base), selectBase && ["select", source(selectBase)]],
  baseByYear: ({ written: { baseByYear } }) => {
    const { rates, lastAge } = baseByYear;
    return ["each year", yearsOf(rates), lastAge !== undefined && ["up", lastAge], source(rates)];
  },
  disability: ({ written }) =>
    (["incidence", "mortality", "reactivation"] as const).map((part) => [part, source(written.disability[part])]),
  tail,
  baseYear: ({ own }) => !own.trend && ["base year", own.baseYear],
  trend,
  damping: ({ own: { damping } }) =>
    typeof damping === "object" ? ["damping T1", damping.t1, "T2", damping.t2, damping.from] : "undamped",
  selection,
  factor: ({ written }) => ["base ×", perSex(written.factor)],
  factorByAge,
  margin,
  basePlaces: ({ own }) => ["rounded", own.basePlaces],
  trendLoading: ({ written }) => ["improvement loaded", perSex(written.trendLoading)],
  undampedWeight: ({ own, after }) => ["weight", own.undampedWeight, "undamped", after.weight?.on],
  unisex: ({ own: { unisex }, before }) => [
    ["unisex men", unisex?.maleShare],
    unisex?.entryAge === undefined ? "every age" : ["up", unisex.entryAge, "survivors"],
    before.selection && "selection",
  ],
  ageShift: ({ own, written: { ageShift } }) => [
    ["Grundtafel", own.ageShift?.referenceCohort],
    ["shifts", ageShift.cohorts, percentOf(ageShift.interest), "%", ageShift.window],
  ],
  printedAgeShift: ({ written: { printedAgeShift: set } }) => [
    ["Grundtafel", source(set.grundtafel)],
    ["shifts", source(set.shifts)],
  ],
};

/** The ages at which a step has cut the table short, if it has. A mix has those of its men and of its women. */
export function cappedAt({ before, after }: Stage): Terms {
  const cut = sexesIn(after).flatMap((sex) => {
    const ages = [...after.parts].flatMap(([part, { base }]) =>
      (after.unisex || part === sex) && base.size !== before.parts.get(part)?.base.size ? lastOf(base) : [],
    );
    return ages.length > 0 ? [[...new Set(ages), sex]] : [];
  });
  return cut.length > 0 && ["capped 1", cut];
}
