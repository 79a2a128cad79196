import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** `input` names a table or a case of release.mjs, or a command of persons.mjs. `through` says why no check stops the bug. */
export const inFile = (area, file, rows) =>
  rows.map(([name, input, from, to, { through } = {}]) => ({
    name,
    area,
    file: join(ROOT, "pipeline", file),
    input,
    from,
    to,
    through,
  }));

/** The file's source with the bug in it. White space is ignored, and the code must stand in exactly one place. */
export function mutated({ name, file, from, to }) {
  const source = readFileSync(file, "utf8");
  const characters = [...from.replace(/\s/g, "")].map((character) => character.replace(/\W/, "\\$&"));
  const pattern = new RegExp(characters.join("\\s*"), "g");
  const found = source.match(pattern)?.length ?? 0;
  if (found !== 1) throw new Error(`"${name}" no longer applies: ${file} has ${from} ${found} times`);
  return source.replace(pattern, () => to);
}
