// The yardstick: the benchmark job in plain floating point, with no validation, checksums or checks.
// Usage: node float-baseline.mjs SOURCES OUT
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

const [sources, out] = process.argv.slice(2);
const V = 1 / 1.0275;
const K12 = 0.46282;

function readColumn(file, name) {
  const lines = readFileSync(`${sources}/dav2004r/${file}`, "utf8").trim().split("\n");
  const index = lines[0].split(",").indexOf(name);
  return lines.slice(1).map((line) => Number(line.split(",")[index]));
}

function sumsFromTheEnd(values) {
  const sums = [...values];
  for (let x = sums.length - 1; x > 0; x--) sums[x - 1] += sums[x];
  return sums;
}

function commutationText(q) {
  const l = [100_000];
  for (let x = 1; x < q.length; x++) l.push(l[x - 1] * (1 - q[x - 1]));
  const deaths = q.map((rate, x) => l[x] * rate);
  const D = l.map((alive, x) => alive * V ** x);
  const C = deaths.map((dead, x) => dead * V ** (x + 1));
  const [N, M] = [D, C].map(sumsFromTheEnd);
  const [S, R] = [N, M].map(sumsFromTheEnd);
  const line = (_, x) => {
    const values = [l[x], deaths[x], D[x], N[x], S[x], C[x], M[x], R[x], N[x] / D[x], N[x] / D[x] - K12];
    return `${x},${values.map((value) => value.toFixed(8))}\n`;
  };
  return q.map(line).join("");
}

mkdirSync(out, { recursive: true });
for (const sex of ["male", "female"]) {
  const trend = readColumn("trend.csv", `trend_1st_${sex}`);
  const bases = ["aggregate", "select"].map((kind) => readColumn("base-1999.csv", `${kind}_1st_${sex}`));
  for (let cohort = 1900; cohort <= 2030; cohort++) {
    const project = (rate, x) => (cohort + x < 1999 ? 0 : rate * Math.exp((1999 - cohort - x) * trend[x]));
    const [qA, qR] = bases.map((base) => base.map(project));
    writeFileSync(`${out}/${sex}-${cohort}-A.csv`, commutationText(qA));
    writeFileSync(`${out}/${sex}-${cohort}-R.csv`, commutationText(qR));
    writeFileSync(
      `${out}/${sex}-${cohort}.csv`,
      qA.map((q, x) => `${x},${q.toFixed(10)},${qR[x].toFixed(10)}\n`).join(""),
    );
  }
}
