// Where each file goes on the mainframe, how it gets there, and how much room it needs.
import type { MainframeSettings } from "../../../model/manifest.js";
import { quoted } from "../../../util/csv.js";
import { groupedBy } from "../../../util/lists.js";
import { CARD, deck } from "./cards.js";
import type { RecordLayout } from "./layout.js";
import type { TableStatusText } from "./status.js";

/** A delivered file, as a data set or as a member of one. */
export interface Shipment {
  path: string;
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

export const dataSetOf = ({ member, form }: RecordLayout): string => (form === "ebcdic" ? member : `${member}.TXT`);
export const controlLibraryOf = ({ controlLibrary = "LOAD" }: MainframeSettings): string => controlLibrary;

/** Half a track of a 3390 disk, the largest block that wastes none. */
const HALF_TRACK: number = 27_998;
/** A library is kept in pages of 4 kB: twelve on a track, with fifty cards each. */
const PAGES_PER_TRACK: number = 12;
const CARDS_PER_PAGE: number = 50;

const lengthOf = ({ layout }: Shipment): number => layout?.length ?? CARD;
const blockOf = (length: number): number => HALF_TRACK - (HALF_TRACK % length);
const isBinary = ({ layout }: Shipment): boolean => layout?.form === "ebcdic";
const localName = ({ path }: Shipment): string => path.replace("mainframe/", "");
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

export function transferList(shipments: readonly Shipment[], settings: MainframeSettings): string {
  const rows = shipments.map((file) => [
    ...[localName(file), hostName(file, settings), "FB", lengthOf(file), blockOf(lengthOf(file))],
    ...[isBinary(file) ? "binary" : "text", ...(file.layout ? [file.layout.keyLength, 1] : ["", ""])],
    ...[file.status?.words.join(" ") ?? "", quoted(file.status?.note ?? "", ",")],
  ]);
  return deck(["file,data_set,recfm,lrecl,blksize,transfer,key_length,key_offset,status,note", ...rows.map(String)]);
}

/** The commands for an FTP client that was started in the mainframe folder. */
export const transferScript = (shipments: readonly Shipment[], settings: MainframeSettings): string =>
  deck([
    `quote site sbdataconn=(IBM-${settings.codePage},ISO8859-1)`,
    ...shipments.flatMap((file) => [
      isBinary(file) ? "binary" : "ascii",
      `put ${localName(file)} "'${hostName(file, settings)}'"`,
    ]),
    "quit",
  ]);
