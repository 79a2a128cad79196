// The README's claim: one changed digit fails `verify`, however well the checksums were made to agree.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { verify } from "../../../pipeline/api/verify.js";
import { configIn } from "../../mutants/release.mjs";
import { built, json, reseal, scratch } from "../../support.js";

/** Each path with the folder of its release. One release for each table and format is the quickest to verify. */
const folders = new Map();
beforeAll(async () => {
  for (const id of ["period", "shifted", "bu"]) {
    const config = configIn(scratch(), [id]);
    for (const format of ["mainframe", "xtbml", "csv"]) {
      const dir = await built(["--config", config, "--interest", "1", "--formats", format]);
      for (const path of Object.keys(json(dir, "manifest.json").artifacts)) folders.set(path, dir);
    }
  }
});
const pathsLike = (pattern) => [...folders.keys()].filter((path) => pattern.test(path)).sort();
const bytesOf = (path) => readFileSync(join(folders.get(path), path));

/** What `verify` says of the release while one of its files has these bytes. */
async function failuresWith(path, bytes) {
  const [dir, before] = [folders.get(path), bytesOf(path)];
  writeFileSync(join(dir, path), bytes);
  reseal(dir);
  const { ok, checks } = await verify(dir);
  writeFileSync(join(dir, path), before);
  expect(ok).toBe(false);
  return checks.flatMap(({ failures }) => failures.map((failure) => Object.values(failure).join(": "))).join("\n");
}

const choice = fc.noBias(fc.nat());
const pick = (list, n) => list[n % list.length];

/** The text with one digit of one of the pattern's matches changed; the last digit as often as all the others. */
function withOtherDigit(text, pattern, [which, where, by]) {
  const match = pick([...text.matchAll(pattern)], which);
  const { value } = match.groups;
  const digits = [...value.matchAll(/\d/g)].map(({ index }) => index);
  const at = match.index + match[0].length - value.length + (where % 2 ? digits.at(-1) : pick(digits, where >> 1));
  const digit = (Number(text[at]) + 1 + (by % 9)) % 10;
  return {
    ...match.groups,
    line: text.slice(text.lastIndexOf("\n", at) + 1),
    changed: text.slice(0, at) + digit + text.slice(at + 1),
  };
}

test("in each CSV file, it fails with the file, the row and the right value", async () => {
  for (const path of pathsLike(/^(tables|commutation)\/(?!.*(1964|\/female\/)).*\.csv$/)) {
    const text = String(bytesOf(path));
    const [choices] = fc.sample(fc.tuple(choice, choice, choice), { seed: text.length, numRuns: 1 });
    const values = path.endsWith("age-shift.csv") ? /,(?<value>-?\d+)/g : /,(?<value>-?\d+\.\d+)/g;
    const { value, line, changed } = withOtherDigit(text, values, choices);
    const failures = await failuresWith(path, changed);
    for (const part of [path, line.split(",")[0], value]) expect(failures).toContain(part);
  }
});

test("in XTbML, it fails with the file, the age and the right value", async () => {
  const files = pathsLike(/\.xml$/);
  await fc.assert(
    fc.asyncProperty(choice, fc.tuple(choice, choice, choice), async (n, choices) => {
      const path = pick(files, n);
      const { value, changed } = withOtherDigit(String(bytesOf(path)), /<Y t="\d+">(?<value>[\d.]+)/g, choices);
      const failures = await failuresWith(path, changed);
      for (const part of [path, "age ", value]) expect(failures).toContain(part);
    }),
    { numRuns: 10, endOnFailure: true },
  );
});

test("in a mainframe file, it fails with the file and the record", async () => {
  const files = pathsLike(/^mainframe\/.*\.(dat|txt)$/);
  await fc.assert(
    fc.asyncProperty(choice, choice, async (n, where) => {
      const path = pick(files, n);
      const bytes = bytesOf(path);
      bytes[where % bytes.length] ^= 1;
      const failures = await failuresWith(path, bytes);
      for (const part of [path, "record"]) expect(failures).toContain(part);
    }),
    { numRuns: 20, endOnFailure: true },
  );
});
