// Contracts for each product and each combination of terms. The combinations are listed, and their figures drawn.
import fc from "fast-check";

const whole = (min, max) => fc.noBias(fc.integer({ min, max }));
const oneOf = (...choices) => fc.noBias(fc.constantFrom(...choices));

const BASES = [
  { table: "dav2004r-1st", basis: "select" },
  { table: "dav2004r-2nd", basis: "select" },
  { table: "dav2004r-1st", basis: "aggregate" },
  { table: "dav2004r-1st", basis: "age-shift" },
  { table: "dav2006hur-1st", basis: "aggregate" },
  { table: "dav2006hur-1st", basis: "age-shift" },
  { table: "destatis2003-05", basis: "aggregate" },
];
export const TABLES = [...new Set(BASES.map(({ table }) => table)), "dav1997"];

const sex = oneOf("male", "female");

const figures = (bases) =>
  fc.record({
    base: oneOf(...bases),
    sex,
    secondSex: sex,
    interest: oneOf("-0.75", "0", "0.25", "2.75", "5"),
    paymentsPerYear: oneOf(1, 2, 4, 12),
    arrears: oneOf(false, true),
    born: oneOf(1975, 1990),
    younger: oneOf(-3, 0, 6),
    share: oneOf(0, 0.6, 1),
    secondShare: oneOf(0, 0.7, 1),
    entryAge: whole(30, 55),
    deferral: whole(1, 20),
    duration: whole(1, 25),
    // These three pick a number of years from a range that depends on the other figures.
    elapsed: whole(0, 999),
    guaranteed: whole(0, 999),
    paying: whole(0, 999),
    // Lifelong annuities take the longest to sum.
    endsByTerm: oneOf(false, true, true, true),
    amount: oneOf(undefined, 87.35, 25000),
    premium: oneOf(0.31, 64.2, 9000),
    byInstalment: oneOf(false, true),
    indexation: oneOf(0.5, 2, 3.25),
    premiumsPerYear: oneOf(2, 4, 12),
    alpha: oneOf(0.8, 2.5, 4),
    beta: oneOf(1.5, 6),
    gamma: oneOf(0.75, 2),
    // The running costs are drawn and not listed, which would make four times as many contracts.
    gammaPaying: oneOf(undefined, 0.2, 1),
    gammaFree: oneOf(undefined, 0.35, 2),
  });

const PAYMENT_TERMS = ["guarantee", "indexation", "endAge"];
const COSTS = ["alpha", "beta", "gamma"];
const PREMIUM_TERMS = ["premiumYears", "premiumsPerYear", "paidUp", "premium", ...COSTS];

const annuities = (lives) => [
  {
    name: `immediate annuity on ${lives}`,
    terms: [...PAYMENT_TERMS, ...COSTS, "price"],
    stages: ["new", "in payment"],
  },
  {
    name: `deferred annuity on ${lives}`,
    // Two lives cannot have a refund. The contracts for a price show that it is refused.
    terms: [...PAYMENT_TERMS, ...PREMIUM_TERMS, ...(lives === "one life" ? ["refund"] : [])],
    stages: ["new", "in force", "in payment"],
  },
  {
    name: `deferred annuity for a price on ${lives}`,
    terms: [...PAYMENT_TERMS, ...COSTS, "refund"],
    always: ["price"],
    stages: ["new", "in force", "in payment"],
  },
];

