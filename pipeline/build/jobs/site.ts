// A site file has the names of one system. It alone decides them, so that no name of another system slips in.
import type { JobSettings, MainframeSettings } from "../../model/manifest.js";
import { readInput } from "../../readers/formats/files.js";
import { checked, parseJson, withoutComments } from "../../readers/formats/json.js";
import { InputError } from "../../util/errors.js";

export type Site = Partial<Omit<MainframeSettings, "forms" | "codePage">>;

const DATA_KEYS: string[] = ["forms", "codePage"];
const DEFAULTS: Pick<MainframeSettings, "dataSetPrefix" | "db2Schema"> = { dataSetPrefix: "TAFEL", db2Schema: "TAFEL" };

export function readSite(file: string): Site {
  const text = withoutComments(new TextDecoder().decode(readInput(file)));
  const json = parseJson(file, text);
  const key = DATA_KEYS.find((each) => Object.hasOwn(Object(json), each));
  if (key) {
    const remedy = 'Remove it here. To change it, set it under "mainframe" in the config, and build again';
    throw new InputError(`${file}, ${key}`, `this key changes the data, so it belongs to the release. ${remedy}.`);
  }
  const { $schema, ...site } = checked<Site & { $schema?: string }>("site", json, file, text).value;
  return site;
}

/** The qualifier {release} gives each release data sets of its own. */
export function settingsAt(site: Site, { forms, codePage }: MainframeSettings, fingerprint: string): JobSettings {
  const settings = { ...DEFAULTS, ...site, forms, codePage, fingerprint };
  const qualifier = `R${fingerprint.replaceAll("-", "").slice(0, 7).toUpperCase()}`;
  return { ...settings, dataSetPrefix: settings.dataSetPrefix.replaceAll("{release}", qualifier) };
}

/** The keys that the release's config set and the site leaves out. */
export const keysLeftOut = (site: Site, built: MainframeSettings): string[] =>
  Object.entries(built)
    .filter(([key, value]) => !DATA_KEYS.includes(key) && !(key in site) && value !== Object(DEFAULTS)[key])
    .map(([key]) => key);
