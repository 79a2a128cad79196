import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "rolldown";
import { mutated, ROOT } from "./mutant.mjs";
import { configIn } from "./release.mjs";

const BUILD = `require("./dist/thread/build.cjs").build({ config: process.argv[1] }).then(
  ({ published, manifest, verification }) => ({
    published,
    artifacts: manifest.artifacts,
    failed: verification.checks.filter(({ status }) => status === "failed"),
  }),
  (error) => ({ error: error.message }),
).then((result) => console.log(JSON.stringify(result)))`;

/** Builds one table with a copy of the tool. The verifying thread is of the same bundle, so it has the bug too. */
async function buildWith(table, changes = {}) {
  const dir = mkdtempSync(join(tmpdir(), "tafelwerk-mutant-"));
  try {
    for (const part of ["sources", "dist/validators", "package.json"])
      cpSync(join(ROOT, part), join(dir, part), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), join(dir, "node_modules"));
    await build({
      input: ["api/build", "build/threads/verify-thread", "build/threads/report-thread"].map((name) =>
        join(ROOT, `pipeline/${name}.ts`),
      ),
      platform: "node",
      external: (name) => !/^[./]|^\w:/.test(name),
      plugins: [
        {
          name: "plant",
          load: {
            filter: {
              id: Object.keys(changes)
                .map((file) => new RegExp(`${file.replace(/\W/g, "\\$&")}$`))
                .concat(/^$/),
            },
            handler: (file) => changes[file],
          },
        },
      ],
      output: {
        dir: join(dir, "dist/thread"),
        format: "cjs",
        entryFileNames: "[name].cjs",
        chunkFileNames: "[name].cjs",
      },
    });
    const config = configIn(join(dir, "own"), [table]);
    const { stdout } = await promisify(execFile)(process.execPath, ["-e", BUILD, config], { cwd: dir });
    return JSON.parse(stdout);
  } finally {
    rmSync(dir, { recursive: true });
  }
}

const sound = new Map();

/** The artifacts without any bug. A build that fails anyway would stop every mutant, and prove nothing. */
async function soundArtifacts(table) {
  if (!sound.has(table)) sound.set(table, buildWith(table));
  const { published, artifacts, error, failed } = await sound.get(table);
  if (!published) throw new Error(`${table} fails without a bug: ${error ?? JSON.stringify(failed[0].failures[0])}`);
  return artifacts;
}

/** Only "stopped" is a pass: the bug changed a delivered byte, and a check kept the release from being published. */
export async function plant(mutant) {
  const before = await soundArtifacts(mutant.table);
  const { published, artifacts, failed, error } = await buildWith(mutant.table, { [mutant.file]: mutated(mutant) });
  if (error) return { outcome: "crashed", detail: error };
  const changed = Object.keys({ ...before, ...artifacts }).filter((path) => before[path] !== artifacts[path]);
  if (changed.length === 0) return { outcome: "changed no byte", detail: "rewrite it" };
  if (published) return { outcome: "SURVIVED", detail: `${changed.length} files differ, such as ${changed[0]}` };
  return { outcome: "stopped", detail: failed.map(({ id }) => id).join(", ") };
}
