import { type DatasetSeries, seriesOf } from "../../../model/catalog.js";
import type { JobSettings, ResolvedConfig } from "../../../model/manifest.js";
import type { Store } from "../../../model/store.js";
import type { Release } from "../../../release/release.js";
import { InputError, withErrorPlace } from "../../../util/errors.js";
import type { ControlTotals, Delivery } from "../delivery.js";
import { copybookOf } from "./copybook.js";
import { ddlOf, loadOf } from "./db2.js";
import { fileOf, memberOf, type RecordLayout, recordLayoutOf } from "./layout.js";
import { writeOperations } from "./operations.js";
import { neededBy, programDataOf, programsOf } from "./program.js";
import { headerRecord, recordWriter } from "./records.js";
import { statusTextOf } from "./status.js";
import { controlLibraryOf, type Deck, deckOf, dependsOnSite, libraryOf, withFingerprint } from "./transfer.js";

const layoutsOf = (all: readonly DatasetSeries[], { mainframe }: ResolvedConfig): RecordLayout[] =>
  all.flatMap((series) => mainframe.forms.map((form) => recordLayoutOf(series, form, mainframe)));

function checkNames(all: readonly DatasetSeries[], { mainframe }: ResolvedConfig, source: string = "config"): void {
  const owners = new Map<string, string>();
  for (const { id, shortName } of all.map(({ table }) => table)) {
    const owner = owners.get(shortName) ?? id;
    if (owner !== id) {
      const remedy = 'Give one of them a "shortName" of its own in its descriptor';
      throw new InputError(`tables ${owner} and ${id}`, `both shorten to the mainframe name ${shortName}. ${remedy}.`);
    }
    owners.set(shortName, id);
  }
  const control = controlLibraryOf(mainframe);
  const taken = all.map(memberOf).find((member) => member === control || member === libraryOf("ascii", control));
  if (taken)
    throw new InputError(
      `the ${source}'s "controlLibrary"`,
      `${taken} names a data file. Choose another, such as CNTL.`,
    );
}

/** The copybook, the DDL and the LOAD statement of each layout, and the programs. None of them depends on the data. */
function descriptionsOf(layouts: readonly RecordLayout[], { mainframe: settings }: ResolvedConfig): Deck[] {
  const decks = layouts.flatMap((layout) => {
    const { form, series } = layout;
    const status = statusTextOf(series);
    const place = `table ${series.table.id}`;
    const copybook = withErrorPlace(place, () => copybookOf(layout), 'Choose a shorter "shortName"');
    return [
      deckOf(fileOf(layout, "cpy"), libraryOf(form, "COPY"), copybook, status),
      // The EBCDIC and the ASCII form load into the same Db2 table.
      ...(form === settings.forms[0] ? [deckOf(fileOf(layout, "sql"), "DDL", ddlOf(layout, settings), status)] : []),
      deckOf(fileOf(layout, "load"), libraryOf(form, controlLibraryOf(settings)), loadOf(layout, settings), status),
    ];
  });
  return [...decks, ...programsOf(layouts, settings)];
}

export const mainframe: Delivery = {
  prepare(all, config, { put }) {
    checkNames(all, config);
    const layouts = layoutsOf(all, config);
    const remedy = "The mainframe headers carry it: choose another";
    for (const layout of layouts)
      withErrorPlace('the config\'s "name"', () => headerRecord(layout, config.name), remedy);
    const descriptions = descriptionsOf(layouts, config);
    for (const { path, text } of descriptions) put(path, text);
    return (sink, counted, store) => {
      const fromData = programDataOf(layouts, counted, store);
      for (const { path, text } of fromData) sink.put(path, text);
      writeOperations(config.name, layouts, [...descriptions, ...fromData], counted, config.mainframe, sink);
    };
  },
  writers: (series, config, sink) =>
    layoutsOf([series], config).map((layout) => recordWriter(layout, config.name, sink)),
};

/** Counts the totals of a stored file as a build does, but writes no records. */
function recount(layout: RecordLayout, name: string, store: Store): ControlTotals[] {
  const writer = recordWriter(layout, name, { open: () => ({ write() {}, close() {} }) });
  for (const key of layout.series.keys) writer.add(store.read(key));
  const totals = writer.finish?.();
  return totals ? [totals] : [];
}

/** The files of a stored release that depend on the site, by their paths below mainframe/. */
export function siteFilesOf(
  { manifest, source, store }: Release,
  settings: JobSettings,
  wayToRelease: string,
): Record<string, string> {
  const config = { ...manifest.config, mainframe: settings };
  const all = manifest.tables.flatMap(seriesOf);
  checkNames(all, config, "site");
  const layouts = layoutsOf(all, config);
  const counted = layouts.flatMap((layout) => recount(layout, config.name, store));
  const hashes = new Map(Object.entries(manifest.artifacts));
  const drafts = [...descriptionsOf(layouts, config), ...programDataOf(layouts, counted, store)];
  const decks = drafts.flatMap((draft) => {
    const { path, dataSet, status } = draft;
    if (!dependsOnSite(draft)) return hashes.has(path) ? deckOf(path, dataSet, String(source.bytes(path)), status) : [];
    const needed = neededBy(path);
    return needed && !hashes.has(needed) ? [] : withFingerprint(draft, settings);
  });
  const texts: Record<string, string> = {};
  const put = (path: string, text: string | Uint8Array): void => {
    texts[path.replace("mainframe/", "")] = String(text);
  };
  for (const { path, text } of decks.filter(dependsOnSite)) put(path, text);
  writeOperations(config.name, layouts, decks, counted, settings, { put, hashes }, wayToRelease);
  return texts;
}
