import { ONE } from "../../actuarial/fixed.js";
import { interestName, LIMITS, yearSpan } from "../../model/limits.js";
import { bySex } from "../../model/manifest.js";
import { InputError, quote } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { csvOfRows } from "../carried.js";
import { type DescriptorStep, pick, refuse } from "../context.js";
import { describeSource, locate, readKeyed } from "../sources.js";
import { after, placesIn, projectionsIn, sexesIn } from "../table.js";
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
  const header = ["birth_year", ...sexes];
  const rows = await readKeyed(context.sources, locate(context.folder, given.shifts.file), header);
  const written = rows.map(({ cells }) => header.map((name) => Number(cells[name])));
  context.kept.set(given.shifts, csvOfRows([header, ...written]));
  const { from } = yearSpan(at(rows, 0).cells.birth_year ?? "", at(rows, 0).place);
  const shifts = bySex(sexes, (sex) =>
    rows.map(({ place, cells }, n) => {
      if (cells.birth_year !== String(from + n))
        throw new InputError(place, `birth year ${from + n} must come next. Give each year one row.`);
      const shift = cells[sex] ?? "";
      if (!/^[+-]?\d{1,2}$/.test(shift))
        throw new InputError(place, `${quote(shift)} is not a shift in whole years. Correct it.`);
      return Number(shift);
    }),
  );
  const cohorts = { from, to: from + rows.length - 1 };
  const line = `Grundtafel from ${describeSource(given.grundtafel)}, age shifts from ${describeSource(given.shifts)}`;
  const places = Math.min(LIMITS.places, placesIn(columns));
  return after(table, line, {
    ageShift: { printed: { cohorts, grundtafel, shifts }, cohorts, places, place: context.placeOf("printedAgeShift") },
  });
};
