// Invented policy records in no order, observed for five of the years 2015 to 2024 on average.
import { appendFileSync, writeFileSync } from "node:fs";

const BATCH = 10_000;
const DATES = Array.from({ length: 40_000 }, (_, n) => new Date(Date.UTC(1925, 0, 1 + n)).toISOString().slice(0, 10));
const [FIRST, LAST] = ["2015-01-01", "2024-12-31"].map((date) => DATES.indexOf(date));

/** With `groups`, each record also has one of so many tariffs, an annuity's start and an amount. */
export function writeRecords(file, records, groups = 0) {
  let seed = 2004;
  const below = (n) => {
    seed = (seed * 48271) % 2147483647;
    return seed % n;
  };
  const row = () => {
    const entry = FIRST - 2000 + below(5000);
    const exit = entry + below(7000);
    const end = exit > LAST ? "," : `${DATES[exit]},${below(10) ? "other" : "deceased"}`;
    const more = groups ? `,T${below(groups)},${DATES[entry + below(2000)]},${100 * 2 ** below(8) + below(900)}` : "";
    return `${DATES[below(25_000)]},${below(2) ? "M" : "F"},${DATES[entry]},${end}${more}\n`;
  };
  writeFileSync(
    file,
    `BirthDate,Gender,EntryDate,ExitDate,ExitStatus${groups ? ",Tariff,annuity_start,amount" : ""}\n`,
  );
  for (let done = 0; done < records; done += BATCH) appendFileSync(file, Array.from({ length: BATCH }, row).join(""));
}
