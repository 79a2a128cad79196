// A fault in loading would fool a second opinion that starts from the carried inputs, so they are compared with sources/.
import type { Manifest } from "../../../model/manifest.js";
import type { CheckResult } from "../../../model/verification.js";
import { TOOL_VERSION } from "../../../util/package.js";
import { type CheckTally, fail, newTally, pass, resultOf, skip } from "../tally.js";
import type { InputFiles } from "./contract.js";
import { type CarriedDescriptor, type Chains, DESCRIPTORS, MANIFEST } from "./inputs.js";
import { cleanOf } from "./shipped/clean.js";
import { dueDescriptor, idsOf, namesOf, sourcesIn } from "./shipped/descriptors.js";
import { figureDifferences, keyDifferences } from "./shipped/differences.js";
import { openSources, type ShippedTable, type Sources } from "./shipped/sources.js";

interface Comparison {
  manifest: Manifest;
  files: InputFiles;
  sources: Sources;
  /** Each file of the release that was compared has a set of differences, which may be empty. */
  differences: Map<string, Set<string>>;
  /** Each file that was not compared has a reason. */
  passedOver: Map<string, string>;
  /** Many chains share an ancestor, which is compared once. */
  seen: Set<string>;
}

const isShippedName = (name: string): boolean => name.startsWith("sources/");

function note({ differences }: Comparison, path: string, found: string[]): void {
  differences.set(path, new Set([...(differences.get(path) ?? []), ...found]));
}

function compareChecksum(comparison: Comparison, path: string, name: string, recorded?: string): void {
  const due = comparison.sources.file(name)?.sha256;
  const shipped = due ? `the shipped file has ${due}` : "no such file is shipped";
  const agrees = due !== undefined && recorded === due;
  note(comparison, path, agrees ? [] : [`the checksum of ${name} is ${recorded ?? "missing"}, but ${shipped}`]);
}

/** A clean CSV file is compared only if its source was read from shipped files alone. */
function compareFigures(comparison: Comparison, descriptor: CarriedDescriptor): void {
  const { files, sources, differences, passedOver } = comparison;
  const own = !sources.tables.has(descriptor.id);
  for (const { source, years } of sourcesIn(descriptor)) {
    const names = source.originals.map(({ name }) => name);
    if (differences.has(source.file) || !names.some(isShippedName)) continue;
    // The tables under reference/ have layouts and units of their own.
    const due = names.some((name) => name.includes("/reference/")) ? undefined : cleanOf(source, sources, years);
    const origin = [...new Set(names)].join(" and ");
    if (due) note(comparison, source.file, figureDifferences(files, source.file, due, origin, own));
    else passedOver.set(source.file, `${descriptor.id} reads ${origin} in a way that this check does not follow`);
  }
}

function compareShipped(comparison: Comparison, found: CarriedDescriptor, table: ShippedTable, last: boolean): void {
  const { manifest, sources, passedOver } = comparison;
  const due = dueDescriptor(table, manifest.config, last, sources);
  const keys = keyDifferences(found, due, table.name).map((difference) => `${found.id}: ${difference}`);
  note(comparison, DESCRIPTORS, keys);
  for (const name of namesOf(table, due))
    if (!manifest.sources.some((source) => source.name === name)) compareChecksum(comparison, MANIFEST, name);
  compareFigures(comparison, due);
  if (due.origin !== "supplied") return;
  for (const { source } of sourcesIn(found))
    passedOver.set(source.file, `${table.descriptor.supply?.id} was supplied, so its figures are not compared`);
}

function compareOwn(comparison: Comparison, found: CarriedDescriptor): void {
  if (found.origin !== "own")
    note(comparison, DESCRIPTORS, [`${found.id}: origin is "${found.origin}", but no such table is shipped`]);
  for (const { name, sha256 } of sourcesIn(found).flatMap(({ source }) => source.originals))
    if (isShippedName(name)) compareChecksum(comparison, DESCRIPTORS, name, sha256);
  compareFigures(comparison, found);
}

function compareChain(comparison: Comparison, id: string, chain: CarriedDescriptor[]): void {
  const { manifest, sources, seen } = comparison;
  if (chain.at(-1)?.id !== id || chain.some(({ from }, i) => from !== chain[i - 1]?.id))
    note(comparison, DESCRIPTORS, [`${id}: the list does not run from the table's oldest ancestor down to the table`]);
  const lastShipped = chain.findLast((descriptor) => sources.tables.has(descriptor.id));
  for (const found of chain) {
    const key = JSON.stringify([found, found === lastShipped]);
    if (seen.has(key)) continue;
    seen.add(key);
    const table = sources.tables.get(found.id);
    if (table) compareShipped(comparison, found, table, found === lastShipped);
    else compareOwn(comparison, found);
  }
  const supplied = chain.some(({ origin }) => origin === "supplied");
  const due = sources.tables.has(id) ? (supplied ? "supplied" : "published") : "own";
  const origin = manifest.tables.find((table) => table.id === id)?.origin ?? due;
  if (origin !== due) note(comparison, MANIFEST, [`${id} is called ${origin}, but it is ${due}`]);
}

/** Another version may have shipped other figures, so a difference from its release is no failure. */
function count({ manifest, differences, passedOver }: Comparison): { tally: CheckTally; warnings: string[] } {
  const tally = newTally();
  const warnings: string[] = [];
  const { version } = manifest.tool;
  for (const [place, [first, ...more]] of differences) {
    const problem = more.length > 0 ? `${first} (and ${more.length} more)` : first;
    if (problem === undefined) pass(tally);
    else if (version === TOOL_VERSION) fail(tally, { place, problem });
    else {
      skip(tally, `the release is from version ${version}, and its inputs differ from the sources of ${TOOL_VERSION}`);
      warnings.push(`${place}: ${problem}. The release is from version ${version}, and this is ${TOOL_VERSION}.`);
    }
  }
  for (const reason of passedOver.values()) skip(tally, reason);
  return { tally, warnings };
}

/** The check counts the manifest, the descriptors, and each clean CSV file that comes from sources/ or from `supply`. */
export function checkShipped(
  manifest: Manifest,
  chains: Chains,
  files: InputFiles,
): { result: CheckResult; warnings: string[] } {
  const comparison: Comparison = {
    manifest,
    files,
    sources: openSources(),
    differences: new Map(),
    passedOver: new Map(),
    seen: new Set(),
  };
  if (manifest.formatVersion === 1) comparison.passedOver.set(DESCRIPTORS, "a release of format 1 carries no inputs");
  else {
    const carried = new Map(Object.entries(chains));
    note(comparison, DESCRIPTORS, []);
    for (const id of new Set([...idsOf(manifest), ...carried.keys()]))
      compareChain(comparison, id, carried.get(id) ?? []);
  }
  for (const { name, sha256 } of manifest.sources)
    if (isShippedName(name)) compareChecksum(comparison, MANIFEST, name, sha256);
  const { tally, warnings } = count(comparison);
  const title = "The carried inputs agree with the shipped sources";
  return { result: resultOf({ id: "inputs/shipped", kind: "integrity", title }, tally), warnings };
}
