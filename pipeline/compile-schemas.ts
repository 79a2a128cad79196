// The package's last build step: ajv turns schemas/ into dist/validators.cjs, and the command becomes executable.
import { chmodSync, readdirSync, writeFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import standalone from "ajv/dist/standalone/index.js";
import { shippedPath, shippedText } from "./model/package.js";

const files: string[] = readdirSync(shippedPath("schemas")).filter((file) => file.endsWith(".schema.json"));
const ajv: Ajv2020 = new Ajv2020({
  schemas: files.map((file) => JSON.parse(shippedText(`schemas/${file}`))),
  code: { source: true },
  inlineRefs: false,
  verbose: true,
  allowUnionTypes: true,
  strictTypes: false,
});
const names: Record<string, string> = Object.fromEntries(files.map((file) => [file.split(".")[0], file]));
writeFileSync(shippedPath("dist/validators.cjs"), standalone.default(ajv, names));
chmodSync(shippedPath("dist/cli.js"), 0o755);
