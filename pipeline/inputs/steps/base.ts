import { CONVERTED_PLACES, FORMULAS } from "../../actuarial/conversion.js";
import { extrapolateTail, TAIL_SUPPORT } from "../../actuarial/fitting.js";
import { abs, type Fixed, fixed, ONE } from "../../actuarial/fixed.js";
import {
  type ByAge,
  basesOf,
  mapBases,
  mapProjections,
  type Projection,
  projectionsOf,
} from "../../actuarial/projection.js";
import { type BySex, bySex, forSex, type Sex, sexesOf } from "../../model/manifest.js";
import type { AgeColumn } from "../../readers/rates/column.js";
import { InputError, withErrorPlace } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import { type Context, type DescriptorStep, perSex, pick, refuse } from "../context.js";
import type { SourceFiles, Tail } from "../descriptor.js";
import { describeSource } from "../sources.js";
import { after, baseOrIncidence, byAgeOf, placesIn, projectionsIn, sexesIn, showPerSex, type Table } from "../table.js";

/** A column's rates. Ages after the closing 1 may only repeat it, and are dropped. */
export function columnRatesOf(column: AgeColumn): Fixed[] {
  const rates = byAgeOf(column);
  const closing = rates.indexOf(ONE);
  if (closing < 0) return rates;
  if (rates.slice(closing).every((q) => q === ONE)) return rates.slice(0, closing + 1);
  throw new InputError(
    column.end,
    `the rate at age ${closing} is 1, but lower ones follow. End the table at that age.`,
  );
}

/** Closes an open table the way the user chose. Only a last rate of 0 is ever overwritten. */
export function closeRates(
  q: ByAge,
  method: Tail["method"],
  closingAge: number | undefined,
  place: string,
  warn: (message: string) => void,
): ByAge {
  const last = q.length - 1;
  if (at(q, last) === ONE) return q;
  if (at(q, last) === 0n && method === "close" && (closingAge ?? last) === last) {
    warn(`${place}: the rate at the closing age ${last} is 0. It is taken as 1.`);
    return [...q.slice(0, last), ONE];
  }
  const wrong = (problem: string): InputError => new InputError(place, `the table ends at age ${last}${problem}.`);
  if (method === "close") {
    if ((closingAge ?? last + 1) === last + 1) return [...q, ONE];
    throw wrong(` below 1, so it can close only at ${last + 1}, not at ${closingAge}. Check the file, or extrapolate`);
  }
  if (closingAge === undefined || closingAge <= last) throw wrong(". To extrapolate, give a closing age above that");
  if (q.length < TAIL_SUPPORT || q.slice(-TAIL_SUPPORT).includes(0n)) {
    throw wrong(`, and extrapolation needs rates above 0 at its last ${TAIL_SUPPORT} ages. Close it instead`);
  }
  const extended = withErrorPlace(place, () => extrapolateTail(q, closingAge));
  const early = extended.indexOf(ONE);
  if (early === closingAge) return extended;
  throw wrong(
    `, and the cubic through its last ages reaches 1 at age ${early}. Choose a closing age of at most ${early}`,
  );
}

/** For the lineage: ", converted by q = 1 − p (male, female) to 12 places". */
function conversionsIn(columns: BySex<AgeColumn> = {}): string {
  const used = Object.entries(FORMULAS).flatMap(([quantity, formula]) => {
    const sexes = sexesOf(columns).filter((sex) => columns[sex]?.original?.quantity === quantity);
    return sexes.length > 0 ? `${formula} (${sexes.join(", ")})` : [];
  });
  return used.length > 0 ? `, converted by ${used.join(" and ")} to ${CONVERTED_PLACES} places` : "";
}

function commonFirstAge(columns: readonly AgeColumn[]): number {
  const { firstAge } = at(columns, 0);
  const odd = columns.find((column) => column.firstAge !== firstAge);
  if (!odd) return firstAge;
  throw new InputError(
    odd.end,
    `one column starts at age ${odd.firstAge}, another at ${firstAge}. Start all at one age.`,
  );
}

/** What a table takes from the columns of a new base. The parent's tail and adjustments no longer apply. */
export function changesByNewBase(...sources: BySex<AgeColumn>[]): Partial<Table> {
  const columns = sources.flatMap((source) => Object.values(source));
  return {
    firstAge: commonFirstAge(columns),
    sourcePlaces: placesIn(...sources),
    openEnd: columns.find((column) => columnRatesOf(column).at(-1) !== ONE)?.end,
    extrapolatedFrom: undefined,
    derived: false,
  };
}

export function warnOfLostSelectBase(table: Table, context: Context, key: "base" | "baseByYear"): void {
  if (!projectionsIn(table).some((p) => p.selectBase)) return;
  const problem = `the select base of ${context.descriptor.from} is not kept, so "${key}" serves annuities in payment too`;
  const remedy = key === "base" ? ' Add "selectBase" to say which rates serve them.' : "";
  context.warn(`${context.placeOf(key)}: ${problem}.${remedy}`);
}

