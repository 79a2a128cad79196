// Traces the commutation numbers of disabled and of active lives to the delivered rates.
import { discount, discountPowers, survivorsOf } from "../../../actuarial/commutation.js";
import { actives, type Disability, disabledAnnuities, disabledExits } from "../../../actuarial/disability.js";
import { type Fixed, mix, mul, ONE } from "../../../actuarial/fixed.js";
import { byAge } from "../../../model/dataset.js";
import { forSex, type Sex } from "../../../model/manifest.js";
import { disabilityIn } from "../../../model/store.js";
import { at } from "../../../util/lists.js";
import { mixed } from "../follow.js";
import { finalTable } from "../history.js";
import { traceRate, wholeTable } from "../projection.js";
import { figures } from "../sheet.js";
import { putAnnuity, putDiscounted, putSurvivors, sumTracer, type TracedLives } from "./order.js";
import { byColumn, noteDelivered, type TracedNumber, type Tracer, tracedInterestOf } from "./tracer.js";

function disabledOrder(cell: TracedNumber, table: Disability, entryAge: number): TracedLives {
  const { sheet, key } = cell;
  const years = table.mortality.length;
  noteDelivered(
    cell,
    `TI and RI go by the age x and the year of disability, k = min(x − entry age + 1, ${years}). They are`,
    { ...key, kind: "disabled-mortality" },
    { ...key, kind: "reactivation" },
  );
  const l = survivorsOf(disabledExits(table, entryAge));
  const powers = discountPowers(discount(tracedInterestOf(cell)), l.length);
  const rate = (exit: "mortality" | "reactivation", x: number): Fixed =>
    at(at(table[exit], Math.min(x - entryAge, years - 1)), x);
  return {
    sheet,
    firstAge: entryAge,
    lives: "newly disabled lives",
    r: ONE + tracedInterestOf(cell),
    names: ["l", "D"],
    l,
    D: l.map((lives, x) => mul(lives, at(powers, x))),
    staying: {
      formula: "(1 − TI(x, k)) × (1 − RI(x, k))",
      figuresAt: (x) => figures`(1 − ${rate("mortality", x)}) × (1 − ${rate("reactivation", x)})`,
    },
  };
}

/** Traces the annuity äi at `age`, for a life that became disabled at `entryAge`. */
function putDisabledAnnuity(
  cell: TracedNumber,
  table: Disability,
  entryAge: number,
  age: number,
  endAge: number,
): Fixed {
  const symbol = entryAge === age ? `äi(${age})` : `äi(${entryAge}, ${age})`;
  if (age >= endAge) return cell.sheet.put({ what: `Nothing is paid from the end age ${endAge} on.`, symbol }, 0n);
  const annuities = disabledAnnuities(table, entryAge, endAge, discount(tracedInterestOf(cell)));
  return putAnnuity(disabledOrder(cell, table, entryAge), symbol, annuities, age);
}

export const disabledLives: Tracer = (cell) => {
  const { sheet, store, info, sex, age, index } = cell;
  const table = disabilityIn(store, info.id, sex);
  const entryAge = index.entry_age ?? 0;
  const order = disabledOrder(cell, table, entryAge);
  const annuities = (info.actives?.endAges ?? []).map((endAge): [string, () => Fixed] => [
    `annuity_due_${endAge}`,
    () => putDisabledAnnuity(cell, table, entryAge, age, endAge),
  ]);
  return byColumn(cell, {
    survivors: () => putSurvivors(order, age),
    D: () => putDiscounted(order, age),
    N: sumTracer(sheet, ["N", "D"], order.D, age, () => putDiscounted(order, age)),
    ...Object.fromEntries(annuities),
  });
};

/** The actives' mortality is a period table of its own. A unisex table mixes it, unless it is unisex already. */
async function putActiveMortality({ sheet, historyOf, info, sex, age }: TracedNumber): Promise<Fixed> {
  const history = await historyOf(info.actives?.mortality ?? "");
  const { mortality = {} } = finalTable(history);
  const rateOf = (each: Sex, marks: string[]): Fixed =>
    traceRate({ sheet, history, cohort: 0, age, phase: "A" }, forSex(mortality, each), { ...wholeTable(each), marks });
  if (mortality[sex]) return rateOf(sex, []);
  const { maleShare = 0n } = finalTable(await historyOf(info.id));
  const [men, women] = [rateOf("male", ["male"]), rateOf("female", ["female"])];
  return sheet.put(
    {
      what: `The sexes are mixed with the men's share s of ${info.id}.`,
      symbol: "q",
      ...mixed(["s", maleShare], ["q0[male]", men], ["q0[female]", women]),
    },
    mix(men, women, maleShare),
  );
}

export const activeLives: Tracer = (cell) => {
  const { sheet, store, info, key, sex, column, age: x } = cell;
  if (column === "q") return putActiveMortality(cell);
  const table = disabilityIn(store, info.id, sex);
  const i = table.incidence;
  noteDelivered(cell, "i is", { ...key, kind: "incidence" });
  if (column === "i") return sheet.put({ what: `The delivered incidence at age ${x}.`, symbol: `i(${x})` }, at(i, x));

  noteDelivered(cell, "q is", key);
  const q = byAge(store.read(key), "q");
  const { endAge = 0 } = key;
  const r = ONE + tracedInterestOf(cell);
  const values = actives(table, q, info.firstAge, endAge, discount(tracedInterestOf(cell)));
  const order: TracedLives = {
    sheet,
    firstAge: info.firstAge,
    lives: "active lives",
    r,
    names: ["la", "Da"],
    l: values.survivors,
    D: values.Da,
    staying: { formula: "(1 − q(x)) × (1 − i(x))", figuresAt: (y) => figures`(1 − ${at(q, y)}) × (1 − ${at(i, y)})` },
  };
  const Da = (): Fixed => putDiscounted(order, x);
  const annuity = (age: number): Fixed => putDisabledAnnuity(cell, table, age, age, endAge);
  const Dai = (): Fixed =>
    sheet.put(
      {
        what: "The discounted claims. Disability starts in mid-year, and its annuity half a month later.",
        symbol: `Dai(${x})`,
        formula: `Da(${x}) × i(${x}) × (1 − q(${x}) / 2) / sqrt(r) × ((äi(${x}) + äi(${x + 1})) / 2 − 1 / 24)`,
        figures: figures`${Da()} × ${at(i, x)} × (1 − ${at(q, x)} / 2) / sqrt(${r}) × ((${annuity(x)} + ${annuity(x + 1)}) / 2 − 1 / 24)`,
      },
      at(values.Dai, x),
    );
  const Na = sumTracer(sheet, ["Na", "Da"], values.Da, x, Da);
  const Nai = sumTracer(sheet, ["Nai", "Dai"], values.Dai, x, Dai);
  const naiOver = (what: string, name: string, putDivisor: () => Fixed, quotients: Fixed[]) => (): Fixed =>
    sheet.put(
      { what, symbol: column, formula: `Nai(${x}) / ${name}(${x})`, figures: figures`${Nai()} / ${putDivisor()}` },
      at(quotients, x),
    );
  return byColumn(cell, {
    survivors: () => putSurvivors(order, x),
    Da,
    Na,
    disabled_annuity: () => annuity(x),
    Dai,
    Nai,
    benefit_value: naiOver("The value of a disability annuity of 1 a year.", "Da", Da, values.benefitValue),
    net_premium: naiOver("The net annual premium for it.", "Na", Na, values.netPremium),
  });
};
