import { ONE } from "../../actuarial/fixed.js";
import type { ByAge } from "../../actuarial/projection.js";
import { type BySex, bySex, forSex, type Sex, sexesOf } from "../../model/manifest.js";
import type { ColumnContent } from "../../readers/rates/candidate.js";
import type { AgeColumn } from "../../readers/rates/column.js";
import { CONTENT_NAMES } from "../../readers/rates/content.js";
import { InputError } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { keptColumns, namedBySex } from "../carried.js";
import { type Context, type DescriptorStep, pick, refuse } from "../context.js";
import type { SourceFiles } from "../descriptor.js";
import { describeSource, filesOf } from "../sources.js";
import { after, byAgeOf, placesIn } from "../table.js";

type Part = "incidence" | "mortality" | "reactivation";
const HOLDS: Record<Part, ColumnContent> = { incidence: "incidence", mortality: "q", reactivation: "recovery" };

/** Incidence, mortality and reactivation are all plain rates, so a file in the wrong place could go unnoticed. */
function warnOfMixUps(context: Context, parts: Record<Part, BySex<AgeColumn>[]>): void {
  const columnsOf = (part: Part): AgeColumn[] => parts[part].flatMap((columns) => Object.values(columns));
  for (const part of Object.keys(HOLDS) as Part[]) {
    const found = columnsOf(part).flatMap((column) => column.found?.quantity ?? []);
    const other = found.find(({ value }) => value !== "q" && value !== HOLDS[part]);
    if (other)
      context.warn(
        `${context.placeOf("disability", part)}: these are ${CONTENT_NAMES[other.value]}, since ${other.reason}. Check this source.`,
      );
  }
  const figuresOf = (part: Part): string =>
    columnsOf(part)
      .map(({ values }) => values)
      .join(";");
  if (figuresOf("mortality") === figuresOf("reactivation")) {
    const remedy = 'Where both stand in one sheet, give each source the words of its group\'s head as "column"';
    context.warn(`${context.placeOf("disability")}: mortality and reactivation have the same figures. ${remedy}.`);
  }
}

export const readDisability: DescriptorStep = async (table, context) => {
  const given = context.descriptor.disability;
  if (!given) return table;
  if (table.mortality) refuse(context, "disability", 'a life table cannot have this too. Drop "base" or "from".');
  const incidence = await context.read(given.incidence, "rate");
  const sexes = sexesOf(incidence);
  const first = forSex(incidence, at(sexes, 0));
  const { firstAge, values } = first;
  // The incidence may close with 1 at the age after the last one of the select tables.
  const lastAge = firstAge + values.length - (byAgeOf(first).at(-1) === ONE ? 2 : 1);

  const ratesFrom = (columns: BySex<AgeColumn>, sex: Sex, from: number, mayClose: boolean = false): ByAge => {
    const column = pick(context, "disability", columns, sex);
    const rates = byAgeOf(column);
    const closes = mayClose && rates.indexOf(ONE) === lastAge + 1 && rates.length === lastAge + 2;
    if (column.firstAge <= from && (closes || (rates.length === lastAge + 1 && !rates.includes(ONE)))) return rates;
    const ages = `${column.firstAge}-${rates.length - 1}`;
    throw new InputError(
      column.end,
      `a column has the ages ${ages}, but rates below 1 are needed for ${from}-${lastAge}. Mend it.`,
    );
  };
  const readYears = async (source: SourceFiles): Promise<BySex<AgeColumn>[]> => {
    const years: BySex<AgeColumn>[] = [];
    for (const column of given.years) {
      const files = filesOf(source).map((file) => ({ ...file, group: file.column, column }));
      years.push(await context.read(files, "rate"));
    }
    context.kept.set(source, keptColumns(years.flatMap((columns, k) => namedBySex(columns, `_year${k + 1}`))));
    return years;
  };
  const mortality = await readYears(given.mortality);
  const reactivation = await readYears(given.reactivation);
  warnOfMixUps(context, { incidence: [incidence], mortality, reactivation });
  const secondOrders: Record<string, BySex<ByAge>> = {};
  const read = [incidence, ...mortality, ...reactivation];
  for (const [name, source] of Object.entries(given.secondOrders ?? {})) {
    const columns = await context.read(source, "rate");
    read.push(columns);
    secondOrders[name] = bySex(sexes, (sex) => ratesFrom(columns, sex, firstAge, true));
  }
  const disability = bySex(sexes, (sex) => ({
    incidence: ratesFrom(incidence, sex, firstAge, true),
    mortality: mortality.map((year, k) => ratesFrom(year, sex, firstAge + k)),
    reactivation: reactivation.map((year, k) => ratesFrom(year, sex, firstAge + k)),
  }));
  const open = sexes.find((sex) => forSex(disability, sex).incidence.at(-1) !== ONE);
  if (open)
    throw new InputError(
      forSex(incidence, open).end,
      `the incidence does not close. Add age ${lastAge + 1} with the rate 1.`,
    );
  const line = `incidence from ${describeSource(given.incidence)}, mortality from ${describeSource(given.mortality)}, reactivation from ${describeSource(given.reactivation)}`;
  return after(table, line, { disability, secondOrders, firstAge, sourcePlaces: placesIn(...read) });
};
