import { basename } from "node:path";
import { ONE } from "../../actuarial/fixed.js";
import { interestName, LIMITS, yearSpan } from "../../model/limits.js";
import { type BySex, bySex, forSex, type Sex } from "../../model/manifest.js";
import { InputError } from "../../util/errors.js";
import { at, groupedBy, range } from "../../util/lists.js";
import { csvOfRows } from "../carried.js";
import { type Context, type DescriptorStep, pick, refuse } from "../context.js";
import { type ShiftRange, shiftRangesOf } from "../shift-ranges.js";
import { describeSource, locate, readGrid } from "../sources.js";
import { type AgeShiftSet, after, placesIn, projectionsIn, sexesIn } from "../table.js";
import { cellsSighted, type Sighting } from "../witness.js";
import { columnRatesOf } from "./base.js";
import { goesByYear } from "./base-by-year.js";

/** DAV 2004 R, 5.2: earlier cohorts take their smallest shift, later ones the mean. */
const MEAN_FROM: number = 1930;

export const planAgeShift: DescriptorStep = (table, context) => {
  const { ageShift, printedAgeShift } = context.descriptor;
  if (!ageShift) return table;
  if (printedAgeShift) refuse(context, "ageShift", 'a table has one age-shift set. Drop this or "printedAgeShift".');
  if (goesByYear(table))
    refuse(
      context,
      "ageShift",
      'the recipe needs one base and a trend, but this table has "baseByYear". Drop this key.',
    );
  const trend = projectionsIn(table)[0]?.trend;
  if (!trend) refuse(context, "ageShift", "only a generation table can have age shifts. Start from one.");
  const place = context.placeOf("ageShift");
  const { referenceCohort, meanFrom = MEAN_FROM, places } = ageShift;
  const interest = interestName(ageShift.interest, place);
  const window = yearSpan(ageShift.window, place);
  if (window.from < trend.baseYear) {
    refuse(context, "ageShift", `the window starts before the base year. Start it in ${trend.baseYear} or later.`);
  }
  const line = `Grundtafel of cohort ${referenceCohort}; age shifts for ${ageShift.cohorts} at ${interest} % over the years ${ageShift.window}`;
  const recipe = { referenceCohort, interest, window, meanFrom };
  return after(table, line, { ageShift: { recipe, cohorts: yearSpan(ageShift.cohorts, place), places, place } });
};

/** The ranges as they were read, so that the second opinion spreads them over the years itself. A list has no `last_year`. */
function csvOfRanges(sexes: readonly Sex[], ranges: BySex<ShiftRange[]>): string {
  const all = sexes.flatMap((sex) => forSex(ranges, sex).map((each) => ({ ...each, sex })));
  const isList = all.every(({ from, to }) => from === to);
  const groups = groupedBy(
    all.sort((a, b) => a.from - b.from || 0),
    ({ from, to }) => `${from} ${to}`,
  );
  const rows = [...groups.values()].map((group) => {
    const { from, to } = at(group, 0);
    const years = (isList ? [from] : [from, to]).map((year) => (Number.isFinite(year) ? year : ""));
    return [...years, ...sexes.map((sex) => group.find((each) => each.sex === sex)?.shift ?? "")];
  });
  return csvOfRows([["birth_year", ...(isList ? [] : ["last_year"]), ...sexes], ...rows]);
}

/** The set has the years that every sex has. An open end reaches to the limit for cohorts. */
async function readShifts(
  context: Context,
  source: { file: string },
  sexes: readonly Sex[],
): Promise<Omit<AgeShiftSet, "grundtafel">> {
  const file = locate(context.folder, source.file);
  const { rows, delimiter } = await readGrid(context.sources, file);
  const read = bySex(sexes, (sex) => shiftRangesOf(file, rows, sex));
  const ranges = bySex(sexes, (sex) => forSex(read, sex).ranges);
  const sightingOf = (sex: Sex): Sighting => {
    const cells = cellsSighted(forSex(ranges, sex).map(({ written }) => written));
    return { column: sex, original: 0, delimiter, heads: forSex(read, sex).heads, unit: "probability", ...cells };
  };
  context.kept.set(source, { csv: csvOfRanges(sexes, ranges), sightings: () => sexes.map(sightingOf) });
  const firsts = Object.values(ranges).map((each) => Math.max(LIMITS.firstCohort, at(each, 0).from));
  const lasts = Object.values(ranges).map((each) => Math.min(LIMITS.lastCohort, at(each, each.length - 1).to));
  const cohorts = { from: Math.max(...firsts), to: Math.min(...lasts) };
  if (cohorts.from > cohorts.to)
    throw new InputError(
      file,
      `no year of ${LIMITS.firstCohort}-${LIMITS.lastCohort} has a shift for every sex. Correct the years.`,
    );
  if (new Set(firsts).size > 1 || new Set(lasts).size > 1)
    context.warn(
      `${basename(file)} has shifts for every sex only for ${cohorts.from}-${cohorts.to}. The other years are left out.`,
    );
  if (sexes.length > 1 && !Object.values(read).some(({ namesSex }) => namesSex))
    context.warn(`${basename(file)} names no sex, so men and women get the same shifts.`);
  const shifts = bySex(sexes, (sex) =>
    forSex(ranges, sex).flatMap(({ from, to, shift }) =>
      range(Math.max(from, cohorts.from), Math.min(to, cohorts.to)).map(() => shift),
    ),
  );
  return { cohorts, shifts };
}

export const readPrintedAgeShift: DescriptorStep = async (table, context) => {
  const given = context.descriptor.printedAgeShift;
  if (!given) return table;
  if (!table.mortality) refuse(context, "printedAgeShift", "a disability table has no age shifts. Drop this key.");
  const sexes = sexesIn(table);
  const columns = await context.read(given.grundtafel, "rate");
  const grundtafel = bySex(sexes, (sex) => {
    const column = pick(context, "printedAgeShift", columns, sex);
    const rates = columnRatesOf(column);
    if (rates.at(-1) === ONE && column.firstAge === table.firstAge) return rates;
    throw new InputError(
      column.end,
      `a Grundtafel starts at its table's first age, ${table.firstAge}, and closes with 1. Mend it.`,
    );
  });
  const { cohorts, shifts } = await readShifts(context, given.shifts, sexes);
  const line = `Grundtafel from ${describeSource(given.grundtafel)}, age shifts from ${describeSource(given.shifts)}`;
  const places = Math.min(LIMITS.places, placesIn(columns));
  return after(table, line, {
    ageShift: { printed: { cohorts, grundtafel, shifts }, cohorts, places, place: context.placeOf("printedAgeShift") },
  });
};
