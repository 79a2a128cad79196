// Draws portfolios with a known truth, and prints how close the estimates come: `make calibrate ARGS="trend 1000"`.
// Each file in cases/ default-exports a `Calibration`. A name chooses a file, and a number sets the runs.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "rolldown";

export interface Finding {
  portfolio: string;
  figure: string;
  measured: string;
  aim: string;
  isMet: boolean;
}

export type Calibration = (runs: number) => Promise<Finding[]>;

const CASES = "test/calibrate/cases";
const USUAL_RUNS = 200;

/** Compiles a case into the folder that scripts/run.mjs removes afterwards. */
async function load(name: string): Promise<Calibration> {
  const [input, file] = [`./${CASES}/${name}.ts`, `dist/scripts/calibrate-${name}.js`];
  const external = (id: string) => !/^[./]|^\w:/.test(id);
  await build({ input, platform: "node", external, output: { file, codeSplitting: false } });
  return (await import(pathToFileURL(file).href)).default;
}

const printRow = (...cells: string[]) => console.log(`| ${cells.join(" | ")} |`);

async function calibrate(names: string[], runs: number): Promise<void> {
  printRow("portfolio", "figure", "measured", "aim");
  console.log("|---|---|---|---|");
  for (const name of names)
    for (const { portfolio, figure, measured, aim, isMet } of await (await load(name))(runs))
      printRow(portfolio, figure, measured, isMet ? aim : `${aim}: **not met**`);
}

const known = readdirSync(CASES)
  .filter((file) => file.endsWith(".ts"))
  .map((file) => basename(file, ".ts"))
  .sort();
const words = process.argv.slice(2);
const runs = words.find((word) => /^[1-9]\d*$/.test(word));
const chosen = words.filter((word) => word !== runs);
const unknown = chosen.find((name) => !known.includes(name));
if (unknown === undefined) await calibrate(chosen.length > 0 ? chosen : known, Number(runs ?? USUAL_RUNS));
else {
  console.error(`There is no case "${unknown}". Give a number of runs, or any of: ${known.join(", ")}.`);
  process.exitCode = 2;
}
