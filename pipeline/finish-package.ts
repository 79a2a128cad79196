// What the package's build does after tsc. Both steps take work out of every start of the command.
import { chmodSync, readdirSync, writeFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import standalone from "ajv/dist/standalone/index.js";
import { build } from "rolldown";
import { shippedPath, shippedText } from "./model/package.js";

/** Importing ajv and compiling the schemas would take longer than a small build. */
function compileSchemas(): void {
  const files = readdirSync(shippedPath("schemas")).filter((file) => file.endsWith(".schema.json"));
  const ajv = new Ajv2020({
    schemas: files.map((file) => JSON.parse(shippedText(`schemas/${file}`))),
    code: { source: true },
    inlineRefs: false,
    verbose: true,
    allowUnionTypes: true,
    strictTypes: false,
  });
  const names = Object.fromEntries(files.map((file) => [file.split(".")[0], file]));
  writeFileSync(shippedPath("dist/validators.cjs"), standalone.default(ajv, names));
}

/** The packages that every start needs. Their licence notices stay with their installed copies. */
const JOINED_PACKAGES: string[] = ["commander", "decimal.js", "fastest-levenshtein"];

/** Node takes a millisecond for each module. The command runs from a few joined ones in dist/bin/; the library does not. */
async function joinModules(): Promise<void> {
  await build({
    input: { main: shippedPath("dist/commands/main.js"), "verify-thread": shippedPath("dist/stages/verify-thread.js") },
    platform: "node",
    external: (name) => !/^[./]|^\w:/.test(name) && !JOINED_PACKAGES.includes(name),
    output: { dir: shippedPath("dist/bin"), chunkFileNames: "[name].js" },
  });
}

await joinModules();
compileSchemas();
chmodSync(shippedPath("dist/cli.js"), 0o755);
