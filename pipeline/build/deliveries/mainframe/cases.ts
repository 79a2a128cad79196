// The cases of the self-tests (docs/cobol.md). Their answers owe nothing to the COBOL, and the second opinion recomputes each.
import type { Span } from "../../../actuarial/age-shift.js";
import { annuityValue, decrementTable, type Life, premiumAnnuity, ratesOf } from "../../../actuarial/annuity.js";
import { discount, selectRate } from "../../../actuarial/commutation.js";
import { div, type Fixed, fixed, format, ONE } from "../../../actuarial/fixed.js";
import { interestRate } from "../../../model/limits.js";
import { forSex, type Sex, type TableInfo } from "../../../model/manifest.js";
import { factorsIn, ratesIn, type Store } from "../../../model/store.js";
import { sha256 } from "../../../util/hash.js";
import { at, cached, range } from "../../../util/lists.js";
import { deck, zeroPadded } from "./cards.js";
import { sexLetter } from "./layout.js";

const SEEDED_REQUESTS: number = 40;
const SEEDED_CONTRACTS: number = 3;

/** The last line has the number of cases, so that a file that was cut short cannot pass. */
const counted = (cases: readonly string[]): string[] => [...cases, `END ${zeroPadded(cases.length, 4)}`];

type Draw = (first: number, last: number) => number;

/** Park and Miller's generator, with a seed from the table's id. */
function drawFor({ id }: TableInfo): Draw {
  let state = Number.parseInt(sha256(id).slice(0, 7), 16) + 1;
  return (first, last) => {
    state = (state * 48_271) % 2_147_483_647;
    return first + (state % (last - first + 1));
  };
}

/** A period table answers for every year of birth that can be asked for. */
const birthYearsOf = ({ cohorts }: TableInfo): Span => cohorts ?? { from: 0, to: 9999 };

function cohortsOf(table: TableInfo, draw: Draw): [first: number, last: number, between: number] {
  const { from, to } = birthYearsOf(table);
  return [from, to, draw(from, to)];
}

const youngestAge = ({ firstAge, cohorts, baseYear = 0 }: TableInfo, born: number): number =>
  cohorts ? Math.max(firstAge, baseYear - born) : firstAge;

const NO_RATE: string = format(0n, 30);

/** Without its files, a subprogram must give status 12 at the first call and at every later one. */
export const CASES_WITHOUT_FILES: string[] = counted(["F", "M"].map((sex) => `${sex} 1970 065 000 12 ${NO_RATE}`));

/** The requests for one sex: the table's corners and their neighbours, each year of selection, and seeded ones. */
function casesOfSex(store: Store, table: TableInfo, sex: Sex, cohorts: number[], draw: Draw): string[] {
  const lastAge = forSex(table.lastAge, sex);
  const factors = factorsIn(store, table.id, sex);
  const { from, to } = birthYearsOf(table);
  const columns = new Map<string, Fixed[]>();

  function answer(born: number, age: number, year: number): string {
    if (year > age + 1) return `08 ${NO_RATE}`;
    if (born < from || born > to || age < youngestAge(table, born) || age > lastAge) return `04 ${NO_RATE}`;
    const phase = year === 0 ? "A" : "R";
    const rates = cached(columns, `${born}${phase}`, () => ratesIn(store, table.id, sex, born, phase));
    const q = selectRate(at(rates, age), factors, year - 1);
    return q > ONE ? `04 ${NO_RATE}` : `00 ${format(q, 30)}`;
  }
  const ask = (born: number, age: number, year: number): string =>
    `${sexLetter(sex)} ${zeroPadded(born, 4)} ${zeroPadded(age, 3)} ${zeroPadded(year, 3)} ${answer(born, age, year)}`;

  const corners = [from, to].flatMap((born) => {
    const youngest = youngestAge(table, born);
    const ages = [table.firstAge - 1, youngest - 1, youngest, lastAge, lastAge + 1].filter((age) => age >= 0);
    return [
      ...ages.flatMap((age) => [ask(born, age, 0), ask(born, age, 1)]),
      ...[...range(0, factors.length + 1), lastAge, lastAge + 1].map((year) => ask(born, lastAge - 1, year)),
    ];
  });
  const neighbours = table.cohorts ? [ask(from - 1, lastAge, 0), ask(to + 1, lastAge, 0)] : [];
  const seeded = range(1, SEEDED_REQUESTS).map((n) => {
    const born = at(cohorts, n % cohorts.length);
    const age = draw(Math.min(youngestAge(table, born), lastAge), lastAge);
    return ask(born, age, n % 4 === 0 ? 0 : draw(1, Math.min(factors.length + 2, age + 1)));
  });
  // A period table does not look at the year of birth, so it answers even where that is no number.
  const noYear = table.cohorts ? `08 ${NO_RATE}` : answer(from, lastAge, 0);
  return [...corners, ...neighbours, `${sexLetter(sex)} 19X0 ${zeroPadded(lastAge, 3)} 000 ${noYear}`, ...seeded];
}

