// Reads report.html as its signer does, with no code of its writer. An element with `data-claim` says which claim
// its visible text makes. The attribute never holds the value, so only what can be seen is compared.

import type { Manifest } from "../../../model/manifest.js";
import type { CheckResult, Verification } from "../../../model/verification.js";
import { cached } from "../../../util/lists.js";
import type { InputFiles } from "../second-opinion/contract.js";
import { statusOf } from "../second-opinion/formats/status.js";
import { readChains } from "../second-opinion/inputs.js";
import { judge, newTally, pass, resultOf } from "../tally.js";
import { faultsOfAdjustments, isOfAdjustments, type ReadClaim } from "./adjustments.js";

export interface ReportedRelease {
  manifest: Manifest;
  source: InputFiles;
}

/** How a language writes numbers, and its words for statuses, sexes and adjustments where they differ from those of the JSON files. */
interface Spelling {
  point: string;
  thousands: string;
  words: Record<string, string>;
}

const SPELLINGS: Record<string, Spelling> = {
  en: { point: ".", thousands: ",", words: { withinTolerance: "within tolerance", notRun: "not run" } },
  de: {
    point: ",",
    thousands: ".",
    words: {
      published: "veröffentlicht",
      derived: "abgeleitet",
      supplied: "beigestellt",
      own: "eigen",
      male: "Männer",
      female: "Frauen",
      otherwise: "sonst",
      undamped: "ungedämpft",
      "upward margin": "Sicherheitszuschlag",
      "downward margin": "Sicherheitsabschlag",
      "by lives": "nach Personen",
      "by amounts": "nach Beträgen",
      "stand-in": "Ersatztafel",
      exact: "exakt",
      withinTolerance: "in Toleranz",
      failed: "abweichend",
      notRun: "nicht geprüft",
    },
  },
};

const squeezed = (text: string): string => text.replace(/\s+/g, " ").trim();
const unescaped = (text: string): string => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));

/** The text that a reader sees in a piece of markup. */
export const visibleText = (markup: string): string => squeezed(unescaped(markup.replace(/<[^>]*>/g, " ")));

export const spelledCount = (n: number, thousands: string): string => String(n).replace(/\B(?=(\d{3})+$)/g, thousands);

/** Six or more evenly spaced rates of interest are stated by their ends and their step. */
function dueOfInterest({ tables }: Manifest, { point }: Spelling): ReadClaim[] {
  const rates = [...new Set(tables.flatMap(({ interest }) => interest))].sort((a, b) => Number(a) - Number(b));
  const spelled = rates.map((rate) => rate.replace(".", point));
  const steps = rates.slice(1).map((rate, n) => Number((Number(rate) - Number(rates[n])).toFixed(10)));
  if (rates.length < 6 || steps.some((step) => step !== steps[0]))
    return rates.length > 0 ? [["rates", spelled.join(point === "," ? "; " : ", ")]] : [];
  return [
    ["lowest rate", spelled[0] ?? ""],
    ["highest rate", spelled.at(-1) ?? ""],
    ["step of rates", String(steps[0]).replace(".", point)],
  ];
}

/** The text that each claim about the release must have. */
function dueClaims(manifest: Manifest, verification: Verification, spelling: Spelling): Map<string, string> {
  const { config, tables } = manifest;
  const word = (name: string): string => spelling.words[name] ?? name;
  const due: ReadClaim[] = [
    ["name", config.name],
    ["cohorts", `${config.cohorts.from}–${config.cohorts.to}`],
    ["decimals", String(config.decimals)],
    ["fingerprint", verification.fingerprint ?? ""],
    ...dueOfInterest(manifest, spelling),
  ];
  const counts = new Map<string, number>([["tables", tables.length]]);
  const add = (name: string, n: number): unknown => counts.set(name, (counts.get(name) ?? 0) + n);
  for (const table of tables) {
    const { words } = statusOf(table);
    const marks = words.filter((each) => each !== "published");
    const rates = table.interest.map((rate) => rate.replace(".", spelling.point));
    if (rates.length > 0) due.push([`interest ${table.id}`, rates.join(spelling.point === "," ? "; " : ", ")]);
    due.push([`id ${table.id}`, table.id], [`title ${table.id}`, table.title]);
    due.push([`status ${table.id}`, words.map(word).join(", ")], [`marks ${table.id}`, marks.map(word).join(" ")]);
  }
  for (const table of verification.tables ?? [])
    for (const name of ["delivered", "recomputed", "comparedWithPrint"] as const)
      for (const key of [name, `${name} ${table.id}`]) add(key, table[name]);
  const addPrinted = (check: CheckResult): void => {
    for (const name of ["exact", "withinTolerance", "failed", "notRun"] as const)
      for (const key of [name, `${name} ${check.publication}, ${check.table}`]) add(key, check[name]);
    add("reproduced", check.exact + check.withinTolerance);
    if (check.parent) add("ofParents", check.checked);
  };
  for (const check of verification.checks) {
    if (check.kind === "printed") addPrinted(check);
    else {
      add(`files ${check.id}`, check.checked);
      due.push([`outcome ${check.id}`, word(check.status)]);
    }
  }
  for (const [name, n] of counts) due.push([name, spelledCount(n, spelling.thousands)]);
  return new Map(due.map(([name, text]) => [name, squeezed(text)]));
}

