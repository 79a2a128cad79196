// "baseByYear": the rates of each calendar year. The last year is the base, from which a trend goes on.
import { ONE } from "../../actuarial/fixed.js";
import { mapProjections, type Projection } from "../../actuarial/projection.js";
import { yearSpan } from "../../model/limits.js";
import { bySex, forSex, sexesOf } from "../../model/manifest.js";
import { InputError } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { type DescriptorStep, pick, refuse } from "../context.js";
import { describeSource } from "../sources.js";
import { after, projectionsIn, type Table } from "../table.js";
import { changesByNewBase, columnRatesOf, warnOfLostSelectBase } from "./base.js";

export const goesByYear = (table: Table): boolean => projectionsIn(table).some(({ earlier }) => earlier);

export const readBaseByYear: DescriptorStep = async (table, context) => {
  const { baseByYear: given, base } = context.descriptor;
  if (!given) return table;
  if (base) refuse(context, "baseByYear", 'a table has one base. Drop this or "base".');
  if (table.disability) refuse(context, "baseByYear", 'a disability table has no base. Use "disability".');
  const { firstYear, years } = await context.readByYear(given.rates, "mortality", {
    years: given.years === undefined ? undefined : yearSpan(given.years, context.placeOf("baseByYear", "years")),
    lastAge: given.lastAge,
  });
  const lastYear = firstYear + years.length - 1;
  const converted = years.flatMap((year) => Object.values(year)).find(({ original }) => original);
  if (converted) throw new InputError(converted.end, "only q is read by age and year. Convert the figures first.");

  const mortality = bySex(sexesOf(at(years, 0)), (sex) => {
    const all = years.map((year) => columnRatesOf(forSex(year, sex)));
    const closings = all.map((rates) => rates.indexOf(ONE));
    const odd = closings.findIndex((age) => age !== closings[0]);
    if (odd >= 0) {
      const age = Math.min(...closings.filter((each) => each >= 0));
      const problem = `${firstYear + closings.indexOf(age)} has the rate 1 for ${sex} at age ${age}, but not every year has`;
      throw new InputError(forSex(at(years, odd), sex).end, `${problem}. End all years before it with "lastAge".`);
    }
    const rates: Projection = { base: at(all, all.length - 1), earlier: { firstYear, years: all.slice(0, -1) } };
    if (!table.mortality) return rates;
    return mapProjections(pick(context, "from", table.mortality, sex), ({ trend }) => ({
      ...rates,
      trend: trend && { ...trend, baseYear: lastYear },
    }));
  });
  warnOfLostSelectBase(table, context, "baseByYear");
  const ages = given.lastAge === undefined ? "" : ` up to age ${given.lastAge}`;
  const line = `rates of each year from ${firstYear} to ${lastYear}${ages}: ${describeSource(given.rates)}`;
  return after(table, line, { ...changesByNewBase(...years), mortality });
};
