// Measures whole processes, each in turn with its yardstick.
// Usage: node bench.mjs [job] [default] [tenfold] [start] [size] [contracts] [year-end] [study] [groups]
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, copyFileSync, mkdtempSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { rimrafSync } from "rimraf";
import { listFiles } from "../../dist/release/folder.js";
import { writeContracts } from "./contracts.mjs";
import { installedSize } from "./installed.mjs";
import { writeRecords } from "./records.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const dir = mkdtempSync(join(tmpdir(), "tafelwerk-bench-"));
const CLI = here("../../dist/bin/cli.cjs");
const MOST_MEGABYTES = 500;
const MOST_SECONDS = 15;

/** Runs a process that writes `out` afresh. Exit 1 is what `diff` says of two releases that differ. */
function measure({ args, out, status = 0 }) {
  if (out) rimrafSync(join(dir, out));
  const env = { ...process.env, PEAK_FILE: join(dir, "peak") };
  const start = performance.now();
  // No shell in between: its start would be added to both sides, and flatter the ratio.
  const result = spawnSync(process.execPath, ["-r", here("peak.cjs"), ...args], { cwd: dir, env });
  const seconds = (performance.now() - start) / 1000;
  if (result.status !== status) throw new Error(`${args.join(" ")} failed:\n${result.stderr}`);
  return { seconds, megabytes: readFileSync(env.PEAK_FILE, "utf8") / 1024 };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function judge(figures, ratio, limit, isSmallEnough = true) {
  const isMet = ratio <= limit && isSmallEnough;
  console.log(`${figures}${limit < Infinity ? `; limit ${limit}×` : ""}${isMet ? "" : ", MISSED"}`);
  if (!isMet) process.exitCode = 1;
}

/** The ratio is the median of the pairs' ratios, so that a slow spell of the machine hits both sides. */
function paired(name, subject, yardstick, pairs, limit = Infinity, megabytesLimit = MOST_MEGABYTES) {
  const runs = Array.from({ length: pairs }, () => [measure(yardstick), measure(subject)]);
  const [base, own] = [0, 1].map((side) => runs.map((run) => run[side]));
  const ratios = runs.map(([a, b]) => b.seconds / a.seconds);
  const peak = (list) => Math.max(...list.map(({ megabytes }) => megabytes));
  const figures = (list) => `${median(list.map(({ seconds }) => seconds)).toFixed(3)} s, ${peak(list).toFixed(0)} MB`;
  const spread = `${Math.min(...ratios).toFixed(1)} to ${Math.max(...ratios).toFixed(1)} in ${pairs} pairs`;
  const line = `${name}: ${figures(own)} against ${figures(base)}: ${median(ratios).toFixed(2)}× (${spread})`;
  judge(line, median(ratios), limit, peak(own) < megabytesLimit);
  return { memoryRatio: median(runs.map(([a, b]) => b.megabytes / a.megabytes)) };
}

const tafelwerk = (words, more) => ({ args: [CLI, ...words.split(" ")], ...more });
const build = (out, flags = "") => tafelwerk(`build --out ${out} ${flags}`.trim(), { out });
const FLOAT = { args: [here("float-baseline.mjs"), here("../../sources"), "float"], out: "float" };
const sizeOf = (out) =>
  listFiles(join(dir, out)).reduce((total, file) => total + statSync(join(dir, out, file)).size, 0);

/** A build, and then what no build of the same files can beat. */
function release(name, run, pairs, limit) {
  paired(name, run, FLOAT, pairs, limit);
  const sizes = listFiles(join(dir, run.out)).map((path) => {
    const bytes = readFileSync(join(dir, run.out, path));
    appendFileSync(join(dir, `${run.out}.bytes`), bytes);
    return [path, bytes.length];
  });
  writeFileSync(join(dir, "sizes.json"), JSON.stringify(sizes));
  const copy = { args: [here("write-baseline.mjs"), `${run.out}.bytes`, "sizes.json", "copy"], out: "copy" };
  paired(`  merely writing and hashing its ${sizes.length} files`, copy, FLOAT, pairs);
}

function start() {
  const contract = "--table dav2004r-1st --sex male --born 1970 --age 35 --annuity-start 65 --interest 2.75";
  for (const [name, words] of Object.entries({ "--help": "--help", list: "list", "one value": `value ${contract}` }))
    paired(`${name}, against a bare Node`, tafelwerk(words), { args: ["-e", "0"] }, 21);
}

function size() {
  const { own, dependencies, packages } = installedSize(here("../.."));
  const [first, second] = [own, dependencies].map((bytes) => (bytes / 2 ** 20).toFixed(1));
  console.log(`the installed package: ${first} MB, and ${second} MB in the ${packages} packages that it needs`);
}

function tenfold() {
  const rates = (n) => Array.from({ length: n }, (_, k) => ((k * 5) / 100).toFixed(2));
  const plain = [
    "dav2004r-2nd",
    "dav2006hur-2nd",
    "dav2004r-b",
    ...Array.from({ length: 20 }, (_, n) => `dav2004r-b${n + 1}`),
  ];
  const commuted = Object.entries({ "dav2004r-1st": 26, "dav2006hur-1st": 26, dav1997: 30, "destatis2003-05": 200 });
  const tables = [...plain, ...commuted.map(([id, n]) => ({ id, interest: rates(n) }))];
  writeFileSync(join(dir, "ten.json"), JSON.stringify({ tables }));
  const { memoryRatio } = paired(
    "ten times the default release",
    build("ten", "--config ten.json"),
    build("one"),
    3,
    11,
  );
  judge(`  its peak memory: ${memoryRatio.toFixed(2)}× the default's`, memoryRatio, 1.5);
  console.log(
    `  its size: ${(sizeOf("ten") / sizeOf("one")).toFixed(1)}× the default's ${(sizeOf("one") / 2 ** 20).toFixed(0)} MB`,
  );
  paired("verify, ten times", tafelwerk("verify ten"), tafelwerk("verify one"), 1);
  for (const run of [build("ten9", "--config ten.json --decimals 9"), build("one9", "--decimals 9")]) measure(run);
  paired(
    "diff with every cell changed, ten times",
    tafelwerk("diff ten ten9", { status: 1 }),
    tafelwerk("diff one one9", { status: 1 }),
    1,
  );
}

function contracts() {
  const yardstick = (file) => ({ args: [here("csv-baseline.mjs"), file, "copy.csv"], out: "copy.csv" });
  const value = (file, flags = "") =>
    tafelwerk(`value --contracts ${file} --out values.csv --interest 2.75 --table dav2004r-b ${flags}`.trim());
  const topUp = "--balance-year 2023 --interpolate reserves";
  writeContracts(join(dir, "in.csv"), 1_000_000);
  paired("a million contracts", value("in.csv"), yardstick("in.csv"), 5, 1);
  paired("a million top-ups, on interpolated reserves", value("in.csv", topUp), yardstick("in.csv"), 3, 3);
  writeContracts(join(dir, "terms.csv"), 1_000_000, { withTerms: true });
  paired("a million contracts with all terms", value("terms.csv"), yardstick("terms.csv"), 3, 3);
  paired("a million top-ups with all terms", value("terms.csv", topUp), yardstick("terms.csv"), 3, 3);
  writeContracts(join(dir, "rates.csv"), 1_000_000, { withRates: true });
  paired("a million top-ups at eight rates of interest", value("rates.csv", topUp), yardstick("rates.csv"), 3, 3);
}

function yearEnd() {
  const file = join(dir, "export.csv");
  execFileSync(process.execPath, [here("../../scripts/run.mjs"), here("year-end.ts"), file, "1000000"]);
  copyFileSync(here("../../sources/examples/tarife.csv"), join(dir, "tarife.csv"));
  const run = tafelwerk(
    "value --contracts export.csv --tariffs tarife.csv --balance-date 31.12.2024 --zzr 1.57 --column entry_age=Versicherungsbeginn --out values.csv",
  );
  const yardstick = { args: [here("csv-baseline.mjs"), "export.csv", "copy.csv", ";"], out: "copy.csv" };
  paired("a million contracts with a balance date, tariffs and ZZR", run, yardstick, 3, 3, 400);
}

/** Ten times the records fill the same cells, so they must fit in the same memory. */
function study() {
  const run = (file) => tafelwerk(`study ${file} --years 2015-2024 --table dav2004r-2nd --out study`, { out: "study" });
  writeRecords(join(dir, "records.csv"), 1_000_000);
  const yardstick = { args: [here("csv-baseline.mjs"), "records.csv"] };
  paired("a study of a million records", run("records.csv"), yardstick, 5, 0.75, 300);
  writeRecords(join(dir, "records-ten.csv"), 10_000_000);
  paired("a study of ten million records", run("records-ten.csv"), run("records.csv"), 1, 11, 300);
}

/** Nearly every piece of a record gets a cell of its own here. */
function groups() {
  const run = (file, more) =>
    tafelwerk(`study ${file} --years 2015-2024 --table dav2004r-2nd --by Tariff --out study`, {
      out: "study",
      ...more,
    });
  for (const [name, records, values, status] of [
    ["200,000 records in 200 groups", 200_000, 200, 0],
    ["the refusal of too many cells", 1_000_000, 1000, 2],
  ]) {
    writeRecords(join(dir, "groups.csv"), records, values);
    const { seconds, megabytes } = measure(run("groups.csv", { status }));
    const figures = `${name}: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB; limit ${MOST_SECONDS} s`;
    judge(figures, 0, Infinity, seconds < MOST_SECONDS && megabytes < MOST_MEGABYTES);
  }
}

const PARTS = {
  job: () =>
    release(
      "the benchmark job",
      build("job", "--tables dav2004r-1st --cohorts 1900-2030 --interest 2.75 --formats csv"),
      21,
      2.5,
    ),
  default: () => release("the default release", build("one"), 9, 9),
  tenfold,
  start,
  size,
  contracts,
  "year-end": yearEnd,
  study,
  groups,
};

try {
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model}`);
  const chosen = process.argv.slice(2);
  for (const [name, run] of Object.entries(PARTS)) if (chosen.length === 0 || chosen.includes(name)) run();
} finally {
  rimrafSync(dir);
}
