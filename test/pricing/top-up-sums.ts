// The top-up as plain sums of doubles over who is alive in which year. It shares only the delivered rates with the product.
import { rates } from "../../pipeline/index.js";

/** The implementation slides, "Selektionsfaktoren". */
const SELECTION = { male: [0.670538, 0.876209], female: [0.712823, 0.79823] };
const known = new Map();

function ratesOf(tables, query) {
  const key = JSON.stringify(query);
  if (!known.has(key)) known.set(key, new Map(rates(tables, query).map(({ age, q }) => [age, Number(q)])));
  return known.get(key);
}

/** The chance of living from one year to another. Years count from now; `start` is the year in which the annuity starts. */
function survival(tables, { table, basis }, { sex, born, age }, start) {
  const [deferral, payment] = ["A", "R"].map((phase) => ratesOf(tables, { table, sex, born, phase }));
  const q = (t) => {
    if (basis === "aggregate" || t < start) return deferral.get(age + t) ?? 1;
    return (payment.get(age + t) ?? 1) * (t === start ? SELECTION[sex][0] : t < start + 5 ? SELECTION[sex][1] : 1);
  };
  const chances = new Map();
  return (from, to) => {
    if (!chances.has(from)) chances.set(from, [1]);
    const p = chances.get(from);
    while (p.length <= to - from) p.push(p.at(-1) * (1 - q(from + p.length - 1)));
    return p[Math.max(to - from, 0)];
  };
}

/** A contract with yearly payments in advance, on a table, a basis and a rate of interest. */
export function sumsOn(tables, c, on) {
  const isForSurvivor = c.product === "survivor-annuity";
  const isAnnuity = c.product === undefined || isForSurvivor;
  const [entry, start] = [c.entryAge - c.age, (isAnnuity ? c.annuityStart : c.endAge) - c.age];
  const basis = isAnnuity ? on.basis : "aggregate";
  const px = survival(tables, { ...on, basis }, c, start);
  const second = c.secondSex && { sex: c.secondSex, born: c.secondBorn, age: c.secondAge };
  const py = second ? survival(tables, on, second, start) : () => 0;
  const v = 1 / (1 + on.interest / 100);
  const years = c.premiumYears ?? start - entry;
  const [alpha, beta, gamma, growth] = [c.alpha, c.beta, c.gamma, c.indexation].map((percent = 0) => percent / 100);
  const [gammaPaying, gammaFree] = [c.gammaPaying, c.gammaFree].map((percent = 0) => percent / 100);
  const shareOf = ([x, y]) =>
    x && isForSurvivor ? 0 : x && (y || !second) ? 1 : x ? (c.share ?? 1) : y ? (c.secondShare ?? 1) : 0;
  const isPaying = ([x, y]) => x && (y || !second);

  /** Who may be alive at a later time, with the chance of that. */
  function later([x, y], from, to) {
    const [a, b] = [x ? px(from, to) : 0, y ? py(from, to) : 0];
    return [
      [[true, true], a * b],
      [[true, false], a * (1 - b)],
      [[false, true], (1 - a) * b],
      [[false, false], (1 - a) * (1 - b)],
    ].filter(([, chance]) => chance > 0);
  }
  const expected = (alive, from, to, what) => later(alive, from, to).reduce((sum, [who, p]) => sum + p * what(who), 0);

  /** `guaranteed` is the share that was due when the annuity started. */
  function benefits(alive, now, guaranteed = shareOf(alive)) {
    let sum = 0;
    if (!isAnnuity) {
      if (!alive[0] || now > start) return 0;
      if (c.product !== "pure-endowment")
        for (let t = now; t < start; t++) sum += v ** (t + 1 - now) * (px(now, t) - px(now, t + 1));
      return (1 + gamma) * c.sum * (sum + (c.product === "term" ? 0 : v ** (start - now) * px(now, start)));
    }
    for (let t = Math.max(now, start); t < Math.min(start + (c.term ?? 130), 125 - c.age + 10); t++) {
      const isCertain = t < start + (c.guarantee ?? 0);
      const share = isCertain && now >= start ? guaranteed : expected(alive, now, isCertain ? start : t, shareOf);
      sum += v ** (t - now) * share * (1 + growth) ** (t - Math.max(start, 0));
    }
    return (1 + gamma) * c.payment * sum;
  }

  /** What a premium of 1 still brings, after its costs and its refund. */
  function income(alive, now) {
    let sum = 0;
    for (let t = now; t < start && isPaying(alive); t++) {
      if (t < entry + years && !c.paidUp) sum += (1 - beta) * v ** (t - now) * expected(alive, now, t, isPaying);
      if (c.refund) sum -= Math.min(t + 1 - entry, years) * v ** (t + 1 - now) * (px(now, t) - px(now, t + 1));
    }
    return sum;
  }

  /** The running costs, which end with the first death. */
  function costs(alive, now) {
    let sum = 0;
    for (let t = now; t < (isForSurvivor ? start + (c.term ?? 100) : start) && isPaying(alive); t++)
      sum +=
        (t < entry + years && !c.paidUp ? gammaPaying : gammaFree) * v ** (t - now) * expected(alive, now, t, isPaying);
    return (c.payment ?? c.sum) * sum;
  }
  const all = [true, Boolean(second)];
  const premium = () =>
    c.paidUp || start <= entry ? 0 : (benefits(all, entry) + costs(all, entry)) / (income(all, entry) - alpha * years);
  return { v, start, all, later, shareOf, benefits, costs, income, premium, px };
}

/** The reserves on the tariff and on a reference, which is a list of bases with their weights. */
export function plainTopUp(tables, c, reference) {
  const tariff = sumsOn(tables, c, c);
  const { start, all } = tariff;
  const premium = tariff.premium();
  const K = c.payment ? (c.lumpSumRate ?? 0) : 0;
  const reserve = (on, alive, now, guaranteed) =>
    on.benefits(alive, now, guaranteed) + on.costs(alive, now) - premium * on.income(alive, now);
  function needed(on, alive, now, guaranteed) {
    if (now >= start || K === 0) return reserve(on, alive, now, guaranteed);
    const atStart = (who) => (1 - K) * on.benefits(who, start) + K * tariff.benefits(who, start);
    const annuity = on.later(alive, now, start).reduce((sum, [who, p]) => sum + p * atStart(who), 0);
    return on.v ** (start - now) * annuity + on.costs(alive, now) - premium * on.income(alive, now);
  }
  const mean = (bases, of) => bases.reduce((sum, [on, weight]) => sum + weight * of(sumsOn(tables, c, on)), 0);
  const topUp = (bases, ...state) => Math.max(0, mean(bases, (on) => needed(on, ...state)) - reserve(tariff, ...state));

  /** Deaths follow the first basis of `reference`. Those who were alive at the start leave their guarantee behind. */
  function expectedTopUp(bases, year) {
    const { later, shareOf } = sumsOn(tables, c, reference[0][0]);
    const first = Math.min(year, Math.max(start, 0));
    let sum = 0;
    for (const [then, p] of later(all, 0, first))
      for (const [alive, q] of later(then, first, year)) sum += p * q * topUp(bases, alive, year, shareOf(then));
    return start > 0 && year >= start ? (1 - K) * sum : sum;
  }
  return { old: reserve(tariff, all, 0), reference: mean(reference, (on) => needed(on, all, 0)), expectedTopUp };
}
