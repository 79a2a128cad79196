// What the page needs of the rows, beyond the run's totals. Nothing here keeps a cell or a message of a row.

import { basename } from "node:path";
import type { Basis } from "../../pricing/cells.js";
import { FIELD_NAMES } from "../../pricing/fields.js";
import { isExempt, type Reference } from "../../pricing/reference.js";
import { tidy } from "../../readers/formats/delimited.js";
import type { RowFinding } from "../../readers/persons/findings.js";
import { snakeCase } from "../../readers/persons/header.js";
import { quote } from "../../util/errors.js";
import { cached } from "../../util/lists.js";
import { byText } from "../../util/text.js";
import { figureReader } from "../outcome.js";
import type { Plan } from "../plan.js";
import type { ResultSink } from "../sink.js";
import { amountUnitsOf } from "../sums.js";

interface UsedBasis {
  table: string;
  basis?: Basis;
  interest: string;
  reference?: Reference;
  contracts: number;
}

/** The reserve is in units of its last place. */
interface ReserveBand {
  from: number;
  to: number;
  contracts: number;
  reserve: bigint;
}

export interface Gathered {
  bases: UsedBasis[];
  bands: ReserveBand[];
  /** The rows that were not valued. Their kind is the column at fault, `IN_TARIFFS`, or else empty. */
  faults: Omit<RowFinding, "message">[];
}

/** No column has this name, since heads are trimmed. */
export const IN_TARIFFS: string = " tariffs";
export const LEAST_IN_BAND: number = 3;
const BAND_YEARS: number = 5;
/** The page names this many lines for each cause. The result has them all. */
const MOST_LINES: number = 50;

/** A band of too few contracts would show their ages and reserves, so it joins a neighbour. */
function joined(bands: readonly ReserveBand[]): ReserveBand[] {
  const result: ReserveBand[] = [];
  let left = bands.reduce((all, { contracts }) => all + contracts, 0);
  for (const band of bands) {
    const last = result.at(-1);
    if (last && Math.min(last.contracts, left) < LEAST_IN_BAND) {
      last.to = band.to;
      last.contracts += band.contracts;
      last.reserve += band.reserve;
    } else result.push({ ...band });
    left -= band.contracts;
  }
  return result;
}

/** A row's message starts with the place of its fault: the file of tariffs, a column's head, or a field. */
function causeFinder({ names, tariffs }: Plan): (message: string) => string {
  const file = tariffs && basename(tariffs.table.file);
  const heads = [...names.filter(tidy), ...names.map(tidy).filter(Boolean), ...FIELD_NAMES.map(snakeCase)];
  return (message) => {
    if (file && message.startsWith(file)) return IN_TARIFFS;
    const isAt = (head: string): boolean =>
      message.startsWith(`${head}: `) || message.startsWith(`column ${quote(head)}: `);
    return tidy(heads.find(isAt) ?? "");
  };
}

export function gatherer(plan: Plan): Required<Pick<ResultSink, "rows" | "valued">> & { result(): Gathered } {
  const bases = new Map<string, UsedBasis>();
  const bands = new Map<number, ReserveBand>();
  const faults = new Map<string, Omit<RowFinding, "message">>();
  const causeOf = causeFinder(plan);
  const reserveIn = figureReader(plan, "reserve");
  return {
    valued(row) {
      if (!row.remarks.valuedOn) return;
      const { table, basis, interest, age } = row.remarks.valuedOn;
      const { setting } = row.tariff ?? plan;
      const reference =
        setting.reference && !isExempt(plan.store, table, setting.reference) ? setting.reference : undefined;
      const key = `${table} ${basis} ${interest} ${reference?.table} ${reference?.towards?.table}`;
      cached(bases, key, () => ({ table, basis, interest, reference, contracts: 0 })).contracts++;
      const from = BAND_YEARS * Math.floor(Math.max(age, 0) / BAND_YEARS);
      const band = cached(bands, from, () => ({ from, to: from + BAND_YEARS - 1, contracts: 0, reserve: 0n }));
      band.contracts++;
      band.reserve += amountUnitsOf(reserveIn(row));
    },
    rows(results, given) {
      for (const [r, { line }] of given.entries()) {
        const message = results[r]?.[plan.header.length - 1];
        if (!message) continue;
        const kind = causeOf(String(message));
        const fault = cached(faults, kind, () => ({ kind, rows: 0, lines: [] }));
        if (fault.rows++ < MOST_LINES) fault.lines.push(line);
      }
    },
    result: () => ({
      bases: [...bases].sort(([a], [b]) => byText(a, b)).map(([, used]) => used),
      bands: joined([...bands.values()].sort((a, b) => a.from - b.from)),
      faults: [...faults.values()],
    }),
  };
}
