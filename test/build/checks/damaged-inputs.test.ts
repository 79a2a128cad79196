import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { secondOpinion } from "../../../pipeline/build/checks/second-opinion/all.js";
import { checkWitnesses } from "../../../pipeline/build/checks/witness/all.js";
import { build } from "../../../pipeline/index.js";
import { releaseAt } from "../../../pipeline/release/release.js";
import { json, scratch } from "../../support.js";

const FILES = {
  "q.csv": "age,male\n60,0.1\n61,0.2\n62,1\n",
  "trend.csv": "age,male\n60,0.01\n61,0.01\n62,0\n",
};
const OWN = {
  id: "own",
  notes: ["invented"],
  base: { file: "q.csv", sex: "male" },
  baseYear: 2020,
  trend: { kind: "force", start: { file: "trend.csv", sex: "male" } },
};

let out: string;
beforeAll(async () => {
  const config = { tables: ["own"], descriptors: [OWN], cohorts: "1960", formats: ["csv"] };
  const dir = scratch({ ...FILES, "release.json": JSON.stringify(config) });
  out = join(dir, "out");
  await build({ config: join(dir, "release.json"), out });
});

/** Each copy has one value, at any depth, left out or replaced by one of another type. */
function* damagedCopies(value) {
  yield* [undefined, null, 7, "x", [], {}];
  if (typeof value !== "object") return;
  for (const [key, part] of Object.entries(value))
    for (const copy of damagedCopies(part))
      yield Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: copy });
}

test.each(["inputs/descriptors.json", "inputs/witness.json"])("no damage to %s crashes a check", async (damaged) => {
  const { manifest, source } = releaseAt(out);
  const crashes = new Set();
  for (const copy of damagedCopies(json(out, damaged))) {
    const text = JSON.stringify(copy) ?? "";
    const files = { bytes: (path) => (path === damaged ? Buffer.from(text) : source.bytes(path)) };
    const note = (error) => crashes.add(error.stack.split("\n").slice(0, 2).join());
    await checkWitnesses(manifest, files, ({ name }) => (name in FILES ? Buffer.from(FILES[name]) : "missing")).catch(
      note,
    );
    if (damaged.endsWith("descriptors.json"))
      await secondOpinion(
        manifest,
        files,
        () => {},
        () => manifest,
      ).catch(note);
  }
  expect([...crashes]).toEqual([]);
});
