import { type Fixed, fixed, format, mul, ONE, round } from "../../actuarial/fixed.js";
import { fluctuationMargin, marginFactor, normalQuantile } from "../../actuarial/margins.js";
import { type ByAge, mapBases, mapProjections } from "../../actuarial/projection.js";
import { type BySex, bySex, forSex, type Sex } from "../../model/manifest.js";
import type { AgeColumn } from "../../readers/rates/column.js";
import { InputError, withErrorPlace } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { type Context, type DescriptorStep, perSex, pick, refuse } from "../context.js";
import type { Descriptor } from "../descriptor.js";
import { describeSource } from "../sources.js";
import { after, baseOrIncidence, byAgeOf, sexesIn, showPerSex, type Table } from "../table.js";
import { closedAtFirstOne, withCapNoted } from "./cap.js";

/** The table with its bases, or its incidence, changed age by age. The closing 1 stays. */
function changeBase(
  table: Table,
  context: Context,
  key: keyof Descriptor,
  line: string,
  change: (q: Fixed, sex: Sex, age: number) => Fixed,
): Table {
  const apply = (rates: ByAge, sex: Sex): ByAge =>
    rates.map((q, x) => {
      if (q === ONE || x < table.firstAge) return q;
      const changed = change(q, sex, x);
      if (changed >= 0n && changed < ONE) return changed;
      if (changed >= ONE && context.descriptor.cap) return ONE;
      const problem = `this makes the rate for ${sex} at age ${x} ${format(changed, 6)}, outside [0, 1)`;
      const cap =
        changed >= ONE && table.mortality ? 'Add "cap": true to cap it at 1 and end the table there. Or use' : "Use";
      return refuse(context, key, `${problem}. ${cap} "factorByAge", with a factor nearer to 1 at that age.`);
    });
  const sexes = sexesIn(table);
  const { mortality, disability } = table;
  const changed = after(table, line, {
    derived: true,
    mortality:
      mortality &&
      bySex(sexes, (sex) =>
        mapProjections(forSex(mortality, sex), (p) => closedAtFirstOne(mapBases(p, (rates) => apply(rates, sex)))),
      ),
    disability:
      disability &&
      bySex(sexes, (sex) => ({ ...forSex(disability, sex), incidence: apply(forSex(disability, sex).incidence, sex) })),
  });
  return withCapNoted(table, changed, key);
}

export const applyFactor: DescriptorStep = (table, context) => {
  const { factor } = context.descriptor;
  if (factor === undefined) return table;
  return changeBase(table, context, "factor", `base × ${showPerSex(factor)}`, (q, sex) =>
    mul(q, fixed(perSex(context, "factor", factor, sex))),
  );
};

export const applyFactorByAge: DescriptorStep = async (table, context) => {
  const { factorByAge } = context.descriptor;
  if (!factorByAge) return table;
  const missing = (x: number, found: number): never =>
    refuse(
      context,
      "factorByAge",
      `there are ${found} factors for age ${x}. Give each age of the table exactly one, 1 if it is to stay.`,
    );
  if (Array.isArray(factorByAge)) {
    const shown = factorByAge.map((band) => {
      const bySexes = bySex(sexesIn(table), (sex) => band[sex] ?? band.factor);
      const isUniform = band.factor !== undefined && Object.values(bySexes).every((factor) => factor === band.factor);
      return `${isUniform ? band.factor : showPerSex(bySexes as BySex<string>)} at ${band.fromAge}-${band.toAge}`;
    });
    return changeBase(table, context, "factorByAge", `base × ${shown.join("; ")}`, (q, sex, x) => {
      const bands = factorByAge.filter(({ fromAge, toAge }) => fromAge <= x && x <= toAge);
      const band = bands.length === 1 ? at(bands, 0) : missing(x, bands.length);
      return mul(q, fixed(band[sex] ?? band.factor ?? pick(context, "factorByAge", band, sex)));
    });
  }
  const columns = await context.read(factorByAge, "factor", sexesIn(table));
  const line = `base × the factors in ${describeSource(factorByAge)}`;
  return changeBase(table, context, "factorByAge", line, (q, sex, x) => {
    const { firstAge, values } = pick(context, "factorByAge", columns, sex);
    return mul(q, fixed(values[x - firstAge] ?? missing(x, 0)));
  });
};

/** A portfolio's figures by age, at the ages at which the table has a rate. */
export const atAgesOf = (table: Table, sex: Sex, column: AgeColumn): ByAge =>
  byAgeOf(column)
    .slice(0, baseOrIncidence(table, sex).length)
    .map((figure, x) => (x < table.firstAge ? 0n : figure));

export const applyMargin: DescriptorStep = async (table, context) => {
  const { margin } = context.descriptor;
  if (!margin) return table;
  const sexes = sexesIn(table);
  const study = await context.readStudy(margin, sexes);
  if (!study && (margin.weight === "amount" || margin.years !== undefined))
    refuse(
      context,
      "margin",
      `"weight" and "years" need a study's cells.csv as the portfolio, with no key beside "file". Name that, or drop them.`,
    );
  const portfolio =
    study?.sums ?? (await context.read(margin.portfolio, "count", sexes.length === 1 ? sexes : undefined));
  const fluctuation = bySex(sexes, (sex) => {
    const counts = pick(context, "margin", portfolio, sex);
    const lives = atAgesOf(table, sex, counts);
    const outside = byAgeOf(counts).flatMap((l, x) => (l > 0n && l !== lives[x] ? x : []));
    if (outside.length > 0 && !study)
      throw new InputError(counts.end, `there are lives at age ${outside[0]}, outside the table. Remove them.`);
    if (outside.length > 0)
      context.warn(
        `${context.placeOf("margin")}: the margin leaves out the cells for ${sex} at age ${outside.join(", ")}, outside the table.`,
      );
    const squares = study?.squares && atAgesOf(table, sex, forSex(study.squares, sex));
    return withErrorPlace(context.placeOf("margin"), () =>
      fluctuationMargin(
        baseOrIncidence(table, sex),
        lives,
        normalQuantile(fixed(margin.confidence)),
        squares,
        study?.years,
      ),
    );
  });
  if (Object.values(fluctuation).some((s) => s >= ONE)) {
    const problem = "the portfolio is so small that the margin reaches 100 %. Use a larger one.";
    // Stored descriptors may have such a margin up on a table of lives, and must still load.
    if (margin.direction === "down" || study) refuse(context, "margin", problem);
    context.warn(`${context.placeOf("margin")}: ${problem}`);
  }
  const summed = study ? ` by ${study.squares ? "amounts" : "lives"}, per year of ${study.years}` : "";
  const shown = showPerSex(bySex(sexes, (sex) => format(forSex(fluctuation, sex), 7)));
  const line = `margin ${margin.direction}: s = ${shown} at confidence ${margin.confidence} on ${describeSource(margin.portfolio)}${summed}, and ${margin.error} for error`;
  return changeBase(table, context, "margin", line, (q, sex) =>
    mul(q, marginFactor(forSex(fluctuation, sex), fixed(margin.error), margin.direction)),
  );
};

export const roundBase: DescriptorStep = (table, context) => {
  const { basePlaces } = context.descriptor;
  if (basePlaces === undefined) return table;
  return changeBase(table, context, "basePlaces", `base rounded to ${basePlaces} places`, (q) => round(q, basePlaces));
};
