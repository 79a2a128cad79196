import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { build } from "rolldown";
import { mutated, ROOT } from "./mutant.mjs";
import { runOf } from "./runs.mjs";

/** Runs a mutant's input with a copy of the tool. `source` replaces the mutant's file, which is code or a template. */
async function runWith({ area, input, file }, source) {
  const { entries, run } = runOf(area);
  const dir = mkdtempSync(join(tmpdir(), "tafelwerk-mutant-"));
  try {
    for (const part of ["sources", "dist/validators", "package.json"])
      cpSync(join(ROOT, part), join(dir, part), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), join(dir, "node_modules"));
    if (source && !file.endsWith(".ts")) writeFileSync(join(dir, relative(ROOT, file)), source);
    const id = new RegExp(`${file.replace(/\W/g, "\\$&")}$`);
    await build({
      input: entries.map((name) => join(ROOT, `pipeline/${name}.ts`)),
      platform: "node",
      external: (name) => !/^[./]|^\w:/.test(name),
      plugins: [{ name: "plant", load: { filter: { id }, handler: () => source } }],
      output: {
        dir: join(dir, "dist/thread"),
        format: "cjs",
        entryFileNames: "[name].cjs",
        chunkFileNames: "[name].cjs",
      },
    });
    return await run(dir, input);
  } finally {
    rmSync(dir, { recursive: true });
  }
}

const sound = new Map();

/** The results without any bug. A run that fails anyway would stop every mutant, and prove nothing. */
async function soundResults(mutant) {
  const key = `${runOf(mutant.area).run.name} ${mutant.input}`;
  if (!sound.has(key)) sound.set(key, runWith(mutant));
  const { results, error, stoppedBy } = await sound.get(key);
  if (error || stoppedBy) throw new Error(`${mutant.input} fails without a bug: ${error ?? stoppedBy}`);
  return results;
}

/** A mutant is "stopped" if the bug changed what the user gets, and the check of its area failed. */
export async function plant(mutant) {
  const before = await soundResults(mutant);
  const { results, error, stoppedBy, notRun } = await runWith(mutant, mutated(mutant));
  if (error) return { outcome: "crashed", detail: error };
  const changed = Object.keys({ ...before, ...results }).filter((name) => before[name] !== results[name]);
  if (changed.length === 0) return { outcome: "changed no byte", detail: "rewrite it" };
  if (stoppedBy) return { outcome: "stopped", detail: stoppedBy };
  const detail = `it changes ${changed[0]}${changed.length > 1 ? ` and ${changed.length - 1} more` : ""}`;
  return notRun ? { outcome: "not run", detail: `${notRun}; ${detail}` } : { outcome: "got through", detail };
}
