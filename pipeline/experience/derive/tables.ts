// The tables that a recipe names, and the new one before it is on disk.
import { dirname, join } from "node:path";
import type { Mortality } from "../../actuarial/projection.js";
import { readSettings, type Settings } from "../../inputs/config.js";
import type { Descriptor } from "../../inputs/descriptor.js";
import { resolverOf } from "../../inputs/resolve.js";
import { computedStore } from "../../inputs/store/commute.js";
import { type LoadedTable, loadTable } from "../../inputs/store/load.js";
import { withEveryEndAge } from "../../inputs/store/open.js";
import { LIMITS } from "../../model/limits.js";
import type { BySex, TableInfo } from "../../model/manifest.js";
import type { Store } from "../../model/store.js";
import { checked, jsonOf } from "../../readers/formats/json.js";
import { InputError } from "../../util/errors.js";
import { at } from "../../util/lists.js";
import type { DeriveOptions } from "../options.js";
import { descriptorName } from "./folder.js";

/** The config may list the very descriptor that is being derived, so `files` stand in for whatever is in the folder. */
async function settingsWith(
  descriptor: Descriptor,
  files: Readonly<Record<string, string>>,
  { out = ".", config, supply }: DeriveOptions,
): Promise<Settings> {
  const file = join(out, descriptorName(descriptor.id));
  const inFolder = Object.entries(files).map(([name, text]) => [join(out, name), text]);
  const pending = { ...Object.fromEntries(inFolder), [file]: jsonOf(descriptor) };
  const { placeOf } = checked("table", descriptor, file);
  const settings = await readSettings({ config, supply }, { pending });
  if (!settings.registry.get(descriptor.id)?.shipped)
    settings.registry.set(descriptor.id, { descriptor, folder: dirname(file), shipped: false, placeOf });
  return settings;
}

/** The tables get every cohort and every end age. `wanted` gives each id with the place that asks for it. */
async function loadTables(
  settings: Settings,
  wanted: ReadonlyMap<string, string>,
): Promise<{ tables: LoadedTable[]; warnings: string[] }> {
  const resolver = resolverOf(settings);
  const tables: LoadedTable[] = [];
  for (const [id, place] of wanted) {
    const { firstAge } = await resolver.table(id, place);
    const config = {
      ...settings.config,
      cohorts: { from: LIMITS.firstCohort, to: LIMITS.lastCohort },
      actives: { ...settings.config.actives, endAges: [firstAge + 1] },
    };
    tables.push(withEveryEndAge(await loadTable({ id, interest: [] }, { ...settings, config }, resolver)));
  }
  return { tables, warnings: [...resolver.warnings] };
}

export async function namedTables(
  id: string,
  place: string,
  wanted: ReadonlyMap<string, string>,
  options: DeriveOptions,
): Promise<Store> {
  const settings = await settingsWith({ id }, {}, options);
  if (settings.registry.get(id)?.shipped)
    throw new InputError(place, `${id} is a shipped table. Give yours an id of its own.`);
  const circle = wanted.get(id);
  if (circle !== undefined) throw new InputError(circle, `${id} is the table being derived. Name another one.`);
  return computedStore((await loadTables(settings, wanted)).tables);
}

function endAgeWarnings({ disability, firstAge, lastAge }: TableInfo, { config }: Settings): string[] {
  const last = Math.min(...Object.values(lastAge));
  const outside = config.actives.endAges.filter((age) => age <= firstAge || age > last);
  if (!disability || outside.length === 0) return [];
  return [
    `The table does not reach the end age ${outside.join(", ")}. In the config of its release, set "actives": {"endAges": […]} within ${firstAge + 1}-${last}.`,
  ];
}

export interface TrialTable {
  store: Store;
  mortality: BySex<Mortality>;
  warnings: string[];
}

/** Loads the new table as a build would, so that one that cannot be built is never published. */
export async function trialLoad(
  descriptor: Descriptor,
  files: Readonly<Record<string, string>>,
  others: readonly string[],
  options: DeriveOptions,
): Promise<TrialTable> {
  const { id } = descriptor;
  try {
    const settings = await settingsWith(descriptor, files, options);
    const { tables, warnings } = await loadTables(settings, new Map([id, ...others].map((each) => [each, ""])));
    const store = computedStore(tables);
    const table = store.table(id);
    // A trend that raises rates takes them furthest in the last cohort.
    if (table.cohorts)
      for (const sex of table.sexes) store.read({ table: id, kind: "rates", sex, cohort: settings.config.cohorts.to });
    return {
      store,
      mortality: at(tables, 0).table.mortality ?? {},
      warnings: [...warnings, ...endAgeWarnings(table, settings)],
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError("", `${id} could not be built as derived, so nothing was written. ${error.message}`);
  }
}
