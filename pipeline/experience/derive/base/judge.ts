// A graduation beside what was observed.
import { at } from "../../../util/lists.js";
import { total } from "../../analysis/ratios.js";
import { poissonInterval } from "../../distributions.js";
import { fitTests } from "../fit-tests.js";
import { countsPerUnit, type ObservedAge } from "./raw.js";
import type { Fit, FitPoint } from "./types.js";

function rawRate(point: ObservedAge): FitPoint["raw"] {
  const { deaths, exposure, atRisk } = point;
  if (!(exposure > 0)) return null;
  const scale = countsPerUnit(point);
  const { low, high } = poissonInterval(deaths * scale);
  const rate = (count: number): number => Math.min(1, count / atRisk.lives);
  return { value: rate(deaths), low: rate(low / scale), high: rate(high / scale) };
}

export function judgedFit(
  observed: readonly ObservedAge[],
  graduated: readonly { rate: number; expected: number; variance: number }[],
  parameters: number,
): Pick<Fit, "points" | "tests" | "parameters" | "actualOverExpected"> {
  const rows = observed.map((point, n) => ({ ...point, ...at(graduated, n) }));
  const points = rows.map(
    (row): FitPoint => ({
      age: row.age,
      ...(row.duration !== undefined && { duration: row.duration }),
      exposure: row.lived,
      deaths: row.deaths,
      raw: rawRate(row),
      graduated: row.rate,
      expected: row.expected,
      residual: row.variance > 0 ? (row.deaths - row.expected) / Math.sqrt(row.variance) : null,
    }),
  );
  // The runs go along the ages, within each duration.
  const alongAges = rows.toSorted((a, b) => (a.duration ?? 0) - (b.duration ?? 0));
  const actualOverExpected = total(rows, ({ deaths }) => deaths) / total(rows, ({ expected }) => expected);
  return { points, parameters, actualOverExpected, tests: fitTests(alongAges, parameters) };
}
