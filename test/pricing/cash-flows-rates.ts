// The delivered rates that a contract stands on, as doubles by age.
import { rates } from "../../pipeline/index.js";
import { unitsOf } from "../../pipeline/model/dataset.js";

const known = new Map();
function once(key, make) {
  const name = JSON.stringify(key);
  if (!known.has(name)) known.set(name, make());
  return known.get(name);
}

/** A delivered file as one object for each row. */
const rowsOf = (tables, key) =>
  once(key, () => {
    const dataset = tables.read(key);
    const columns = dataset.columns.map(({ name, places }) => unitsOf(dataset, name).map((n) => n / 10 ** places));
    return columns[0].map((_, row) =>
      Object.fromEntries(dataset.columns.map(({ name }, c) => [name, columns[c][row]])),
    );
  });

function ratesOf(tables, query) {
  const byAge = once(query, () => new Map(rates(tables, query).map(({ age, q }) => [age, Number(q)])));
  return (age) => byAge.get(age) ?? 1;
}

/** q by age for one life. Selection counts from the annuity's start, and never scales a closing 1. */
export function mortality(tables, { table, basis }, { sex, born }, start) {
  if (basis === "age-shift") {
    const shift = rowsOf(tables, { table, kind: "age-shift" }).find((row) => row.birth_year === born)[sex];
    const grundtafel = rowsOf(tables, { table, kind: "grundtafel" });
    return (age) => grundtafel[Math.max(age + shift, 0)]?.[sex] ?? 1;
  }
  const aggregate = ratesOf(tables, { table, sex, born });
  if (basis !== "select") return aggregate;
  const selected = ratesOf(tables, { table, sex, born, phase: "R" });
  const factors = rowsOf(tables, { table, kind: "selection-factors" });
  return (age) => {
    if (age < start) return aggregate(age);
    const year = age - start + 1;
    const factor = factors.find((row) => row.first_year <= year && year <= row.last_year)?.[sex] ?? 1;
    return selected(age) === 1 ? 1 : factor * selected(age);
  };
}

/** Incidence and the actives' mortality by age, and the chance of staying disabled for one more year. */
export function disability(tables, { table, sex }, activesTable) {
  const [incidence, deaths, recoveries] = ["incidence", "disabled-mortality", "reactivation"].map((kind) => {
    const rows = rowsOf(tables, { table, kind, sex });
    return (age) => rows[age - rows[0].age];
  });
  return {
    q: ratesOf(tables, { table: activesTable, sex }),
    i: (age) => incidence(age).i,
    staysDisabled(age, since) {
      const year = `year${Math.min(age - since + 1, 6)}`;
      return (1 - deaths(age)[year]) * (1 - recoveries(age)[year]);
    },
  };
}
