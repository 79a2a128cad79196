// What the package's build does after tsc. Both steps take work out of every start of the command.
import { chmodSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { Ajv2020 } from "ajv/dist/2020.js";
import standalone from "ajv/dist/standalone/index.js";
import { build } from "rolldown";
import { parseJson } from "../pipeline/readers/formats/json.js";
import { listFiles } from "../pipeline/release/folder.js";
import { sha256 } from "../pipeline/util/hash.js";
import { shippedPath, shippedText } from "../pipeline/util/package.js";

/** Importing ajv and compiling the schemas would take longer than a small build. */
function compileSchemas(): void {
  const files = readdirSync(shippedPath("schemas")).filter((file) => file.endsWith(".schema.json"));
  const ajv = new Ajv2020({
    schemas: files.map((file) => JSON.parse(shippedText(`schemas/${file}`))),
    // This keyword tells an editor that a config may have comments.
    keywords: ["allowComments"],
    code: { source: true },
    inlineRefs: false,
    verbose: true,
    allowUnionTypes: true,
    strictTypes: false,
  });
  mkdirSync(shippedPath("dist/validators"));
  for (const file of files) {
    writeFileSync(
      shippedPath(`dist/validators/${file.replace(".schema.json", ".cjs")}`),
      standalone.default(ajv, { validate: file }),
    );
  }
  // A shipped document is named after its schema, as in dav1997.table.json. One that fails is left for the command to refuse.
  const passed = listFiles(shippedPath("sources")).flatMap((path) => {
    const [, schema] = /(\w+)\.json$/.exec(path) ?? [];
    try {
      const text = shippedText(`sources/${path}`);
      return schema && ajv.validate(`${schema}.schema.json`, parseJson(path, text))
        ? `${schema} ${sha256(text)}\n`
        : [];
    } catch {
      return [];
    }
  });
  writeFileSync(shippedPath("dist/validators/passed.txt"), passed.join(""));
}

/** The packages that every start needs. Their licence notices stay with their installed copies. */
const JOINED_PACKAGES: string[] = ["commander", "decimal.js", "fastest-levenshtein"];

/** Every report needs these, and they come in hundreds of modules. */
const PLOT_PACKAGES: string[] = ["@observablehq/plot", "linkedom"];

/** Node takes a millisecond or two for each module, and longer to start its ES module loader. The library is not joined. */
async function joinModules(entries: string[], folder: string, packages: string[]): Promise<void> {
  // What a joined package needs is joined too, but for linkedom's optional canvas.
  const isJoined = (name: string, importer: string = ""): boolean =>
    packages.includes(name) || (!importer.startsWith(shippedPath("dist")) && !isBuiltin(name) && name !== "canvas");
  await build({
    input: entries.map(shippedPath),
    platform: "node",
    external: (name, importer) => !/^[./]|^\w:/.test(name) && !isJoined(name, importer),
    // The bundler's comments would name where the packages lay on the machine that compiled.
    experimental: { attachDebugInfo: "none" },
    preserveEntrySignatures: "allow-extension",
    output: { dir: shippedPath(folder), format: "cjs", entryFileNames: "[name].cjs", chunkFileNames: "[name].cjs" },
  });
}

// Every build ends with rimraf. It becomes a part of its own, which only the commands that remove files load.
await joinModules(["dist/cli.js"], "dist/bin", [...JOINED_PACKAGES, "rimraf"]);
await joinModules(["dist/build/threads/verify-thread.js", "dist/build/threads/report-thread.js"], "dist/thread", [
  ...JOINED_PACKAGES,
  ...PLOT_PACKAGES,
]);
await joinModules(["dist/commands/contracts-thread.js"], "dist/contracts-thread", JOINED_PACKAGES);
compileSchemas();
chmodSync(shippedPath("dist/bin/cli.cjs"), 0o755);
writeFileSync(shippedPath("dist/cli.js"), 'import "./bin/cli.cjs";\n');
