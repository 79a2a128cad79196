// A carried descriptor is checked against the keys that the second opinion knows. Any other key is refused, at any depth.
import type { Sex } from "../../../../model/manifest.js";
import { InputError, quote } from "../../../../util/errors.js";

type Reader<T> = (value: unknown, key: string) => T;
type Fields = Record<string, Reader<unknown>>;
type Read<F extends Fields> = { [K in keyof F]: ReturnType<F[K]> };

function damaged(key: string): never {
  throw new InputError("", `${quote(key)} is missing or damaged.`);
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A remark is a key that changes no number. */
const remark: Reader<unknown> = (value) => value;

const text =
  (pattern: RegExp): Reader<string> =>
  (value, key) =>
    (typeof value === "string" || typeof value === "number") && pattern.test(`${value}`) ? `${value}` : damaged(key);

const integer =
  (least: number, most: number): Reader<number> =>
  (value, key) =>
    typeof value === "number" && Number.isInteger(value) && value >= least && value <= most ? value : damaged(key);

const choice =
  <const T extends string>(...words: T[]): Reader<T> =>
  (value, key) =>
    words.find((word) => word === value) ?? damaged(key);

const list =
  <T>(item: Reader<T>): Reader<T[]> =>
  (value, key) =>
    Array.isArray(value) && value.length > 0 ? value.map((each) => item(each, key)) : damaged(key);

const named =
  <T>(item: Reader<T>): Reader<[string, T][]> =>
  (value, key) =>
    isObject(value) ? Object.entries(value).map(([name, each]) => [name, item(each, key)]) : damaged(key);

function object<R extends Fields, O extends Fields>(required: R, optional: O): Reader<Read<R> & Partial<Read<O>>> {
  const fields: Fields = { ...required, ...optional };
  return (value, key) => {
    if (!isObject(value)) return damaged(key);
    const entries = Object.keys({ ...required, ...value }).map((name) => {
      const path = key ? `${key}.${name}` : name;
      const read = Object.hasOwn(fields, name) ? fields[name] : undefined;
      if (!read) throw new InputError("", `the second opinion does not know the key ${quote(path)}.`);
      return [name, read(value[name], path)];
    });
    return Object.fromEntries(entries);
  };
}

const either =
  <A, B>(isFirst: (value: unknown) => boolean, first: Reader<A>, second: Reader<B>): Reader<A | B> =>
  (value, key) =>
    isFirst(value) ? first(value, key) : second(value, key);

const orNone = <T>(read: Reader<T>): Reader<"none" | T> => either((value) => value === "none", choice("none"), read);
const sexes = <T>(value: T): Record<Sex, T> => ({ male: value, female: value, unisex: value });

function perSex<T>(read: Reader<T>): Reader<(sex: Sex) => T> {
  return (value, key) => {
    const given = either(isObject, object({}, sexes(read)), (one) => sexes(read(one, key)))(value, key);
    return (sex) => given[sex] ?? damaged(`${key}.${sex}`);
  };
}

const decimal = text(/^-?\d{1,3}(\.\d{1,15})?$/);
const share = text(/^(0(\.\d{1,15})?|1(\.0{1,15})?)$/);
const age = integer(0, 150);
const year = integer(1880, 2200);

const span: Reader<{ from: number; to: number }> = (value, key) => {
  const [first, last = first] = text(/^\s*\d{4}(\D{1,4}\d{4})?\s*$/)(value, key).match(/\d{4}/g) ?? [];
  const from = year(Number(first), key);
  return { from, to: integer(from, 2200)(Number(last), key) };
};

const original: Reader<unknown> = (value, key) => (typeof Object(value).name === "string" ? value : damaged(key));

/** Every source has these keys. */
const SOURCE = { file: text(/^inputs\/[a-z0-9-]+\/[\w-]+\.csv$/), originals: list(original) };

/** A source is read as the path of its carried file. */
const source: Reader<string> = (value, key) => object(SOURCE, {})(value, key).file;

const years = object({ from: integer(1, 9999), to: integer(1, 9999) }, {});

const baseSource = object(SOURCE, {
  quantity: object({}, sexes(choice("m", "mu", "p", "l"))),
  openAge: object({}, sexes(age)),
});

const readKeys = object(
  { id: text(/^[a-z0-9][a-z0-9-]*$/), origin: choice("shipped", "supplied", "own") },
  {
    $schema: remark,
    title: remark,
    shortName: remark,
    provenance: remark,
    notes: remark,
    balanceYear: remark,
    derivation: remark,
    supply: remark,
    from: text(/./),
    base: baseSource,
    selectBase: baseSource,
    baseByYear: object({ rates: object({ ...SOURCE, byYear: years }, {}) }, { years: remark, lastAge: remark }),
    disability: object(
      { incidence: source, years: list(remark), mortality: source, reactivation: source },
      { secondOrders: named(source) },
    ),
    tail: object({ method: choice("close", "extrapolate") }, { closingAge: perSex(age) }),
    baseYear: year,
    trend: object(
      {
        kind: choice("force", "improvement"),
        start: object(SOURCE, { byYear: years }),
      },
      { target: source, beyond: choice("zero", "last") },
    ),
    damping: orNone(object({ t1: integer(0, 200), t2: integer(0, 200) }, { from: year, configurable: remark })),
    selection: orNone(
      either(
        Array.isArray,
        list(object({ firstYear: integer(1, 50), lastYear: integer(1, 50) }, sexes(decimal))),
        source,
      ),
    ),
    factor: perSex(decimal),
    factorByAge: either(
      Array.isArray,
      list(object({ fromAge: age, toAge: age }, { factor: decimal, ...sexes(decimal) })),
      source,
    ),
    margin: object(
      {
        portfolio: object(SOURCE, { studyYears: integer(1, 9999) }),
        direction: choice("down", "up"),
        confidence: text(/^0\.[5-9]\d{0,14}$/),
        error: share,
      },
      { weight: choice("count", "amount"), years: integer(1, 200) },
    ),
    basePlaces: integer(1, 15),
    cap: (value: unknown, key: string): boolean => (typeof value === "boolean" ? value : damaged(key)),
    trendLoading: perSex(decimal),
    undampedWeight: share,
    unisex: object({ maleShare: share }, { entryAge: age }),
    ageShift: object(
      { referenceCohort: year, interest: text(/^\s*[+-]?\d{1,2}([.,]\d+)?\s*%?\s*$/), window: span, cohorts: span },
      { meanFrom: year, places: integer(6, 15) },
    ),
    printedAgeShift: object({ grundtafel: source, shifts: source }, {}),
  },
);

export type Descriptor = ReturnType<typeof readKeys>;

export const readDescriptor = (carried: unknown): Descriptor => readKeys(carried, "");
