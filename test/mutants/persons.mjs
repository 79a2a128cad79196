// Invented files of persons, and the commands that read them.
const two = (n) => String(n).padStart(2, "0");
const date = (n, year) => `${two(1 + ((n * 11) % 28))}.${two(1 + ((n * 5 + 8) % 12))}.${year}`;
const sex = (n) => (n % 7 < 4 ? "m" : "w");
const file = (header, length, cells) =>
  `${[header, ...Array.from({ length }, (_, n) => [n + 1, sex(n), ...cells(n)].join(";"))].join("\n")}\n`;

/** The contracts share cohorts and terms, and the youngest have negative reserves. */
const contracts = file(
  "Nummer;Geschlecht;Geburtsdatum;Eintrittsalter;Rentenbeginn;Jahresrente;Zahlweise;Zins",
  60,
  (n) => {
    const born = 1970 + (n % 5);
    const terms = [
      n % 4 ? 65 : 67,
      `${1200 + 137 * n},${two((n * 37) % 100)}`,
      n % 3 ? 12 : 1,
      n % 2 ? "1,75" : "2,25",
    ];
    return [date(n, born), 2024 - born - (n % 12), ...terms];
  },
);

const records = file("Nummer;Geschlecht;Geburtsdatum;Beginn;Rentenbeginn;Abgang;Abgangsgrund", 200, (n) => {
  const year = 2014 + (n % 9);
  const entry = date(n + 3, year);
  const exit = n % 4 < 2 ? [date(n + 5, year + 1 + (n % 5)), n % 4 ? "Storno" : "Tod"] : ["", ""];
  return [date(n, 1935 + (n % 13)), entry, entry, ...exit];
});

/** Each command reads in.csv. `results` are the files that its user gets; a file of contracts prints its totals. */
export const COMMANDS = {
  contracts: {
    input: contracts,
    line: "value --contracts in.csv --table dav2004r-1st --date 2024-12-31 --alpha 4 --beta 3 --gamma 1.5 --out out.csv --json",
    results: ["out.csv", "totals"],
  },
  records: {
    input: records,
    line: "study in.csv --years 2018-2022 --table dav2004r-2nd --out study",
    results: ["study/cells.csv"],
  },
};
