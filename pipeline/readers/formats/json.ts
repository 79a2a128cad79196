import { createRequire } from "node:module";
import type { ErrorObject, ValidateFunction } from "ajv";
import type { JSONPath, Node, ParseError } from "jsonc-parser";
import { LIMITS } from "../../model/limits.js";
import { InputError, quote, suggest } from "../../util/errors.js";
import { sha256 } from "../../util/hash.js";
import { shippedPath, shippedText } from "../../util/package.js";
import { lineOf } from "./files.js";

export type SchemaName =
  "release" | "site" | "table" | "recipe" | "mapping" | "publication" | "manifest" | "verification";

/** A checked JSON document that can tell where each of its values stands. */
export interface Document<T> {
  value: T;
  placeOf(...path: JSONPath): string;
}

const require = createRequire(import.meta.url);

/** The parser that knows lines. It is loaded only for users' files and for errors. */
const locator = (): typeof import("jsonc-parser") => require("jsonc-parser");

/** ajv compiles the schemas when the package is built: doing so at every start would take longer than a small build. */
const validator = (schema: SchemaName): ValidateFunction =>
  require(shippedPath(`dist/validators/${schema}.cjs`)).validate;

export const jsonOf = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

const lineAt = (file: string, text: string, offset: number): string =>
  lineOf(file, text.slice(0, offset).split("\n").length);

function placeIn(file: string, text: string | undefined, path: JSONPath): string {
  const name = path
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`))
    .join("")
    .replace(/^\./, "");
  const root = text === undefined ? undefined : locator().parseTree(text);
  const node = root && locator().findNodeAtLocation(root, path);
  const where = node && text !== undefined ? lineAt(file, text, node.offset) : file;
  return name ? `${where}, ${name}` : where;
}

/** `rest` is the text from the fault on. Where a file may have comments, the complete ones are already blanked out. */
function syntaxRemedy(rest: string): string {
  if (rest.startsWith("/*") && !rest.includes("*/", 2)) return "This comment never ends. Close it with */.";
  if (/^\/[/*]/.test(rest)) return "This kind of file takes no comments. Remove this one.";
  return "Check the quotes, commas and brackets here and in the line before; no comma follows a last entry.";
}

/** Users' files need more than JSON.parse, which names no line and lets the last of two equal keys win. */
function checkSyntax(file: string, text: string): void {
  const { createScanner, parseTree, printParseErrorCode } = locator();
  const scanner = createScanner(text, true);
  for (let depth = 0; scanner.scan() && scanner.getTokenOffset() < text.length; ) {
    const token = text.charAt(scanner.getTokenOffset());
    depth += "[{".includes(token) ? 1 : "]}".includes(token) ? -1 : 0;
    if (depth > LIMITS.nesting)
      throw new InputError(file, `the nesting is deeper than ${LIMITS.nesting}. Check the file.`);
  }
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { disallowComments: true });
  if (errors[0]) {
    const cause = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    const remedy = syntaxRemedy(text.slice(errors[0].offset));
    throw new InputError(lineAt(file, text, errors[0].offset), `this is not valid JSON (${cause}). ${remedy}`);
  }
  const visit = (node: Node): void => {
    const seen = new Set<unknown>();
    for (const child of node.children ?? []) {
      const key: unknown = node.type === "object" ? child.children?.[0]?.value : child;
      if (seen.has(key)) throw new InputError(lineAt(file, text, child.offset), `"${key}" is given twice. Keep one.`);
      seen.add(key);
      visit(child);
    }
  };
  if (root) visit(root);
}

function describe({ keyword, params, parentSchema, data, message }: ErrorObject): string {
  const given = typeof data === "object" && data !== null ? "this value" : JSON.stringify(data).slice(0, 60);
  if (keyword === "additionalProperties") {
    const known = Object.keys(parentSchema?.properties ?? {});
    return `the key ${quote(params.additionalProperty)} is unknown. ${suggest(params.additionalProperty, known)}`;
  }
  if (keyword === "required") return `the key "${params.missingProperty}" is missing. Add it.`;
  if (keyword === "enum") return `${given} is unknown. ${suggest(String(data), params.allowedValues.map(String))}`;
  if (keyword === "uniqueItems") return "an entry is given twice. Keep one.";
  return `${given} ${parentSchema?.title ? `is not ${parentSchema.title}` : message}. Correct it.`;
}

/** Checks a value against a schema, and reports the most specific fault. `text` is the JSON that it came from. */
export function checked<T>(schema: SchemaName, value: unknown, file: string, text?: string): Document<T> {
  const placeOf = (...path: JSONPath): string => placeIn(file, text, path);
  const validate = validator(schema);
  if (validate(value)) return { value: value as T, placeOf };
  const error = (validate.errors ?? []).reduce((a, b) => (b.instancePath.length > a.instancePath.length ? b : a));
  const steps = error.instancePath.split("/").slice(1);
  const path = steps.map((step) => (/^\d+$/.test(step) ? Number(step) : step.replaceAll("~1", "/")));
  if (error.keyword === "additionalProperties") path.push(error.params.additionalProperty);
  throw new InputError(placeOf(...path), describe(error));
}

let passed: string | undefined;

/** Reads a shipped document. The schema check is skipped if this very text passed it when the package was built. */
export function shippedDocument<T>(schema: SchemaName, file: string, text: string): Document<T> {
  passed ??= shippedText("dist/validators/passed.txt");
  if (!passed.includes(`${schema} ${sha256(text)}`)) return checked(schema, parseJson(file, text), file, text);
  return { value: JSON.parse(text), placeOf: (...path) => placeIn(file, text, path) };
}

/** Comments become blanks, so that every line keeps its number. */
export const withoutComments = (text: string): string =>
  text.replace(/"(?:[^"\\\n]|\\.)*"|\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g, (found) =>
    found.startsWith('"') ? found : found.replace(/[^\r\n]/g, " "),
  );

/** Parses JSON that a person wrote. */
export function parseJson(file: string, text: string): unknown {
  checkSyntax(file, text);
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError(file, "this is not valid JSON. Check the file for stray characters.");
  }
}
