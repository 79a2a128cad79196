// make mutants ARGS="[WORD…] [--sample N] [--seed S]": a word chooses the mutants that have it in their area or name.
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { MUTANTS, sample } from "./all.mjs";
import { plant } from "./plant.mjs";

const { values, positionals: words } = parseArgs({
  allowPositionals: true,
  options: { sample: { type: "string" }, seed: { type: "string", default: "1999" } },
});
const named = MUTANTS.filter(
  ({ area, name }) => words.length === 0 || words.some((word) => `${area}: ${name}`.includes(word)),
);
const chosen = values.sample ? sample(named, Number(values.sample), values.seed) : named;

const waiting = [...chosen];
const byArea = new Map(chosen.map(({ area }) => [area, []]));
let surprises = 0;
async function work() {
  for (let mutant = waiting.shift(); mutant; mutant = waiting.shift()) {
    const { area, name, through } = mutant;
    const { outcome, detail } = await plant(mutant).catch((error) => ({ outcome: "not run", detail: error.message }));
    byArea.get(area).push(outcome);
    const isAsMarked = outcome === (through ? "got through" : "stopped");
    if (!isAsMarked) surprises++;
    const mark = through ? `; marked as getting through: ${through}` : "";
    console.log(`${(isAsMarked ? outcome : outcome.toUpperCase()).padEnd(15)} ${area}: ${name} (${detail}${mark})`);
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work));

console.log();
for (const [area, outcomes] of [...byArea, ["all", [...byArea.values()].flat()]]) {
  const counts = [...new Set(outcomes)]
    .sort()
    .map((kind) => `${outcomes.filter((each) => each === kind).length} ${kind}`);
  console.log(`${area.padEnd(15)} ${outcomes.length} planted: ${counts.join(", ")}`);
}
if (surprises > 0) console.log(`Outcomes that are not as marked, in capitals above: ${surprises}.`);
process.exitCode = chosen.length > 0 && surprises === 0 ? 0 : 1;
