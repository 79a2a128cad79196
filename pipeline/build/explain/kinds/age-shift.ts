// Traces the Grundtafel and the age shifts to the print, or through the recipe of DAV 2004 R, section 5.
import {
  ageShifts,
  grundtafelOf,
  monotoneShifts,
  onMonotoneBase,
  type ShiftMatch,
} from "../../../actuarial/age-shift.js";
import { type Fixed, ONE, whole } from "../../../actuarial/fixed.js";
import { mapProjections, monotone } from "../../../actuarial/projection.js";
import { interestRate } from "../../../model/limits.js";
import { forSex } from "../../../model/manifest.js";
import { at } from "../../../util/lists.js";
import { follow } from "../follow.js";
import { finalTable, type History } from "../history.js";
import { baseIn, baseRate } from "../keys/base.js";
import { type MixturePart, traceRate, wholeTable } from "../projection.js";
import { figures, joined, marked, shown, type Workings } from "../sheet.js";
import type { Tracer } from "./tracer.js";

/** The monotone base at an age is the least aggregate base rate from that age on. */
function monotoneBase(sheet: Workings, history: History, age: number, { sex, marks }: MixturePart): Fixed {
  const base = baseIn(finalTable(history), sex, "A");
  const least = at(monotone(base), age);
  const row = base.indexOf(least, age);
  follow(sheet, history, baseRate("A", sex), { sex, row, marks });
  const what = `The base is made monotone: age ${age} takes the least rate of any age from there on, that of age ${row}.`;
  return sheet.put({ what, symbol: marked("q0", marks) }, least);
}

export const traceGrundtafel: Tracer = async ({ sheet, historyOf, info, sex, age }) => {
  const history = await historyOf(info.id);
  const { after: table, descriptor, cite } = at(history, history.length - 1);
  const { printed, recipe } = table.ageShift ?? {};
  if (!recipe) {
    const rate = printed?.grundtafel[sex]?.[age];
    if (rate === undefined) return sheet.put({ what: "Past its closing age a sex has the rate 1.", symbol: "GT" }, ONE);
    const source = cite(descriptor.printedAgeShift?.grundtafel ?? [], sex);
    return sheet.put({ what: `${info.id}: the Grundtafel for ${sex} at age ${age}.`, symbol: "GT", source }, rate);
  }
  const { referenceCohort: cohort } = recipe;
  const mortality = onMonotoneBase(forSex(table.mortality ?? {}, sex));
  const baseYear = info.baseYear ?? 0;
  const isEarly = cohort + age < baseYear;
  const rate = traceRate(
    { sheet, history, cohort, age, phase: "A", base: (part) => monotoneBase(sheet, history, age, part) },
    isEarly ? mapProjections(mortality, ({ base }) => ({ base })) : mortality,
    wholeTable(sex),
  );
  const early = ` The year ${cohort + age} lies before the base year ${baseYear}, so no trend acts.`;
  const what = `The Grundtafel is the reference cohort ${cohort} on the monotone base.${isEarly ? early : ""}`;
  return sheet.put(
    { what, symbol: "GT", figures: figures`${rate}` },
    grundtafelOf(mortality, cohort, baseYear)[age] ?? ONE,
  );
};

function putMatch(sheet: Workings, { cohort, age, shiftedAge, annuity, atShiftedAge, atNextAge }: ShiftMatch): void {
  const grundtafel = `${shown(atShiftedAge)} at age ${shiftedAge}, and only ${shown(atNextAge)} at ${shiftedAge + 1}`;
  sheet.put(
    {
      what: `In ${cohort + age} the cohort has ä(${age}) = ${shown(annuity)}. The Grundtafel has ${grundtafel}.`,
      symbol: `h(${cohort}, ${age})`,
      figures: figures`${shiftedAge} − ${age}`,
    },
    whole(shiftedAge - age),
  );
}

/** Explains how the shifts are made monotone. `raw` holds them before that, starting with the cohort `first`. */
function putMonotone(sheet: Workings, raw: number[], first: number, row: number): Fixed {
  const peak = raw.indexOf(Math.max(...raw));
  const [pick, from, to] = row <= peak ? ["max", 0, raw.length - 1] : ["min", peak, row];
  const rule = row <= peak ? "Those up to it take that shift" : "Later ones take the least shift since then";
  return sheet.put(
    {
      what: `The shifts must not rise with the year of birth. ${first + peak} is the first cohort with the largest. ${rule}.`,
      symbol: "h",
      formula: `${pick}(h(${first + from}), …, h(${first + to}))`,
      figures: `${pick}(${raw.slice(from, to + 1).join(", ")})`,
    },
    whole(at(monotoneShifts(raw), row)),
  );
}

export const traceAgeShift: Tracer = async ({ sheet, historyOf, info, sex, row, index }) => {
  const history = await historyOf(info.id);
  const { after: table, descriptor, cite } = at(history, history.length - 1);
  const born = index.birth_year ?? 0;
  if (!table.ageShift?.recipe) {
    const source = cite(descriptor.printedAgeShift?.shifts ?? [], sex);
    const shift = at(table.ageShift?.printed?.shifts[sex] ?? [], row);
    return sheet.put({ what: `${info.id}: the shift for ${sex} born in ${born}.`, symbol: "h", source }, whole(shift));
  }
  const { recipe, cohorts } = table.ageShift;
  const mortality = onMonotoneBase(forSex(table.mortality ?? {}, sex));
  const matches: ShiftMatch[] = [];
  const raw = ageShifts(
    mortality,
    grundtafelOf(mortality, recipe.referenceCohort, info.baseYear ?? 0),
    { ...recipe, cohorts, interest: interestRate(recipe.interest), rounding: "up" },
    info.firstAge,
    (match) => match.cohort === born && matches.push(match),
  );
  sheet.notes.add(
    `Each year's h is the largest whole number with ä(Grundtafel, x + h) ≥ ä(cohort, x). Both annuities are at ${recipe.interest} %, on unrounded rates from the monotone base. To see such a rate, explain one in grundtafel.csv.`,
  );
  for (const match of matches) putMatch(sheet, match);
  const yearly = matches.map(({ age, shiftedAge }) => shiftedAge - age);
  const line =
    born < recipe.meanFrom
      ? { what: `Cohorts before ${recipe.meanFrom} take the smallest shift.`, figures: `min(${yearly.join(", ")})` }
      : {
          what: `Cohorts from ${recipe.meanFrom} on take the mean, rounded up.`,
          figures: `ceil((${joined(yearly, " + ")}) / ${yearly.length})`,
        };
  sheet.put({ ...line, symbol: `h(${born})` }, whole(at(raw, row)));
  return putMonotone(sheet, raw, cohorts.from, row);
};
