// The settings have the defaults of docs/mainframe.md, and each file has its data set from docs/mainframe-files.md.
import type { JobSettings } from "../../../../../model/manifest.js";
import { refuse } from "../common.js";

export type Host = Required<JobSettings>;

export const hostOf = (settings: JobSettings): Host => ({
  fingerprint: "",
  db2SqlId: "",
  db2Database: "",
  db2Packages: [],
  imageCopyPrefix: "",
  jclLibraries: [],
  unit: "SYSDA",
  controlLibrary: "LOAD",
  db2Readers: [],
  db2Subsystem: "DSN",
  db2Plan: "DSNTEP2",
  db2ExitLibrary: "",
  db2LoadLibrary: "DSN.SDSNLOAD",
  db2RunLibrary: "DSN.RUNLIB.LOAD",
  jobCard: {},
  ...settings,
});

/** Two blocks of at most this size fill a track of a 3390. */
const HALF_TRACK: number = 27998;

export const blockSizeOf = (recordLength: number): number => HALF_TRACK - (HALF_TRACK % recordLength);

/** Each sort of file has a data set under the prefix, with * for its member. A new sort needs a line here. */
const patternsOf = ({ controlLibrary }: Host): Record<string, string> => ({
  ".dat": "*",
  ".cpy": "COPY(*)",
  ".sql": "DDL(*)",
  ".load": `${controlLibrary}(*)`,
  ".cbl": "COBOL(*)",
  ".jcl": "JCL(*)",
  ".cases": "CASES(*)",
  "ascii/.jcl": "TXTJCL(*)",
  "ascii/.cases": "TXTCASES(*)",
  "ascii/.txt": "*.TXT",
  "ascii/.cpy": "TXTCOPY(*)",
  "ascii/.cbl": "TXTCOBOL(*)",
  "ascii/.load": `${`TXT${controlLibrary}`.slice(0, 8)}(*)`,
});

export interface Target {
  /** `table` is the table's id. A file for the whole release has none. */
  table?: string;
  member: string;
  extension: string;
  dataSet: string;
}

export function targetOf(path: string, host: Host): Target {
  const [, table, folder = "", member = "", extension = ""] =
    /^mainframe\/(?:([^/]+)\/(ascii\/)?)?([A-Z][A-Z0-9]{0,7})(\.\w+)$/.exec(path) ?? [];
  const pattern = patternsOf(host)[folder + extension] ?? refuse(path, "no data set is known for such a file");
  return { table, member, extension, dataSet: `${host.dataSetPrefix}.${pattern.replace("*", member)}` };
}
