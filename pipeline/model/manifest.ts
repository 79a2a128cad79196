import type { Span } from "../actuarial/age-shift.js";

/** The version of a release's layout. Raising it needs a reader for every earlier one. */
export const FORMAT_VERSION: number = 3;

export type Sex = "male" | "female" | "unisex";
export type BySex<T> = Partial<Record<Sex, T>>;
export type Format = "csv" | "mainframe" | "xtbml" | "xlsx" | "html";
export type CsvDialect = "standard" | "german";
export type MainframeForm = "ebcdic" | "ascii";
export type CodePage = "1141" | "273" | "037" | "500";

/** Where an age-shift set misses the generation table most, in percent of the premium. */
export interface Deviation {
  percent: string;
  sex: Sex;
  cohort: number;
  age: number;
  premium: string;
}

export interface AgeShiftInfo {
  cohorts: Span;
  places: number;
  recipe?: { referenceCohort: number; interest: string; window: Span; meanFrom: number };
  overstatement?: Deviation;
  understatement?: Deviation;
}

/** All that a reader of a release needs to know about one table. The table's files follow from it. */
export interface TableInfo {
  id: string;
  title: string;
  shortName: string;
  kind: "generation" | "period" | "disability";
  /** Whose figures these are: a publication's, or a file of the user's. */
  origin: "published" | "supplied" | "own";
  /** True when the rates are not the ones that their origin gives. */
  derived: boolean;
  /** How the table was made, step by step. */
  lineage: string[];
  notes: string[];
  sexes: Sex[];
  firstAge: number;
  lastAge: BySex<number>;
  extrapolatedFrom?: BySex<number>;
  places: number;
  /** The first calendar year that has rates. */
  baseYear?: number;
  cohorts?: Span;
  trend?: { places: number; damping?: { t1: number; t2: number; from: number; floor?: string } };
  /** Set when the table has τqR beside τqA. */
  select?: boolean;
  selection?: { places: number; rows: number };
  ageShift?: AgeShiftInfo;
  disability?: { secondOrders: string[]; years: number };
  actives?: { mortality: string; places: number; endAges: number[] };
  /** The rates of its commutation files, in percent. */
  interest: string[];
}

/** Each line of a lineage starts with the id of the table that took the step. */
export const restsOn = (table: TableInfo, id: string): boolean =>
  table.id === id || table.lineage.some((line) => line.startsWith(`${id}: `));

export interface MainframeSettings {
  forms: MainframeForm[];
  codePage: CodePage;
  dataSetPrefix: string;
  db2Schema: string;
  /** The keys below stand in a manifest only where the config gave them. */
  controlLibrary?: string;
  db2Subsystem?: string;
  db2Plan?: string;
  db2ExitLibrary?: string;
  db2LoadLibrary?: string;
  db2RunLibrary?: string;
  db2Readers?: string[];
  db2SqlId?: string;
  db2Database?: string;
  /** Each is COLLECTION.PACKAGE, where the package may be an asterisk. */
  db2Packages?: string[];
  imageCopyPrefix?: string;
  jclLibraries?: string[];
  unit?: string;
  jobCard?: Partial<Record<"name" | "account" | "programmer" | "class" | "messageClass" | "notify", string>>;
}

/** What jobs and scripts are written from. The jobs within a release have no fingerprint, since they are part of it. */
export interface JobSettings extends MainframeSettings {
  fingerprint?: string;
}

export interface TableChoice {
  id: string;
  interest: string[];
  damping?: { t1: number; t2: number };
}

/** A config with every default filled in, and without any path. */
export interface ResolvedConfig {
  name: string;
  tables: TableChoice[];
  cohorts: Span;
  decimals: number;
  formats: Format[];
  csvDialect: CsvDialect;
  interpolation: "rates" | "trends";
  actives: { mortality: string; endAges: number[] };
  /** The name of each supplied file, with the options it was read with. */
  supply: Record<string, Record<string, unknown>>;
  mainframe: MainframeSettings;
}

export interface SourceRecord {
  name: string;
  sha256: string;
}

export interface Manifest {
  formatVersion: number;
  tool: { name: "tafelwerk"; version: string };
  config: ResolvedConfig;
  tables: TableInfo[];
  sources: SourceRecord[];
  /** The SHA-256 of each file under inputs/, by its path. Format 1 carries none. */
  inputs?: Record<string, string>;
  /** The SHA-256 of each artifact, by its path. */
  artifacts: Record<string, string>;
}

/** The entry for a sex that the table is known to have. */
export function forSex<T>(values: BySex<T>, sex: Sex): T {
  const value = values[sex];
  if (value === undefined) throw new RangeError(`there are no values for ${sex}`);
  return value;
}

export const bySex = <T>(sexes: readonly Sex[], make: (sex: Sex) => T): BySex<T> =>
  Object.fromEntries(sexes.map((sex) => [sex, make(sex)]));

export const sexesOf = (values: BySex<unknown>): Sex[] =>
  (["male", "female", "unisex"] as const).filter((sex) => values[sex] !== undefined);

/** The words that set a table apart from a published one, wherever it is shown. */
export const marksOf = ({ origin, derived }: Pick<TableInfo, "origin" | "derived">): string[] => [
  ...(origin === "published" ? [] : [origin]),
  ...(derived ? ["derived"] : []),
];

export function describeDeviations({
  overstatement,
  understatement,
}: Pick<AgeShiftInfo, "overstatement" | "understatement">): string {
  const part = (verb: string, worst?: Deviation): string =>
    `${verb} by at most ${worst?.percent} % (${worst?.premium} premium, ${worst?.sex}, born ${worst?.cohort}, age ${worst?.age})`;
  return `against the generation table, the age shifts ${part("overstate premiums", overstatement)} and ${part("understate them", understatement)}.`;
}
