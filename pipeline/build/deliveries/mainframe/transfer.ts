// Where each file goes on the mainframe, how it gets there, and how much room it needs.
import type { JobSettings, MainframeForm, MainframeSettings } from "../../../model/manifest.js";
import { quoted } from "../../../util/csv.js";
import { groupedBy } from "../../../util/lists.js";
import { CARD, deck } from "./cards.js";
import type { RecordLayout } from "./layout.js";
import type { TableStatusText } from "./status.js";

/** A delivered file, as a data set or as a member of one. */
export interface Shipment {
  path: string;
  /** The folder that the file is sent from, if that is not the one with the transfer script. */
  from?: string;
  /** The name of the data set, without the configured prefix. */
  dataSet: string;
  member?: string;
  records: number;
  /** Only a data file has this. Every other file is text in lines of 80 columns. */
  layout?: RecordLayout;
  status?: TableStatusText;
}

/** A member of a library, with its content. */
export interface Deck extends Shipment {
  text: string;
}

export const deckOf = (path: string, dataSet: string, text: string, status?: TableStatusText): Deck => ({
  path,
  dataSet,
  text,
  status,
  member: /(\w+)\.\w+$/.exec(path)?.[1],
  records: text.split("\n").length - 1,
});

/** Jobs, SQL and LOAD statements hold a site's names. All other files are the same everywhere. */
export const dependsOnSite = ({ path }: Shipment): boolean => /\.(jcl|sql|load)$/.test(path);

/** A site's file names its release in a comment. In a job, the comment must follow the JOB statement. */
export function withFingerprint(file: Deck, { fingerprint }: JobSettings): Deck {
  if (!fingerprint) return file;
  const named = `Release fingerprint ${fingerprint}.\n`;
  const text = file.path.endsWith(".jcl")
    ? file.text.replace(/^(?=\/\/\* )/m, `//* ${named}`)
    : `-- ${named}${file.text}`;
  return { ...file, text, records: file.records + 1 };
}

export const dataSetOf = ({ member, form }: Pick<RecordLayout, "member" | "form">): string =>
  form === "ebcdic" ? member : `${member}.TXT`;
export const controlLibraryOf = ({ controlLibrary = "LOAD" }: MainframeSettings): string => controlLibrary;
export const unitOf = ({ unit = "SYSDA" }: MainframeSettings): string => unit;

/** The ASCII form has libraries of its own, since its members have the same names as those for EBCDIC. */
export const libraryOf = (form: MainframeForm, name: string): string =>
  form === "ascii" ? `TXT${name}`.slice(0, 8) : name;

/** Half a track of a 3390 disk, the largest block that wastes none. */
const HALF_TRACK: number = 27_998;
/** A library is kept in pages of 4 kB: twelve on a track, with fifty cards each. */
const PAGES_PER_TRACK: number = 12;
const CARDS_PER_PAGE: number = 50;

const lengthOf = ({ layout }: Shipment): number => layout?.length ?? CARD;
const blockOf = (length: number): number => HALF_TRACK - (HALF_TRACK % length);
const isBinary = ({ layout }: Shipment): boolean => layout?.form === "ebcdic";
const localName = ({ path, from }: Shipment): string => (from ? `${from}/` : "") + path.replace("mainframe/", "");
const hostName = ({ dataSet, member }: Shipment, { dataSetPrefix }: MainframeSettings): string =>
  `${dataSetPrefix}.${dataSet}${member ? `(${member})` : ""}`;

export interface Allocation {
  dataSet: string;
  isLibrary: boolean;
  length: number;
  block: number;
  tracks: number;
}

export function allocationsOf(shipments: readonly Shipment[]): Allocation[] {
  return [...groupedBy(shipments, ({ dataSet }) => dataSet)].map(([dataSet, files]) => {
    const [first] = files as [Shipment];
    const length = lengthOf(first);
    const block = blockOf(length);
    const blocks = Math.ceil((first.records * length) / block);
    // A member takes whole pages and a share of the directory, which also gets a track of its own.
    const pages = files.reduce((sum, { records }) => sum + Math.ceil(records / CARDS_PER_PAGE) + 1, PAGES_PER_TRACK);
    const isLibrary = first.member !== undefined;
    return { dataSet, isLibrary, length, block, tracks: Math.ceil(isLibrary ? pages / PAGES_PER_TRACK : blocks / 2) };
  });
}

export function transferList(shipments: readonly Shipment[], settings: JobSettings): string {
  const rows = shipments.map((file) => [
    localName(file),
    hostName(file, settings),
    "FB",
    lengthOf(file),
    blockOf(lengthOf(file)),
    isBinary(file) ? "binary" : "text",
    ...(file.layout ? [file.layout.keyLength, 1] : ["", ""]),
    file.status?.words.join(" ") ?? "",
    quoted(file.status?.note ?? ""),
    ...(settings.fingerprint ? [settings.fingerprint] : []),
  ]);
  const header = "file,data_set,recfm,lrecl,blksize,transfer,key_length,key_offset,status,note";
  return deck([settings.fingerprint ? `${header},fingerprint` : header, ...rows.map(String)]);
}

/** The commands for an FTP client that was started in the script's folder. FTP has no comments, so the fingerprint is echoed. */
export const transferScript = (shipments: readonly Shipment[], settings: JobSettings): string =>
  deck([
    ...(settings.fingerprint ? [`!echo Release fingerprint ${settings.fingerprint}`] : []),
    `quote site sbdataconn=(IBM-${settings.codePage},ISO8859-1)`,
    ...shipments.flatMap((file) => [
      isBinary(file) ? "binary" : "ascii",
      `put ${localName(file).replace(/.* .*/, '"$&"')} "'${hostName(file, settings)}'"`,
    ]),
    "quit",
  ]);
