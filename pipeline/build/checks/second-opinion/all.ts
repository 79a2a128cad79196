// The second opinion judges a whole release from nothing but its manifest and its files.
// A table's outline follows from its inputs and the config, and the manifest must say the same.

import { isDeepStrictEqual } from "node:util";
import type { Manifest, ResolvedConfig, TableChoice, TableInfo } from "../../../model/manifest.js";
import type { CheckResult, TableCoverage } from "../../../model/verification.js";
import { InputError } from "../../../util/errors.js";
import { fail, pass, skip, skipFile } from "../tally.js";
import type { Files, InputFiles } from "./contract.js";
import { attempt, type Findings, holds, resultsOf, tallyOf } from "./findings.js";
import { formatChecksOf } from "./formats/all.js";
import { selfTestsNotRun } from "./formats/mainframe/self-tests.js";
import { type Chains, DESCRIPTORS, MANIFEST, readChains } from "./inputs.js";
import type { RatesOpinion } from "./rates/contract.js";
import { ratesOpinion } from "./rates/opinion.js";
import { claiming, holdTableFiles, type Review } from "./series.js";
import type { Outline } from "./sheets/forms.js";
import { chainsFromShipped } from "./shipped/rebuild.js";
import { checkShipped } from "./shipped.js";
import { decodeTable, reviewTable, type Subject } from "./table.js";

const FACTS = `kind sexes firstAge lastAge extrapolatedFrom places baseYear cohorts trend
  select selection ageShift disability actives interest`.split(/\s+/) as (keyof Outline)[];

function outlineOf(
  { id, interest }: TableChoice,
  config: ResolvedConfig,
  opinion: RatesOpinion,
  activePlaces: number,
  info?: TableInfo,
): Outline {
  const { facts } = opinion;
  const { mortality, endAges } = config.actives;
  return {
    ...facts,
    id,
    interest,
    ageShift: facts.ageShift && { ...facts.ageShift, ...opinion.shiftErrors(info?.ageShift) },
    actives: facts.disability && { mortality, places: activePlaces, endAges },
  };
}

function faultOfDescription(info: TableInfo | undefined, outline: Outline): string | undefined {
  if (!info) return `it does not describe ${outline.id}`;
  // By way of JSON, a key without a value counts as absent.
  const texts = FACTS.map((name) => [name, ...[info, outline].map((side) => JSON.stringify(side[name] ?? null))]);
  const [name, found, due] = texts.find(([, a = "", b = ""]) => !isDeepStrictEqual(JSON.parse(a), JSON.parse(b))) ?? [];
  return name && `${name} of ${info.id} is ${found}, but the second opinion gives ${due}`;
}

const NO_INPUTS: string =
  "format 1 carries no inputs, so rates that do not come from the shipped sources alone are not recomputed";
const BAD_INPUTS: string = "their inputs are damaged, so the rates are not recomputed";

export interface SecondOpinion {
  checks: CheckResult[];
  warnings: string[];
  tables: Omit<TableCoverage, "comparedWithPrint">[];
}

interface Inputs {
  chains: Chains;
  files: InputFiles;
}

function inputsOf(manifest: Manifest, files: Files, findings: Findings): Inputs {
  if (manifest.formatVersion === 1) return chainsFromShipped(manifest);
  return { chains: attempt(findings, "files/recomputed", DESCRIPTORS, () => readChains(files)) ?? {}, files };
}

/** A table is what its inputs define. The manifest is taken at its word only where they are missing or damaged. */
function subjectOf(
  { manifest, findings }: Review,
  { chains, files }: Inputs,
  choice: TableChoice,
): Subject | undefined {
  const { config } = manifest;
  const isOld = manifest.formatVersion === 1;
  const reason = isOld ? NO_INPUTS : BAD_INPUTS;
  const info = manifest.tables.find(({ id }) => id === choice.id);
  const isAtHand = (id: string): boolean => {
    if (!Object.hasOwn(chains, id) && !isOld) throw new InputError(DESCRIPTORS, `it has no descriptors for ${id}`);
    return Object.hasOwn(chains, id);
  };
  const defined = attempt(findings, "files/recomputed", DESCRIPTORS, (): Subject | undefined => {
    if (!isAtHand(choice.id)) return undefined;
    const opinion = ratesOpinion(choice.id, chains, config, files);
    const { disability, sexes } = opinion.facts;
    const activeMortality: Subject["activeMortality"] =
      disability && isAtHand(config.actives.mortality) ? (sex) => opinion.activeMortality(sex) : undefined;
    const places = activeMortality?.(sexes[0] ?? "unisex").places ?? info?.actives?.places ?? 0;
    return { table: outlineOf(choice, config, opinion, places, info), opinion, activeMortality, reason };
  });
  if (defined) holds(findings, "files/manifest", MANIFEST, () => faultOfDescription(info, defined.table));
  if (info && defined) holds(findings, "files/labels", MANIFEST, () => defined.opinion?.faultOfLabels(info));
  else skipFile(tallyOf(findings, "files/labels"), MANIFEST, reason);
  return defined ?? (info && { table: info, reason });
}