function cellIn(csv: string, column: string, age: string): string | undefined {
  const separator = csv.includes(";") ? ";" : ",";
  const heads = csv.slice(0, csv.indexOf("\n")).split(separator);
  const row = csv.split("\n").find((line) => line.startsWith(age + separator));
  return row?.split(separator)[heads.indexOf(column)]?.replace(",", ".");
}

const FIGURE_CLAIMS: string[] = ["part", "file", "column", "age", "figure"];

/** A key figure stands under its table's title, and after the parts of its label, its file, its column and its age. */
function faultsOfFigures(claims: ReadClaim[], { manifest, source }: ReportedRelease, spelling: Spelling): string[] {
  const faults: string[] = [];
  const texts = new Map<string, string>();
  const last: Record<string, string> = {};
  let parts: string[] = [];
  for (const [name, text] of claims) {
    last[name] = text;
    if (name.startsWith("title ")) last.table = name.slice("title ".length);
    if (name === "part") parts.push(text);
    const { table, file = "", column = "", age = "" } = last;
    if (name === "file") {
      const inPath = text
        .replace(/\.csv$/, "")
        .split("/")
        .slice(2)
        .flatMap((part) => [part, ...part.split("-")])
        .map((part) => spelling.words[part] ?? part.replace(".", spelling.point));
      if (text.split("/")[1] !== table || !parts.every((part) => inPath.includes(part)))
        faults.push(`${text} is shown as the file of ${[table, ...parts].join(", ")}`);
      parts = [];
    }
    if (name !== "figure") continue;
    const csv = cached(texts, file, () => (file in manifest.artifacts ? source.bytes(file).toString("utf8") : ""));
    const due = cellIn(csv, column, age)?.replace(".", spelling.point);
    if (text !== due) faults.push(`${column} at age ${age} is shown as ${text}, but ${file} has ${due ?? "none"}`);
  }
  const folders = manifest.tables.flatMap(({ id, sexes, interest }) =>
    [`tables/${id}`, ...interest.map((rate) => `commutation/${id}/${rate}`)].flatMap((folder) =>
      sexes.map((sex) => `${folder}/${sex}`),
    ),
  );
  const files = [...texts.keys()];
  const lacking = folders.filter((folder) => !files.some((file) => file.startsWith(folder)));
  return [...faults, ...lacking.map((folder) => `it shows no key figure from ${folder}`)];
}

/** The result of reading a report back. The report lists this check too, so it is written as if it had no faults. */
export function reportCheck(faults: readonly string[]): CheckResult {
  const tally = newTally();
  for (const problem of new Set(faults)) judge(tally, "report.html", problem);
  if (faults.length === 0) pass(tally);
  const title = "the report's counts, statuses and key figures are right";
  return resultOf({ id: "files/report", kind: "integrity", title }, tally);
}

/** The faults are all that the page says wrongly, or leaves out, about the release and its verification. */
export function faultsOfReport(page: string, release: ReportedRelease, verification: Verification): string[] {
  const language = /<html lang="(\w+)"/.exec(page)?.[1] ?? "";
  const spelling = Object.hasOwn(SPELLINGS, language) ? SPELLINGS[language] : undefined;
  if (!spelling) return [`its language "${language}" is none that a report is written in`];
  const claims = [...page.matchAll(/<bdi data-claim="([^"]*)">(.*?)<\/bdi>/gs)].map(
    ([, name = "", markup = ""]): ReadClaim => [unescaped(name), visibleText(markup)],
  );
  const due = dueClaims(release.manifest, verification, spelling);
  const made = new Set(claims.map(([name]) => name));
  const footer = /@bottom-left \{ content: "([^"]*)"/.exec(page)?.[1];
  return [
    ...claims
      .filter(
        ([name, text]) => !FIGURE_CLAIMS.includes(name) && !isOfAdjustments(name) && text !== (due.get(name) ?? "0"),
      )
      .map(([name, text]) => `"${name}" is shown as "${text}", but it is "${due.get(name) ?? 0}"`),
    ...[...due].filter(([name, text]) => !made.has(name) && text !== "0").map(([name]) => `"${name}" is not shown`),
    ...(footer?.endsWith(verification.fingerprint ?? "") ? [] : ["the foot of its pages lacks the fingerprint"]),
    ...faultsOfFigures(claims, release, spelling),
    ...faultsOfAdjustments(claims, release.manifest, readChains(release.source), {
      number: (text) => text.replace(".", spelling.point),
      word: (text) => spelling.words[text] ?? text,
    }),
  ];
}