/** The terms that each product can have, and the stages at which it can be valued. */
export const PRODUCTS = [
  ...annuities("one life"),
  ...annuities("two lives"),
  { name: "term", terms: PREMIUM_TERMS, stages: ["new", "in force"] },
  { name: "endowment", terms: PREMIUM_TERMS, stages: ["new", "in force"] },
  { name: "pure-endowment", terms: [...PREMIUM_TERMS, "refund"], stages: ["new", "in force"] },
  { name: "BU", terms: PREMIUM_TERMS, stages: ["new", "in force", "in payment"] },
  { name: "survivor-annuity", terms: ["endAge", ...PREMIUM_TERMS], stages: ["new", "in force", "in payment"] },
  {
    name: "immediate survivor-annuity",
    terms: ["endAge", "premiumsPerYear", "paidUp", ...COSTS],
    always: ["premiumYears"],
    stages: ["new", "in payment"],
  },
  {
    name: "immediate survivor-annuity for a price",
    terms: ["endAge", ...COSTS],
    always: ["price"],
    stages: ["new", "in payment"],
  },
];

export const combinations = (terms) => terms.reduce((sets, term) => sets.flatMap((set) => [set, [...set, term]]), [[]]);

function annuityOf(name, drawn, { age, born, endAge }, start) {
  const { paymentsPerYear, arrears, secondSex, younger, share, secondShare } = drawn;
  const isForSurvivor = name.includes("survivor");
  return {
    paymentsPerYear,
    arrears,
    annuityStart: start,
    ...(drawn.endsByTerm && !endAge && { term: drawn.duration }),
    ...((name.endsWith("two lives") || isForSurvivor) && {
      secondSex,
      secondAge: age - younger,
      secondBorn: born && born + younger,
      share,
      secondShare,
    }),
    ...(isForSurvivor && { product: "survivor-annuity", share: undefined, secondShare: secondShare || undefined }),
  };
}

function contractOf(name, terms, stage, drawn) {
  const { entryAge, duration, elapsed } = drawn;
  const amount = drawn.amount ?? (terms.includes("premium") ? 1000 : undefined);
  const deferral = name.startsWith("immediate") ? 0 : Math.min(drawn.deferral, name === "BU" ? 67 - entryAge : 20);
  const start = entryAge + deferral;
  const isPaying = stage === "in payment" && name !== "BU";
  const age = stage === "new" ? entryAge : isPaying ? start + (elapsed % duration) : entryAge + (elapsed % deferral);
  const values = {
    guarantee: 1 + (drawn.guaranteed % duration),
    premiumYears: 1 + (drawn.paying % (deferral || duration)),
    endAge: start + duration,
    price: 100000,
    paidUp: true,
    refund: true,
  };
  const byInstalment = drawn.byInstalment && terms.includes("premiumsPerYear");
  const keyOf = (term) => (term === "premium" && byInstalment ? "instalment" : term);
  const common = {
    sex: drawn.sex,
    interest: drawn.interest,
    age,
    gammaPaying: drawn.gammaPaying,
    gammaFree: drawn.gammaFree,
    ...(stage !== "new" && { entryAge }),
    ...Object.fromEntries(terms.map((term) => [keyOf(term), values[term] ?? drawn[term]])),
  };
  if (name === "BU") {
    const disabledAt = stage === "in payment" ? entryAge + (drawn.guaranteed % (age - entryAge + 1)) : undefined;
    const { paymentsPerYear } = drawn;
    return { table: "dav1997", ...common, endAge: start, disabledAt, paymentsPerYear, payment: amount };
  }
  const life = { ...drawn.base, born: drawn.base.table.startsWith("destatis") ? undefined : drawn.born, ...common };
  if (!name.includes("annuity")) return { ...life, product: name, endAge: start, sum: amount ?? 1000000 };
  return { ...life, ...annuityOf(name, drawn, life, start), payment: life.price ? undefined : amount };
}

/** One contract for each combination of the product's terms at this stage, or for those that `choose` takes. */
export function contractsOf({ name, terms, always = [] }, stage, seed, choose = (sets) => sets) {
  const bases = name.includes("annuity") ? BASES : BASES.filter(({ basis }) => basis === "aggregate");
  const sets = choose(combinations(terms));
  return fc
    .sample(figures(bases), { seed, numRuns: sets.length })
    .map((drawn, n) => contractOf(name, [...always, ...sets[n]], stage, drawn));
}
