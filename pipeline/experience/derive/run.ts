// The steps of a derivation. Whatever can be refused without the data is refused before they are read.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "../../actuarial/fixed.js";
import type { Descriptor } from "../../inputs/descriptor.js";
import { byAge } from "../../model/dataset.js";
import type { TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import { jsonOf } from "../../readers/formats/json.js";
import { checkFolder, writeFolder } from "../../release/result-folder.js";
import { sha256 } from "../../util/hash.js";
import { TOOL_VERSION } from "../../util/package.js";
import type { DeriveOptions } from "../options.js";
import { assemble, checkParent } from "./assemble.js";
import { csvOfGraduatedAges, graduatedAges, RATES_BY_AGE } from "./by-age.js";
import type { FullDerivation } from "./derivation.js";
import { estimate } from "./estimate.js";
import { DERIVE_REPORT, derivedFolder, descriptorName, earlierIn, sealed, withEdits } from "./folder.js";
import { stepWarnings } from "./joins.js";
import { pricesOf } from "./prices.js";
import { bareFileName, dataOf, type OpenRecipe, readRecipe, withBareNames } from "./recipe.js";
import { safetyMarginOf } from "./safety.js";
import { studyBehind, studyWarnings } from "./studies.js";
import { derivationSummaryOf } from "./summary.js";
import { namedTables, trialLoad } from "./tables.js";

const ANNUITY_TABLE: string = "dav2004r-2nd";
const BU_TABLE: string = "dav1997";

/** The id of each table that the recipe names, with its place there. */
function tablesOf({ recipe, placeOf }: OpenRecipe): Map<string, string> {
  const { from, base, disability } = recipe;
  const places = disability
    ? [disability.incidence.graduation, disability.mortality.graduation, disability.reactivation.graduation]
    : [base?.graduation, base?.aggregate?.deferral, base?.young, base?.old];
  const ids = places.flatMap((place) => place?.table ?? []);
  const named = ids.map((id) => [id, placeOf(base ? "base" : "disability")] as const);
  return new Map(from === undefined ? named : [[from, placeOf("from")], ...named]);
}

/** A recipe cannot set the damping periods T1 and T2. They move prices, so a warning names the ones taken. */
function dampingWarnings({ damping }: Descriptor, { id, trend }: TableInfo, kept: readonly string[]): string[] {
  if (typeof damping !== "object" || kept.includes("damping")) return [];
  const { t1, t2 } = damping;
  const from = trend?.damping?.from;
  const years =
    from === undefined ? "" : `: the start trend holds to ${from + t1}, and the target trend from ${from + t2}`;
  return [
    `The target trend needs a damping, and got T1 = ${t1} and T2 = ${t2}${years}. Set your own under "damping" in ${descriptorName(id)}.`,
  ];
}

/** Takes the folders out of the paths in messages, so that a result is the same wherever it was made. */
function withoutFolders(texts: readonly string[], paths: readonly string[]): string[] {
  const folders = paths.map((path) => path.slice(0, -bareFileName(path).length)).sort((a, b) => b.length - a.length);
  const strip = (text: string, folder: string): string =>
    text.split(folder).reduce((done, rest) => done + (/(^|[\s("])$/.test(done) ? "" : folder) + rest);
  return [...new Set(texts.map((text) => folders.filter(Boolean).reduce(strip, text)))];
}

const publishedTrend = (store: Store, sex: string): number[] =>
  byAge(store.read({ table: ANNUITY_TABLE, kind: "trend" }), sex).map((F) => Number(format(F, 8)));

export async function runDerive(file: string, options: DeriveOptions): Promise<FullDerivation> {
  const { out, config, supply } = options;
  const open = await readRecipe(file);
  const { recipe } = open;
  const { id } = recipe;
  const paths = dataOf(open);
  const inputs = [file, ...paths, ...(config === undefined ? [] : [config]), ...Object.values(supply ?? {})];
  const earlier = out === undefined ? undefined : earlierIn(out);
  const folder = out === undefined ? undefined : derivedFolder(out, inputs, earlier);
  if (folder) checkFolder(folder);
  const named = await namedTables(id, open.placeOf("id"), tablesOf(open), options);
  const parent = recipe.from === undefined ? undefined : named.table(recipe.from);
  if (parent) checkParent(open, parent);

  const reference = recipe.from ?? (recipe.disability ? BU_TABLE : ANNUITY_TABLE);
  const estimated = await estimate(open, named, { reference, options, edits: earlier?.edits });
  const { descriptor: written, files: sources, notes } = await assemble(open, estimated, parent);
  const descriptor = withEdits(written, earlier, out ?? "");
  const others = [reference, ...(recipe.trend ? [ANNUITY_TABLE] : [])];
  const { store, warnings } = await trialLoad(descriptor, sources, others, options);

  const table = store.table(id);
  const kept = Object.keys(earlier?.edits ?? {});
  const data = paths.map((path) => ({ name: bareFileName(path), sha256: sha256(readFileSync(path)) }));
  const own = join(out ?? ".", descriptorName(id));
  const bare = (...texts: string[]): string[] => withoutFolders(texts, [...inputs, own]);
  const studies = paths.map(studyBehind);
  const summary = derivationSummaryOf(recipe, estimated, descriptor, table, kept);
  const csvFiles = { ...sources };
  if (summary.byAge.length > 0) csvFiles[RATES_BY_AGE] = csvOfGraduatedAges(graduatedAges(estimated));
  const result: FullDerivation = {
    tool: { name: "tafelwerk", command: "derive", version: TOOL_VERSION },
    data,
    studies,
    files: [descriptorName(id), ...Object.keys(csvFiles), DERIVE_REPORT],
    ...summary,
    margin: safetyMarginOf(recipe, descriptor, estimated, store),
    prices: pricesOf(store, id, reference, estimated.lastYear),
    kept,
    notes: bare(...estimated.notes, ...notes),
    warnings: bare(
      ...studyWarnings(studies),
      ...estimated.warnings,
      ...stepWarnings(summary.joins),
      ...dampingWarnings(descriptor, table, kept),
      ...warnings,
    ),
  };
  if (!folder) return result;

  // The plots load only now, so that a refused recipe does not wait for them.
  const { deriveReport } = await import("./page/page.js");
  const files = { ...csvFiles, [DERIVE_REPORT]: deriveReport(result, estimated, (sex) => publishedTrend(store, sex)) };
  const derivation = sealed({
    version: TOOL_VERSION,
    recipe: withBareNames({ ...recipe, $schema: undefined }),
    data,
    files: Object.fromEntries(Object.entries(files).map(([name, text]) => [name, sha256(text)])),
    written,
  });
  await writeFolder(folder, { ...files, [descriptorName(id)]: jsonOf({ ...descriptor, derivation }) });
  return result;
}
