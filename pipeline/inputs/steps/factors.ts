import { type Fixed, fixed, format, mul, ONE, round } from "../../actuarial/fixed.js";
import { fluctuationMargin, marginFactor, normalQuantile } from "../../actuarial/margins.js";
import { type ByAge, mapBases, mapProjections } from "../../actuarial/projection.js";
import { type BySex, bySex, forSex, type Sex } from "../../model/manifest.js";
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

export const applyMargin: DescriptorStep = async (table, context) => {
  const { margin } = context.descriptor;
  if (!margin) return table;
  const sexes = sexesIn(table);
  const portfolio = await context.read(margin.portfolio, "count", sexes.length === 1 ? sexes : undefined);
  const fluctuation = bySex(sexes, (sex) => {
    const counts = pick(context, "margin", portfolio, sex);
    const lives = byAgeOf(counts);
    const rates = baseOrIncidence(table, sex);
    const outside = lives.findIndex((l, x) => l > 0n && (x < table.firstAge || x >= rates.length));
    if (outside >= 0)
      throw new InputError(counts.end, `there are lives at age ${outside}, outside the table. Remove them.`);
    return withErrorPlace(context.placeOf("margin"), () =>
      fluctuationMargin(rates, lives.slice(0, rates.length), normalQuantile(fixed(margin.confidence))),
    );
  });
  if (margin.direction === "down" && Object.values(fluctuation).some((s) => s >= ONE)) {
    refuse(context, "margin", "the portfolio is so small that the margin reaches 100 %. Use a larger one.");
  }
  const shown = showPerSex(bySex(sexes, (sex) => format(forSex(fluctuation, sex), 7)));
  const line = `margin ${margin.direction}: s = ${shown} at confidence ${margin.confidence} on ${describeSource(margin.portfolio)}, and ${margin.error} for error`;
  return changeBase(table, context, "margin", line, (q, sex) =>
    mul(q, marginFactor(forSex(fluctuation, sex), fixed(margin.error), margin.direction)),
  );
};

export const roundBase: DescriptorStep = (table, context) => {
  const { basePlaces } = context.descriptor;
  if (basePlaces === undefined) return table;
  return changeBase(table, context, "basePlaces", `base rounded to ${basePlaces} places`, (q) => round(q, basePlaces));
};