function checkTableList({ manifest, findings }: Review): void {
  const [described, chosen] = [manifest.tables, manifest.config.tables].map((tables) =>
    tables.map(({ id }) => id).sort(),
  );
  holds(findings, "files/manifest", MANIFEST, () =>
    String(described) === String(chosen) ? undefined : `it describes ${described}, but its config has ${chosen}`,
  );
}

function checkClaims(
  { artifacts, inputs = {} }: Manifest,
  chains: Chains,
  claimed: Set<string>,
  findings: Findings,
): void {
  // A check stops at the first fault of a series, and then has not read the rest.
  const isCutShort = [...findings.values()].some(({ failed }) => failed > 0);
  const descriptors = JSON.stringify(chains);
  const isSource = (path: string): boolean =>
    [DESCRIPTORS, "inputs/witness.json"].includes(path) || descriptors.includes(`"file":${JSON.stringify(path)}`);
  const judge = (path: string, isClaimed: boolean): void => {
    const tally = tallyOf(findings, "files/claimed");
    if (isClaimed) pass(tally);
    else if (isCutShort) skip(tally, "a check that failed did not get to them");
    else fail(tally, { place: path, problem: "no check reads this file, so nothing vouches for it" });
  };
  for (const path of Object.keys(artifacts)) judge(path, claimed.has(path));
  for (const path of Object.keys(inputs)) judge(path, isSource(path));
}

/** `final` gives the manifest with its checksums. It is called once the last table has been checked. */
export async function secondOpinion(
  manifest: Manifest,
  files: Files,
  tick: () => void,
  final: () => Manifest,
): Promise<SecondOpinion> {
  const findings: Findings = new Map();
  const claimed = new Set<string>();
  const formats = await formatChecksOf(manifest.config.formats);
  const review: Review = { manifest, files: claiming(files, claimed), formats, findings };
  const inputs = inputsOf(manifest, files, findings);
  checkTableList(review);
  const tables = manifest.config.tables.flatMap((choice) => {
    const subject = subjectOf(review, inputs, choice);
    return subject ? { id: choice.id, ...reviewTable(review, subject, tick) } : [];
  });

  const whole = final();
  for (const table of whole.tables) holdTableFiles(review, table);
  const titles: Record<string, string> = {};
  for (const [format, check] of Object.entries(formats)) {
    const id = `formats/${format}` as const;
    titles[id] = check.title;
    for (const [path, rule] of attempt(findings, id, format, () => check.others?.(whole, review.files)) ?? [])
      holds(findings, id, path, () => void rule());
  }
  const shipped = attempt(findings, "files/recomputed", DESCRIPTORS, () => checkShipped(whole, inputs.chains, files));
  checkClaims(whole, inputs.chains, claimed, findings);
  return {
    checks: [...(shipped ? [shipped.result] : []), ...resultsOf(findings, titles), ...selfTestsNotRun(whole)],
    warnings: shipped?.warnings ?? [],
    tables,
  };
}

/** The result lists the table's files in other formats that do not decode to its CSV files. */
export async function undecodableFiles(manifest: Manifest, id: string, files: Files): Promise<string[]> {
  const formats = await formatChecksOf(manifest.config.formats);
  const review: Review = { manifest, files, formats, findings: new Map() };
  for (const table of manifest.tables.filter((each) => each.id === id)) {
    decodeTable(review, table);
    holdTableFiles(review, table);
  }
  return [...review.findings].flatMap(([check, { failures }]) =>
    check.startsWith("formats/") ? failures.map(({ place }) => place) : [],
  );
}
