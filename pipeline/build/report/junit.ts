// A verification as JUnit XML, which build servers show as tests. It holds no time, path or host of its own.
import { type CheckResult, describeFailure, type Verification } from "../../model/verification.js";
import { groupedBy } from "../../util/lists.js";
import { count, several } from "../../util/text.js";

interface TestCase {
  suite: string;
  name: string;
  outcome: "passed" | "failure" | "skipped";
  /** The first line is the summary, and the others are details. */
  lines: string[];
}

/** XML 1.0 cannot hold most control characters, not even as references. */
const escaped = (text: string): string =>
  text
    .replace(/[^\t\n\r -~\u00a0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\uFFFD")
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);

const attributes = (values: Record<string, string | number>): string =>
  Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join("");

/** A check that ran only in part is two cases, so that what did not run never counts as passed. */
function casesOf(check: CheckResult): TestCase[] {
  const { id, kind, title, status, checked, failed, notRun, failures } = check;
  const [suite, name, unit] = [check.publication ?? kind, `${id}: ${title}`, kind === "printed" ? "value" : "file"];
  const reasons = check.notRunReasons.join("; ") || "the release has nothing for this check";
  const notRunLine = notRun > 0 ? `Not run, ${several(notRun, unit)}: ${reasons}` : `Not run: ${reasons}`;
  const skipped: TestCase = { suite, name, outcome: "skipped", lines: [notRunLine] };
  if (status === "notRun") return [skipped];
  const lines = [
    `${count(checked)} checked: ${count(check.exact)} exact, ${count(check.withinTolerance)} within tolerance, ${count(failed)} failed.`,
    ...failures.map((failure) => describeFailure(check, failure)),
    ...(failed > failures.length ? [`… and ${count(failed - failures.length)} more.`] : []),
  ];
  const ran: TestCase = { suite, name, outcome: status === "failed" ? "failure" : "passed", lines };
  return notRun > 0 ? [ran, { ...skipped, name: `${name} (the part not run)` }] : [ran];
}

function caseElement({ suite, name, outcome, lines }: TestCase): string {
  const tag = outcome === "passed" ? "system-out" : outcome;
  const message = outcome === "passed" ? "" : attributes({ message: lines.slice(0, 2).join(" ") });
  return `    <testcase${attributes({ classname: suite, name })}><${tag}${message}>${lines.map(escaped).join("\n")}</${tag}></testcase>`;
}

function counts(cases: readonly TestCase[]): Record<string, number> {
  const having = (outcome: TestCase["outcome"]): number => cases.filter((each) => each.outcome === outcome).length;
  return { tests: cases.length, failures: having("failure"), errors: 0, skipped: having("skipped") };
}

/** One test case for each check, in a suite for each publication and one for integrity. */
export function junitReport({ checks, fingerprint, warnings }: Verification): string {
  const cases = checks.flatMap(casesOf);
  const property = `    <properties><property${attributes({ name: "fingerprint", value: fingerprint ?? "" })}/></properties>`;
  const suites = [...groupedBy(cases, ({ suite }) => suite)].flatMap(([name, members], n) => [
    `  <testsuite${attributes({ name, ...counts(members) })}>`,
    ...(fingerprint ? [property] : []),
    ...members.map(caseElement),
    ...(n === 0 && warnings.length > 0 ? [`    <system-err>${warnings.map(escaped).join("\n")}</system-err>`] : []),
    "  </testsuite>",
  ]);
  // The schema junit-10.xsd allows `skipped` on a suite, but not on the root.
  const { skipped: _, ...totals } = counts(cases);
  const root = `<testsuites${attributes({ name: "tafelwerk", ...totals })}>`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', root, ...suites, "</testsuites>", ""].join("\n");
}