export function subprogramCasesOf(store: Store, table: TableInfo): string {
  const draw = drawFor(table);
  const cohorts = cohortsOf(table, draw);
  const letters = table.sexes.map(sexLetter);
  const place = `${zeroPadded(at(cohorts, 1), 4)} ${zeroPadded(Math.min(...Object.values(table.lastAge)), 3)} 000`;
  const lacking = ["F", "M", "U"].filter((letter) => !letters.includes(letter));
  const malformed = [`X ${place}`, `m ${place}`, `${letters[0]} 1970 06X 000`, `${letters[0]} 1970 065 00X`];
  const cases = [
    ...table.sexes.flatMap((sex) => casesOfSex(store, table, sex, cohorts, draw)),
    ...lacking.map((letter) => `${letter} ${place} 04 ${NO_RATE}`),
    ...malformed.map((request) => `${request} 08 ${NO_RATE}`),
  ];
  return deck(counted([...new Set(cases)]));
}

/** The model program sums with 15 places, so a premium this near to a rounding boundary may be rounded either way. */
const NEAR: Fixed = fixed("0.00000000001");
const roundsSafely = (premium: Fixed): boolean => format(premium - NEAR, 8) === format(premium + NEAR, 8);

type ModelContract = [born: number, age: number, start: number, percent: string];

const contractLine = (sex: Sex, [born, age, start, percent]: ModelContract): string =>
  [sexLetter(sex), born, zeroPadded(age, 3), zeroPadded(start, 3), percent].join(" ");

/** A line that the model program can price: the youngest cohort at its first age, with a start a year later. */
export function sampleContract(table: TableInfo): string {
  const born = birthYearsOf(table).to;
  const age = youngestAge(table, born);
  const start = Math.max(age, Math.min(age + 1, ...Object.values(table.lastAge)));
  return contractLine(at(table.sexes, 0), [born, age, start, "+01.0000"]);
}

/** The line that the model program must print, or none if it cannot price the contract. */
function pricedLine(store: Store, { id }: TableInfo, sex: Sex, contract: ModelContract): string[] {
  const [born, age, start, percent] = contract;
  const v = discount(interestRate(percent.replace("+", "")));
  const life: Life = {
    deferral: decrementTable(ratesIn(store, id, sex, born, "A"), v),
    payment: decrementTable(ratesIn(store, id, sex, born, "R"), v),
    factors: factorsIn(store, id, sex),
    start,
  };
  if (ratesOf(life).some((q, x, all) => x >= age && x < all.length - 1 && q >= ONE)) return [];
  const single = annuityValue(life, age, Infinity, 0n);
  const annual = age < start ? div(single, premiumAnnuity(life.deferral, age, start, 0n)) : 0n;
  const premiums = [single, annual].map((premium) => format(premium, 8).padStart(12));
  const line = [contractLine(sex, contract), ...premiums].join(" ");
  return single > 0n && [single, annual].every(roundsSafely) ? [line] : [];
}

/** The contracts reach the first and the last cohort, age, start and rate of interest. Some more are seeded. */
export function modelCasesOf(store: Store, table: TableInfo): string {
  const draw = drawFor(table);
  const [first, last, between] = cohortsOf(table, draw);
  const cases = table.sexes.flatMap((sex) => {
    const lastAge = forSex(table.lastAge, sex);
    const youngest = (born: number): number => Math.min(youngestAge(table, born), lastAge);
    const seeded = range(1, SEEDED_CONTRACTS).map((): ModelContract => {
      const age = draw(youngest(between), Math.max(youngest(between), lastAge - 40));
      const start = draw(age, Math.min(age + 30, lastAge));
      return [between, age, start, `+${zeroPadded(draw(0, 5), 2)}.${zeroPadded(draw(0, 9999), 4)}`];
    });
    const contracts: ModelContract[] = [
      [first, youngest(first), youngest(first), "+20.0000"],
      [last, youngest(last), Math.min(youngest(last) + 1, lastAge), "-01.0000"],
      [last, Math.max(youngest(last), lastAge - 1), lastAge, "+00.0000"],
      [first, lastAge, lastAge, "+02.7500"],
      ...seeded,
    ];
    return contracts
      .filter(([born]) => youngestAge(table, born) <= lastAge)
      .flatMap((contract) => pricedLine(store, table, sex, contract));
  });
  return deck(counted(cases));
}
