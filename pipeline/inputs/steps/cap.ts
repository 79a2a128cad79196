// "cap": a factor may take a rate to 1. Nobody is left after it, so the table ends there.
import { ONE } from "../../actuarial/fixed.js";
import { basesOf, mapBases, type Projection, projectionsOf } from "../../actuarial/projection.js";
import { forSex, type Sex } from "../../model/manifest.js";
import { type DescriptorStep, refuse } from "../context.js";
import { after, sexesIn, type Table } from "../table.js";

const CHANGING = ["factor", "factorByAge", "margin", "basePlaces"] as const;

export const checkCap: DescriptorStep = (table, context) => {
  const { descriptor } = context;
  if (!descriptor.cap) return table;
  if (table.disability) refuse(context, "cap", "only a mortality can end at a rate of 1. Drop this key.");
  if (CHANGING.every((key) => descriptor[key] === undefined))
    refuse(context, "cap", 'this goes with "factor", "factorByAge" or "margin" in the same descriptor. Move it there.');
  return table;
};

/** All bases close at the first age at which any has a rate of 1. */
export function closedAtFirstOne(projection: Projection): Projection {
  const bases = basesOf(projection);
  const age = projection.base.findIndex((_, x) => bases.some((rates) => rates[x] === ONE));
  return age < 0 ? projection : mapBases(projection, (rates) => [...rates.slice(0, age), ONE]);
}

/** The table after `key`, with a note for the report if a rate was capped. */
export function withCapNoted(before: Table, table: Table, key: string): Table {
  if (!table.mortality) return table;
  const lastAges = ({ mortality = {} }: Table, sex: Sex): number[] =>
    projectionsOf(forSex(mortality, sex)).map(({ base }) => base.length - 1);
  const places = sexesIn(table).flatMap((sex) => {
    const cut = lastAges(table, sex).filter((age, n) => age !== lastAges(before, sex)[n]);
    return cut.length > 0 ? `${[...new Set(cut)].join(" and ")} (${sex})` : [];
  });
  if (places.length === 0) return table;
  const line = `capped at 1 at age ${places.join(", ")}`;
  return after(table, line, {
    notes: [...table.notes, `The rates after "${key}" are ${line}. No later age is delivered.`],
  });
}
