import { type BySex, sexesOf } from "../../model/manifest.js";
import { type DescriptorStep, refuse } from "../context.js";
import type { Descriptor } from "../descriptor.js";
import { sexesIn } from "../table.js";

/** Every value that a descriptor may give per sex, with its key. */
function valuesPerSex(descriptor: Descriptor): [keyof Descriptor, unknown][] {
  const { tail, factor, trendLoading } = descriptor;
  const rowsOf = (key: "selection" | "factorByAge"): [keyof Descriptor, unknown][] =>
    [descriptor[key]].flat().map((row) => [key, row]);
  return [
    ["tail", tail?.closingAge],
    ["factor", factor],
    ["trendLoading", trendLoading],
    ...rowsOf("selection"),
    ...rowsOf("factorByAge"),
  ];
}

/**
 * A value for a sex that the table lacks is not used. For a unisex table it may have been meant to change the rates,
 * so it is refused there, unless it repeats the values that are used.
 */
export const checkSurplusSexes: DescriptorStep = (table, context) => {
  const sexes = sexesIn(table);
  const endsUnisex = context.descriptor.unisex !== undefined || sexes.includes("unisex");
  for (const [key, value] of valuesPerSex(context.descriptor)) {
    if (typeof value !== "object") continue;
    const given = value as BySex<string | number> & { factor?: string };
    for (const surplus of sexesOf(given).filter((sex) => !sexes.includes(sex))) {
      if (sexes.every((sex) => Number(given[sex] ?? given.factor) === Number(given[surplus]))) continue;
      const problem = `the value for ${surplus} has no effect, as this key acts on the rates for ${sexes.join(" and ")}. Drop it.`;
      if (endsUnisex) refuse(context, key, problem);
      context.warn(`${context.placeOf(key)}: ${problem}`);
    }
  }
  return table;
};
