// An invented export of deferred and running annuities at the end of 2024, on the tariffs of sources/examples/tarife.csv.
import { appendFileSync, writeFileSync } from "node:fs";

/** The first year in which each tariff was sold. */
const TARIFFS: Record<string, number> = { R00: 2000, R05: 2005, R07: 2007, R12: 2012, R15: 2015, R17: 2017 };
const HEAD: string =
  "Vertrag;Tarif;Geschlecht;Geburtsdatum;Versicherungsbeginn;Rentenbeginn;Rente;Zahlweise;Beitragszahlweise\n";
const ROWS_AT_ONCE: number = 10_000;

const dateOf = (day: number, month: number, year: number): string =>
  `${String(day).padStart(2, "0")}.${String(month).padStart(2, "0")}.${year}`;

export function writeExampleExport(file: string, rows: number): void {
  let seed = 20_241_231;
  function below(n: number): number {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % n;
  }
  function row(id: number): string {
    const [entry, month] = [2000 + below(22), 1 + below(12)];
    const born = entry - 25 - below(35);
    const start = born + 62 + below(6);
    const [tariff] = Object.entries(TARIFFS).findLast(([, from]) => from <= entry) ?? [];
    const perYear = below(5) ? 12 : 4;
    const payment = `${((100 + below(900)) * 12) / perYear},${10 + below(90)}`;
    const person = [below(2) ? "m" : "w", dateOf(1 + below(28), 1 + below(12), born)];
    const dates = [dateOf(1, month, entry), dateOf(1, month, start)];
    return `${[`V${1_000_001 + id}`, tariff, ...person, ...dates, payment, perYear, below(3) ? 12 : 1].join(";")}\n`;
  }
  writeFileSync(file, HEAD);
  for (let first = 0; first < rows; first += ROWS_AT_ONCE)
    appendFileSync(
      file,
      Array.from({ length: Math.min(ROWS_AT_ONCE, rows - first) }, (_, n) => row(first + n)).join(""),
    );
}
