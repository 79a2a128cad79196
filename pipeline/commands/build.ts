import { existsSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { buildAsTyped } from "../api/build.js";
import type { BuildOptions } from "../build/options.js";
import { describeDeviations, type Manifest, marksOf } from "../model/manifest.js";
import { REPORT, VERIFICATION } from "../release/release.js";
import { groupedBy } from "../util/lists.js";
import type { Progress } from "../util/progress.js";
import { complain, type ExitCode, print, progressLine, warn } from "./terminal.js";
import { failureLines, integrityLine, tableLines, totalsLine } from "./verdict.js";

/** What the one who signs must not overlook: tables that are not the published ones, and stand-ins. */
function remarks({ tables }: Manifest): string[] {
  const marked = tables.filter((table) => marksOf(table).length > 0);
  const groups = groupedBy(marked, (table) => marksOf(table).join(", "));
  return [
    ...[...groups].map(
      ([marks, group]) => `Marked as ${marks}: ${group.map(({ id }) => id).join(", ")}. The manifest has the lineage.`,
    ),
    ...tables.flatMap(({ id, actives, notes }) => (actives ? `${id}: ${notes.at(-1)}` : [])),
    ...tables.flatMap(({ id, ageShift }) => (ageShift?.overstatement ? `${id}: ${describeDeviations(ageShift)}` : [])),
  ];
}

/** Up to so many datasets, inlining costs the optimising compiler more time than it saves. */
const SHORT_RUN: number = 10_000;

/** V8's defaults suit a server. The library leaves them alone, since the process is not its own. */
function tuneEngine(progress?: Progress): Progress {
  // Without this flag each thread lets its garbage grow to four times what it keeps.
  setFlagsFromString("--heap-growing-percent=20");
  // Each thread optimises its own code, and on two cores that competes with the work. Only Node 20 has this flag.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=500000");
  // The cores are busy already, so helpers for the garbage collector only get in the way.
  setFlagsFromString("--no-parallel-scavenge");
  return (step, done, total) => {
    if (done === 1) {
      // Nearly all that follows is garbage at once, and touching fresh memory is a tenth of a short run.
      // Set any earlier, this flag is undone by the start of a thread.
      setFlagsFromString("--semi-space-growth-factor=1");
      if (total < SHORT_RUN) setFlagsFromString("--max-inlined-bytecode-size-cumulative=0");
    }
    progress?.(step, done, total);
  };
}

export async function buildCommand(options: BuildOptions): Promise<ExitCode> {
  const withProgress = { ...options, progress: tuneEngine(progressLine()) };
  const { out, published, manifest, verification, warnings } = await buildAsTyped(withProgress, process.argv.slice(2));
  warn(warnings);
  if (options.config === undefined && existsSync("release.json"))
    warn(["release.json was not read. To build it, add --config release.json."]);
  if (!published) {
    complain(...failureLines(verification), totalsLine(verification), integrityLine(verification));
    complain(`Verification failed. Nothing was published, and ${out} is as it was.`);
    return 1;
  }
  const { name, cohorts, formats } = manifest.config;
  const { tables } = manifest;
  const rates = tables[0]?.interest ?? [];
  const what = [
    tables.length === 1 ? tables[0]?.id : `${tables.length} tables`,
    ...(tables.some((table) => table.cohorts) ? [`cohorts ${cohorts.from}-${cohorts.to}`] : []),
    // "--interest 1,5" is two rates, and may have been meant as one.
    ...(options.interest && rates.length < 10 ? [`at ${rates.join(" % and ")} %`] : []),
    `as ${formats.join(", ")}`,
  ];
  print(
    `Built release "${name}" in ${out}: ${what.join(", ")}.`,
    `Fingerprint: ${verification.fingerprint}`,
    ...remarks(manifest),
    ...tableLines(verification),
    integrityLine(verification),
    totalsLine(verification),
    `Each check, and why any did not run: ${join(out, formats.includes("html") ? REPORT : VERIFICATION)}`,
  );
  return 0;
}
