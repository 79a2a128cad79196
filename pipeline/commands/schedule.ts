// The text of `value --explain`.
import type { ValueExplanation } from "../pricing/schedule/explanation.js";
import type { Schedule, ScheduleYear } from "../pricing/schedule/schedule.js";
import type { FlowPart } from "../pricing/schedule/stream.js";
import { hyphenated } from "./flags.js";
import { aligned } from "./terminal.js";

const FLOWS: Record<FlowPart, [head: string, meaning: string]> = {
  benefit: ["benefit", "an annuity as if paid at the year's start; a sum on death at its end"],
  guaranteed: ["guaranteed", "paid to all who reach the start, and each payment discounted from its own day"],
  withinYear: ["k(m)", "−k(m)·(1 − v·(1 − rate)) of the year's annuity, because it is paid in m parts"],
  arrears: ["arrears", "−1/m·(1 − v·(1 − rate)) of the year's annuity, because each part is paid a period later"],
  lastYear: [
    "last year",
    "the annuity ends within this year: each payment that is due after s years counts v^s·(1 − s·rate)",
  ],
  lumpSum: [
    "lump sum",
    "at the end of the deferral, the tariff's value less this table's, for the share that takes the capital",
  ],
  refund: ["refund", "the premiums paid so far, on death, at the year's end"],
  gamma: ["gamma", "the costs on the benefits"],
  gammaPaying: ["gamma paying", "the running costs of a year with premiums, at its start"],
  gammaFree: ["gamma free", "the running costs of a year without premiums, at its start"],
  premium: ["premium", "as if paid at the year's start, and not rounded unless it was given"],
  premiumWithinYear: ["k(M)", "k(M)·(1 − v·(1 − rate)) of the year's premium, because it is paid in M parts"],
  beta: ["beta", "the costs on the premiums"],
};

const ACTIVES: string[] = [
  "An active life's benefit is incidence·(1 − mortality/2)·√v·(the mean of this and next year's disabled annuity − 1/24).",
  "Its k(m) is that within the disabled annuity, on the disabled lives' rates.",
];

const DISABLED_HEADS: Record<string, string> = { mortality: "mortality TI", reactivation: "reactivation RI" };

const TITLES: Record<Schedule["purpose"], string> = {
  entry: "At entry",
  now: "Now",
  start: "An annuity of 1, at its start",
  reference: "On the reference",
  previous: "On last year's reference",
  zzr: "For the Zinszusatzreserve",
};

const words = (key: string): string => (/^[a-z]/.test(key) ? hyphenated(key).replaceAll("-", " ") : key);
const partsOf = ({ flows }: Schedule): FlowPart[] => Object.keys(flows) as FlowPart[];

function flushRight(rows: readonly (readonly string[])[]): string[] {
  const width = (c: number): number => Math.max(...rows.map((row) => row[c]?.length ?? 0));
  return aligned(rows.map((row) => row.map((cell, c) => cell.padStart(width(c)))));
}

type Column = [head: string, cell: (year: ScheduleYear) => string | undefined, total?: string];

function yearLines(schedule: Schedule): string[] {
  const { years } = schedule;
  const isDisabled = years[0]?.inputs.reactivation !== undefined;
  const plain = (key: "rate" | "survival" | "discount" | "amountDue" | "premiumDue" | "reserve"): Column => [
    words(key),
    (year) => year[key],
  ];
  const flow = (part: FlowPart): Column => [
    FLOWS[part][0],
    ({ flows }) => (/[1-9]/.test(flows[part] ?? "") ? flows[part] : ""),
    schedule.flows[part],
  ];
  const all: Column[] = [
    ["age", ({ age }) => String(age), "sum"],
    ...Object.keys(years[0]?.inputs ?? {}).map(
      (key): Column => [(isDisabled && DISABLED_HEADS[key]) || words(key), ({ inputs }) => inputs[key]],
    ),
    ...(["rate", "survival", "discount", "amountDue", "premiumDue"] as const).map(plain),
    ...partsOf(schedule).map(flow),
    ["present value", (year) => year.presentValue, schedule.presentValue],
    plain("reserve"),
  ];
  const columns = all.filter(([, cell]) => years.some(cell));
  return flushRight([
    columns.map(([head]) => head),
    ...years.map((year) => columns.map(([, cell]) => cell(year) ?? "")),
    columns.map(([, , total = ""]) => total),
  ]);
}

