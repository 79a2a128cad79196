import { fixed, mix } from "../../actuarial/fixed.js";
import { type ByAge, mixRates } from "../../actuarial/projection.js";
import { type BySex, forSex } from "../../model/manifest.js";
import { at } from "../../util/lists.js";
import { type DescriptorStep, refuse } from "../context.js";
import { after, projectionsIn, sexesIn } from "../table.js";

export const makeUnisex: DescriptorStep = (table, context) => {
  const { unisex } = context.descriptor;
  if (!unisex) return table;
  if (sexesIn(table).join() !== "male,female")
    refuse(context, "unisex", "this needs a table for men and for women. Start from one.");
  const { entryAge } = unisex;
  const weight = fixed(unisex.maleShare);
  const both = <T, U>(values: BySex<T>, join: (male: T, female: T) => U): BySex<U> => ({
    unisex: join(forSex(values, "male"), forSex(values, "female")),
  });
  const mixed = (male: ByAge, female: ByAge): ByAge => mixRates(male, female, weight);
  const mixedYears = (male: readonly ByAge[], female: readonly ByAge[]): ByAge[] =>
    male.map((year, k) => mixed(year, at(female, k)));

  const { mortality, selection, disability, secondOrders, extrapolatedFrom } = table;
  if (entryAge !== undefined) {
    if (!mortality) refuse(context, "unisex", 'a disability table takes only a fixed mix. Drop "entryAge".');
    const lastAge = Math.min(...projectionsIn(table).map(({ base }) => base.length - 1));
    if (entryAge < table.firstAge || entryAge > lastAge) {
      refuse(
        context,
        "unisex",
        `the entry age ${entryAge} is outside the table. Choose one from ${table.firstAge} to ${lastAge}.`,
      );
    }
  }
  const how = entryAge === undefined ? "at every age" : `up to age ${entryAge}, then following the survivors`;
  const factors = selection ? "; selection factors mixed with that share" : "";
  return after(table, `unisex, men's share ${unisex.maleShare} ${how}${factors}`, {
    derived: true,
    maleShare: weight,
    mortality: mortality && both(mortality, (male, female) => ({ parts: [male, female] as const, weight, entryAge })),
    extrapolatedFrom: extrapolatedFrom && both(extrapolatedFrom, Math.min),
    selection: selection && {
      places: Math.max(selection.places, 10),
      rows: selection.rows.map((row) => ({
        ...row,
        factors: both(row.factors, (male, female) => mix(male, female, weight)),
      })),
    },
    disability:
      disability &&
      both(disability, (male, female) => ({
        incidence: mixed(male.incidence, female.incidence),
        mortality: mixedYears(male.mortality, female.mortality),
        reactivation: mixedYears(male.reactivation, female.reactivation),
      })),
    secondOrders:
      secondOrders &&
      Object.fromEntries(Object.entries(secondOrders).map(([name, rates]) => [name, both(rates, mixed)])),
  });
};
