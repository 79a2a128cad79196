// What each area runs with a copy of the tool. A run gives `results`, which is what the user gets, by name. It also
// gives `stoppedBy` if a check stopped it, `error` if it broke down, or `notRun` if its check could not be run.
import { execFile } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { COMMANDS } from "./persons.mjs";
import { buildOptionsIn } from "./release.mjs";

const execute = (program, args, options) =>
  new Promise((resolve) => {
    execFile(program, args, { ...options, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
const node = (cwd, args) => execute(process.execPath, args, { cwd });
const textOf = (file) => (existsSync(file) ? readFileSync(file, "utf8") : undefined);
const lastLine = (text) => text.trim().split("\n").at(-1);

const BUILD = `require("./dist/thread/build.cjs").build(JSON.parse(process.argv[1])).then(
  (result) => console.log(JSON.stringify(result)),
  (error) => console.log(JSON.stringify({ error: error.message })),
)`;

/** A build is stopped if it is not published, whether its data or its page failed a check. */
async function build(dir, input) {
  const { stdout, stderr } = await node(dir, ["-e", BUILD, JSON.stringify(buildOptionsIn(join(dir, "own"), input))]);
  const { published, manifest, verification, error } = stdout ? JSON.parse(stdout) : { error: stderr || "no result" };
  if (error) return { error };
  const failed = verification.checks.filter(({ status }) => status === "failed").map(({ id }) => id);
  const page = textOf(join(dir, "out/report.html"));
  return {
    results: { ...manifest.artifacts, "the tables' labels": JSON.stringify(manifest.tables), "report.html": page },
    stoppedBy: published ? undefined : failed.join(", ") || "not published",
  };
}

/** Runs the first step of each subprogram's self-test under GnuCOBOL, with the sources and data sets that its job names. */
async function runCobolSelfTests(release) {
  const folder = join(release, "mainframe");
  const transfer = textOf(join(folder, "transfer.csv"))
    .split("\n")
    .map((line) => line.split(","));
  const fileOf = (dataSet) => join(folder, transfer.find((row) => row[1] === dataSet)[0]);
  for (const [job] of transfer.filter(([file]) => file.endsWith("QD.jcl"))) {
    const jcl = textOf(join(folder, job));
    const sources = [...jcl.matchAll(/^\/\/(?:COBOL\.SYSIN)? +DD .*DSN=(\S+)/gm)].map(([, dataSet]) => fileOf(dataSet));
    const files = [...jcl.matchAll(/^\/\/GO\.(\w+) .*DSN=(\S+)/gm)].map(([, name, dataSet]) => [name, fileOf(dataSet)]);
    const program = join(release, "../self-test");
    const compiled = await execute("cobc", [
      "-x",
      "-std=ibm-strict",
      "-I",
      dirname(sources[0]),
      "-o",
      program,
      ...sources,
    ]);
    if (compiled.status === "ENOENT") return { notRun: "cobc is not installed" };
    if (compiled.status !== 0) return { error: compiled.stderr };
    const { status, stdout, stderr } = await execute(program, [], {
      env: { ...process.env, ...Object.fromEntries(files) },
    });
    if (status === 8) return { stoppedBy: `${job} ends with 8: ${lastLine(stdout)}` };
    if (status !== 0) return { error: stderr || `${job} ends with ${status}` };
  }
  return {};
}

async function buildAndSelfTest(dir, input) {
  const built = await build(dir, input);
  return built.error || built.stoppedBy ? built : { ...built, ...(await runCobolSelfTests(join(dir, "out"))) };
}

/** No bug makes a row of these files a bad one, so exit status 1 can only come from the command's own cross-check. */
async function command(dir, name) {
  const { input, line, results } = COMMANDS[name];
  writeFileSync(join(dir, "in.csv"), input);
  const { status, stdout, stderr } = await node(dir, ["dist/thread/cli.cjs", ...line.split(" ")]);
  if (status !== 0 && status !== 1) return { error: stderr.trim() || `exit status ${status}` };
  return {
    results: Object.fromEntries(results.map((file) => [file, file === "totals" ? stdout : textOf(join(dir, file))])),
    stoppedBy: status === 1 ? `exit status 1: ${lastLine(stderr)}` : undefined,
  };
}

/** The threads are of the same bundle as the build, so they have the bug too. */
const BUILD_ENTRIES = ["api/build", "build/threads/verify-thread", "build/threads/report-thread"];
const COMMAND = { entries: ["cli"], run: command };
const RUNS = { COBOL: { entries: BUILD_ENTRIES, run: buildAndSelfTest }, value: COMMAND, study: COMMAND };
const PLAIN_BUILD = { entries: BUILD_ENTRIES, run: build };

export const runOf = (area) => RUNS[area] ?? PLAIN_BUILD;
