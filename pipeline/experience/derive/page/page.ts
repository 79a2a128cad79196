// A derived table's report.html: what it does to prices and what speaks against it first, then each fit.

import { box, bullets, type HtmlContent, html, marks, quiet, section, table } from "../../../pages/html.js";
import { titledPage } from "../../../pages/page.js";
import { several } from "../../../util/text.js";
import { fileTable } from "../../study/page/files.js";
import type { FullDerivation } from "../derivation.js";
import type { Estimated } from "../estimate.js";
import { basePlots, lawBlocks } from "./ages.js";
import { ageTables, joinBlock, marginBlock, studyTable } from "./evidence.js";
import { failedTests, fitBlock } from "./fits.js";
import { HOLD_OUT_READING, holdOutRows, holdOutText } from "./hold-out.js";
import { trendBlocks } from "./trend.js";
import { fitName, fitRows, priceRows, pricesText, type Rows, selectionRows, tableText, trendRows } from "./words.js";

const tableOf = ({ heads, rows }: Rows): HtmlContent => rows.length > 0 && table(heads, rows);

function verdict({ fits }: FullDerivation): HtmlContent {
  const run = fits.flatMap(({ tests }) => Object.values(tests)).filter(({ p }) => p !== null).length;
  if (run === 0) return fits.length > 0 && box("quiet", html`<b>No test was run</b>`, "There is too little to test.");
  const failed = fits.flatMap((fit) => failedTests(fit).map((name) => `${name} on ${fitName(fit)}`));
  const chance = "One test in twenty objects by chance, and thin data let a wrong table pass.";
  return failed.length === 0
    ? box("good", html`<b>None of ${several(run, "test")} objects to the graduation</b>`, chance)
    : box(
        "fair",
        html`<b>The graduation fails ${failed.length} of ${several(run, "test")} at 5 %</b>`,
        `${failed.join("; ")}. ${chance}`,
      );
}

const choices = ({ choices: all }: FullDerivation): HtmlContent =>
  table(
    ["Key", "Value"],
    all.map(({ key, value, isDefault }) => [key, [value, isDefault && marks(["default"])]]),
    [32, 68],
  );

const record = (result: FullDerivation): HtmlContent => [
  fileTable(result.data),
  studyTable(result),
  bullets(result.notes),
  quiet(
    "The manual's page derive-methods.md has the formulas. The estimates are made in floating point and rounded once into the source files. No second implementation recomputes them; a release is verified from those files on.",
  ),
];

/** `published` gives the F(x) of DAV 2004 R from age 0. */
export function deriveReport(
  result: FullDerivation,
  estimates: Estimated,
  published: (sex: string) => number[],
): string {
  const { tool, table: own, data, warnings, kept } = result;
  const { base, disability, trend } = estimates;
  const fits = (base ?? disability)?.fits ?? [];
  const title = `Derivation of ${own.title}`;
  const edits = kept.length > 0 && ` The prices include your edits of the descriptor: ${kept.join(", ")}.`;
  return titledPage(
    title,
    [
      ["Table", `${own.id}: ${tableText(result)}`],
      ["Data", data.map(({ name }) => name).join(", ")],
      ["Made with", `${tool.name} ${tool.version}`],
    ],
    verdict(result),
    warnings.length > 0 && section("Warnings", bullets(warnings)),
    section("Safety margin", marginBlock(result)),
    result.prices.contracts.length > 0 &&
      section("Prices", quiet(pricesText(result), edits), tableOf(priceRows(result))),
    fits.length > 0 &&
      section(
        base ? "The base" : "The rates",
        tableOf(fitRows(result)),
        tableOf(selectionRows(result)),
        base && basePlots(base),
        quiet("Below, an age without an event has an interval, but no point on the logarithmic scale."),
        fits.map(fitBlock),
      ),
    base && section("Where the ages join", joinBlock(result)),
    result.holdOut &&
      section(
        "The last years, held out",
        quiet(holdOutText(result)),
        tableOf(holdOutRows(result)),
        quiet(HOLD_OUT_READING),
      ),
    base && base.laws.length > 0 && section("The old ages", lawBlocks(base.laws)),
    trend &&
      section(
        "The trend",
        tableOf(trendRows(result)),
        trendBlocks(
          Object.entries(trend.sexes).filter(([sex]) => sex in (result.trend?.means ?? {})),
          published,
        ),
      ),
    section("Every choice", choices(result)),
    section("The data", record(result)),
    fits.length > 0 && section("Rates by age", ageTables(result, estimates.cells)),
  );
}