/** The rates behind an active life's disabled annuities. A table's first schedule has all the ages of its later ones. */
function disabledRateLines({ table, years }: Schedule): string[] {
  const rows = years.flatMap(({ age, disabledRates: rates }) =>
    rates ? [[String(age), ...rates.mortality, ...rates.reactivation]] : [],
  );
  const heads = (name: string): string[] =>
    years[0]?.disabledRates?.mortality.map((_, n, all) => `${name} ${n + 1}${n + 1 === all.length ? "+" : ""}`) ?? [];
  return [
    "",
    `The disabled on ${table}: mortality TI and reactivation RI, by age and year of disability`,
    "The disabled annuity at x is 1 a year while the life stays disabled, with (1 − TI)·(1 − RI) of year 1 at x, of year 2 at x + 1, and so on.",
    ...flushRight([["age", ...heads("TI"), ...heads("RI")], ...rows]),
  ];
}

function scheduleLines(schedule: Schedule): string[] {
  const { purpose, table, basis, interest, lowered, age, reserve, unrounded } = schedule;
  const rates = lowered ? `${lowered.interest} % up to age ${lowered.until}, then ${interest} %` : `${interest} %`;
  const closing = [
    ["sum of the years", schedule.presentValue],
    ["+ digits not printed above", schedule.printRounding],
    ["+ rounding of the factors", schedule.factorRounding],
    ["+ NOT EXPLAINED by the cash flows", schedule.unexplained],
    ["= before the last rounding", unrounded],
    ["+ rounding of the result", schedule.finalRounding],
    // The spaces put its point under the others.
    [`= reserve at age ${age}`, `${reserve}  `],
  ].flatMap(([label = "", value]) => (value === undefined ? [] : { label, value }));
  const width = Math.max(...closing.map(({ value }) => value.length));
  return [
    "",
    `${TITLES[purpose]}: ${[table, basis, rates, `from age ${age}`].filter(Boolean).join(", ")}`,
    ...(schedule.years.length > 0 ? yearLines(schedule) : ["No cash flow is left."]),
    "",
    ...aligned(closing.map(({ label, value }) => [label, value.padStart(width)])),
  ];
}

export function valueExplanationLines({ schedules, steps, unexplained = [] }: ValueExplanation): string[] {
  const actives = schedules.filter(({ years }) => years[0]?.disabledRates);
  const firstOnTable = actives.filter((own) => own === actives.find(({ table }) => table === own.table));
  const used = new Set(schedules.flatMap(partsOf));
  const onTwoLives = schedules.some(({ years }) => years[0]?.inputs.secondRate);
  return [
    "",
    "Each cash flow is shown as its present value: the amount × survival × discount. The insurer's outgo is positive.",
    ...(onTwoLives
      ? [
          "Rate, survival and reserve are for both lives together. Benefits and their k(m) go by each life's share and rates.",
        ]
      : []),
    ...(actives.length > 0 ? ACTIVES : []),
    ...aligned(Object.entries(FLOWS).flatMap(([part, row]) => (used.has(part as FlowPart) ? [row] : []))),
    ...schedules.flatMap(scheduleLines),
    ...firstOnTable.flatMap(disabledRateLines),
    "",
    ...aligned(
      steps.map(({ name, formula, value, result }) => [words(name), result ? `${value} → ${result}` : value, formula]),
    ),
    ...unexplained.map(
      ({ name, shown, summed = "none" }) =>
        `NOT EXPLAINED: ${words(name)} is ${shown}, but the cash flows give ${summed}.`,
    ),
  ];
}
