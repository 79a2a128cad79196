// Traces the commutation numbers of a life table to its delivered rates.
import { plainVector } from "../../../actuarial/age-vector.js";
import { annuityStep, discount, paymentReduction, selectRate } from "../../../actuarial/commutation.js";
import { type Fixed, fromUnits, ONE } from "../../../actuarial/fixed.js";
import { lifeColumns } from "../../../actuarial/life-columns.js";
import type { ByAge } from "../../../actuarial/projection.js";
import { commutedRatesIn, factorsIn } from "../../../model/store.js";
import { at, range } from "../../../util/lists.js";
import { figures } from "../sheet.js";
import { putAnnuity, putDiscounted, putSurvivors, sumTracer, type TracedLives } from "./order.js";
import { byColumn, noteDelivered, type TracedNumber, type Tracer, tracedInterestOf } from "./tracer.js";

interface Life extends TracedLives {
  q: ByAge;
  interest: Fixed;
  factors: readonly Fixed[];
  columnOf(name: string): ByAge;
}

function lifeOf(cell: TracedNumber): Life {
  const { sheet, store, info, key, sex } = cell;
  const { firstAge } = info;
  const isSelect = key.kind === "commutation-select";
  const isGrundtafel = key.kind === "commutation-grundtafel";
  const name = isGrundtafel ? sex : info.select ? (isSelect ? "qR" : "qA") : "q";
  noteDelivered(cell, `q is the column ${name}`, { ...key, kind: isGrundtafel ? "grundtafel" : "rates" });
  const delivered = commutedRatesIn(store, key);
  const rates = delivered.q.map((units) => fromUnits(BigInt(units), delivered.places));
  const interest = tracedInterestOf(cell);
  const factors = isSelect ? factorsIn(store, info.id, sex) : [];
  const columns = lifeColumns(plainVector(rates), { firstAge, interest, factors });
  const fromAgeZero = (values: readonly Fixed[]): ByAge => [...new Array<Fixed>(firstAge).fill(0n), ...values];
  const columnOf = (column: string): ByAge => fromAgeZero(columns[column]?.values ?? []);
  const q = fromAgeZero(rates);
  return {
    sheet,
    firstAge,
    lives: "lives",
    q,
    interest,
    factors,
    columnOf,
    r: ONE + interest,
    names: ["l", "D"],
    l: columnOf("survivors"),
    D: columnOf("D"),
    staying: { formula: "(1 − q(x))", figuresAt: (x) => figures`(1 − ${at(q, x)})` },
  };
}

const putLifeAnnuity = (life: Life, x: number): Fixed => putAnnuity(life, `ä(${x})`, life.columnOf("annuity_due"), x);

function putMonthly(life: Life, x: number): Fixed {
  const { sheet, interest: i } = life;
  const annuity = putLifeAnnuity(life, x);
  const k = sheet.put(
    {
      what: "The reduction for m = 12 payments a year, at the rate of interest i.",
      symbol: "k",
      formula: "(m − 1) / (2 × m) + (m^2 − 1) / (6 × m^2) × i × (1 − i / 2)",
      figures: figures`11 / 24 + 143 / 864 × ${i} × (1 − ${i} / 2)`,
    },
    paymentReduction(12, i),
  );
  return sheet.put(
    { what: "The monthly annuity.", symbol: `ä12(${x})`, formula: `ä(${x}) − k`, figures: figures`${annuity} − ${k}` },
    at(life.columnOf("annuity_due_monthly"), x),
  );
}

/** The select annuity is traced backwards, year by year, from the first age without a selection factor. */
function putSelect(life: Life, start: number): Fixed {
  const { sheet, q, r, factors } = life;
  const end = Math.min(start + factors.length, q.length - 1);
  let next = putLifeAnnuity(life, end);
  for (const x of range(start, end - 1).reverse()) {
    const year = x - start;
    next = sheet.put(
      {
        what: `The annuity at age ${x}, in year ${year + 1} of payment, with that year's selection factor f.`,
        symbol: `a(${x})`,
        formula: `1 + (1 − f × q(${x})) × ${x + 1 === end ? "ä" : "a"}(${x + 1}) / r`,
        figures: figures`1 + (1 − ${at(factors, year)} × ${at(q, x)}) × ${next} / ${r}`,
      },
      annuityStep(selectRate(at(q, x), factors, year), discount(life.interest), next),
    );
  }
  return at(life.columnOf("annuity_due_select"), start);
}

export const lifeCommutation: Tracer = (cell) => {
  const { sheet, info, key, age: x } = cell;
  const life = lifeOf(cell);
  const { q, r, columnOf } = life;
  const deaths = (): Fixed =>
    sheet.put(
      {
        what: `The deaths at age ${x}.`,
        symbol: `d(${x})`,
        formula: `l(${x}) × q(${x})`,
        figures: figures`${putSurvivors(life, x)} × ${at(q, x)}`,
      },
      at(columnOf("deaths"), x),
    );
  const C = (): Fixed =>
    sheet.put(
      {
        what: "The deaths, discounted from the year's end to age 0 with r = 1 + the rate of interest.",
        symbol: `C(${x})`,
        formula: `d(${x}) / r^${x + 1}`,
        figures: figures`${deaths()} / ${r}^${x + 1}`,
      },
      at(columnOf("C"), x),
    );
  const summed = (name: string, term: string, putTerm: () => Fixed): (() => Fixed) =>
    sumTracer(sheet, [name, term], columnOf(term), x, putTerm);
  const D = (): Fixed => putDiscounted(life, x);
  const [N, M] = [summed("N", "D", D), summed("M", "C", C)];
  return byColumn(cell, {
    survivors: () => putSurvivors(life, x),
    deaths,
    D,
    N,
    S: summed("S", "N", N),
    C,
    M,
    R: summed("R", "M", M),
    annuity_due: () => putLifeAnnuity(life, x),
    annuity_due_monthly: () => putMonthly(life, x),
    annuity_due_select() {
      if (info.selection) noteDelivered(cell, "f is", { ...key, kind: "selection-factors" });
      return putSelect(life, x);
    },
  });
};