async function readAggregate(base: SourceFiles, context: Context): Promise<BySex<AgeColumn>> {
  try {
    return await context.read(base, "mortality");
  } catch (error) {
    if (!(error instanceof InputError && /periods\. Choose one with \W*period/.test(error.problem))) throw error;
    const hint = 'For cohorts from all the years, write "baseByYear": {"rates": {"file": …}} in place of "base".';
    throw new InputError(error.place, `${error.problem}\n${hint}`);
  }
}

export const readBase: DescriptorStep = async (table, context) => {
  const { base, selectBase } = context.descriptor;
  if (!base) return selectBase ? refuse(context, "selectBase", 'this goes with "base". Add that.') : table;
  if (table.disability) refuse(context, "base", 'a disability table has no base. Use "disability".');
  const aggregate = await readAggregate(base, context);
  const select = selectBase && (await context.read(selectBase, "mortality"));
  const changes = changesByNewBase(aggregate, select ?? {});
  const mortality = bySex(sexesOf(aggregate), (sex) => {
    const rates: Projection = {
      base: columnRatesOf(forSex(aggregate, sex)),
      selectBase: select && columnRatesOf(pick(context, "selectBase", select, sex)),
    };
    if (rates.selectBase && rates.selectBase.length !== rates.base.length) {
      refuse(context, "selectBase", "it ends at another age than the base. Give both the same ages.");
    }
    if (!table.mortality) return rates;
    return mapProjections(pick(context, "from", table.mortality, sex), ({ trend }) => ({ ...rates, trend }));
  });
  if (!select) warnOfLostSelectBase(table, context, "base");
  const ofSelect = selectBase ? `, select base from ${describeSource(selectBase)}${conversionsIn(select)}` : "";
  const line = `base from ${describeSource(base)}${conversionsIn(aggregate)}${ofSelect}`;
  return after(table, line, { ...changes, mortality });
};

export const closeTail: DescriptorStep = (table, context) => {
  const { tail } = context.descriptor;
  const { mortality: open, openEnd } = table;
  if (!tail) return table;
  const sexes = sexesIn(table);
  if (!open || !openEnd) {
    const closingAge = (sex: Sex): number => baseOrIncidence(table, sex).length - 1;
    const odd = sexes.find(
      (sex) => perSex(context, "tail", tail.closingAge ?? closingAge(sex), sex) !== closingAge(sex),
    );
    return odd ? refuse(context, "tail", `the table already closes, at age ${closingAge(odd)}. Drop this key.`) : table;
  }
  const mortality = bySex(sexes, (sex) => {
    const closingAge = tail.closingAge === undefined ? undefined : perSex(context, "tail", tail.closingAge, sex);
    const close = (q: ByAge): ByAge => closeRates(q, tail.method, closingAge, openEnd, context.warn);
    return mapProjections(forSex(open, sex), (p) => {
      const closed = mapBases(p, close);
      if (!p.earlier || basesOf(closed).every(({ length }) => length === closed.base.length)) return closed;
      const problem = `the last rate for ${sex} is 0 in some years only, so they would close at different ages`;
      return refuse(context, "tail", `${problem}. Lower "lastAge", or give the age after it as "closingAge".`);
    });
  });
  if (tail.method === "close") return after(table, "closed with q = 1", { mortality, openEnd: undefined });
  const extrapolatedFrom = bySex(sexes, (sex) => at(projectionsOf(forSex(open, sex)), 0).base.length);
  const line = `extrapolated from age ${showPerSex(extrapolatedFrom)} with the least-squares cubic through the last ${TAIL_SUPPORT} ages, closed at ${showPerSex(tail.closingAge ?? "")}`;
  return after(table, line, { mortality, openEnd: undefined, extrapolatedFrom });
};

/** Compares a supplied base with the derived one. If they lie far apart it is not official, and stays marked derived. */
export function compareWithDerived(supplied: Table, standIn: Table, within: string, context: Context): Table {
  const bothBases = ({ mortality }: Table, sex: Sex): ByAge[] =>
    mortality?.[sex] ? projectionsOf(mortality[sex]).flatMap(({ base, selectBase = base }) => [base, selectBase]) : [];
  for (const sex of sexesIn(supplied)) {
    for (const [n, rates] of bothBases(supplied, sex).entries()) {
      const age = rates.findIndex((q, x) => abs(q - (bothBases(standIn, sex)[n]?.[x] ?? 0n)) > fixed(within));
      if (age < 0) continue;
      const problem = `the base for ${sex} at age ${age} lies more than ${within} from the derived one, so it is not the official base`;
      context.warn(`${context.placeOf("base")}: ${problem}. The tables on it stay marked as derived.`);
      return after(supplied, problem, { derived: true });
    }
  }
  return supplied;
}
