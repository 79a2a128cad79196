// The SQL that loads a release beside the live one, checks it, switches to it and back (docs/mainframe.md).
// It runs on Db2 and on Apache Derby as it stands.
import type { JobSettings } from "../../../model/manifest.js";
import type { ControlTotals } from "../delivery.js";
import { deck, wrappedToCards } from "./cards.js";
import { captionOf, createTable, GENERATED, loadInto, qualified, setSqlId, sqlComment } from "./db2.js";
import type { RecordLayout } from "./layout.js";
import {
  assertion,
  countsTable,
  createRegister,
  deleteRows,
  existsIn,
  grantsOn,
  hasRow,
  insertRelease,
  insertUnless,
  notMixed,
  releasesTable,
  updateRows,
} from "./register.js";

/** A data file that goes into Db2. `input` is its DD name in the load job. */
export interface Load extends ControlTotals {
  layout: RecordLayout;
  input: string;
}

/** What the statements and the jobs of one release are made from. */
export interface Rollout {
  name: string;
  /** The tag tells this release's Db2 tables from those of any other release. */
  tag: string;
  loads: Load[];
  settings: JobSettings;
}

type Role = "live" | "new" | "before";

const nameOf = ({ layout: { member } }: Load, role: Role, { tag }: Rollout): string =>
  role === "live" ? member : `${member}_${role.toUpperCase()}_${tag}`;
export const db2TableOf = (load: Load, role: Role, rollout: Rollout): string =>
  qualified(nameOf(load, role, rollout), rollout.settings);

function create(role: Role, rollout: Rollout): string[] {
  return rollout.loads.flatMap((load) => {
    const table = db2TableOf(load, role, rollout);
    const definition = createTable(load.layout, `\n  ${table}`, rollout.settings);
    return [...captionOf(load.layout), ...definition, ...grantsOn(table, rollout.settings)];
  });
}

/** Fails unless each table has the count and totals of its trailer. Db2 sums in 15 digits unless told more. */
function check(role: Role, rollout: Rollout): string[] {
  return rollout.loads.flatMap((load) => [
    `SELECT COUNT(*) FROM\n  ${db2TableOf(load, role, rollout)}`,
    `  HAVING 1 = CAST(CASE WHEN COUNT(*) = ${load.records}`,
    ...Object.entries(load.totals).flatMap(([column, total]) => [
      `    AND COALESCE(SUM(CAST("${column}" AS DECIMAL(31, ${total.split(".")[1]?.length ?? 0}))), 0)`,
      `      = ${total}`,
    ]),
    `    THEN '1' ELSE '${load.layout.member} differs from its trailer' END AS INTEGER);`,
  ]);
}

/** Fails before anything is renamed, if a table is missing. */
export const tablesExist = (role: Role, rollout: Rollout): string[] =>
  rollout.loads.map((load) => `SELECT COUNT(*) FROM\n  ${db2TableOf(load, role, rollout)};`);

/** The row of the release whose tables are this one's BEFORE tables. */
const replacedBy = ({ tag }: Rollout): string => `REPLACED_BY = '${tag}'`;

/** Fails unless each table has the rows that were noted when its release was switched in. `row` finds that release. */
function countsHold(role: Role, row: string, rollout: Rollout, ...onlyIf: string[]): string[] {
  const { loads, settings } = rollout;
  return loads.flatMap((load) => {
    const conditions = [
      `TABLE_NAME = '${load.layout.member}'`,
      `TAG IN (SELECT TAG FROM\n      ${releasesTable(settings)}\n      WHERE ${row})`,
      `RECORDS <> (SELECT COUNT(*) FROM\n      ${db2TableOf(load, role, rollout)})`,
    ];
    return assertion(countsTable(settings), [...conditions, ...onlyIf], 0, `${load.layout.member} is not whole`);
  });
}

export const liveIsWhole = (rollout: Rollout, ...onlyIf: string[]): string[] => [
  ...notMixed(rollout.settings),
  ...countsHold("live", "STATE = 'LIVE'", rollout, ...onlyIf),
];

/** The live tables must be whole before the NEW tables are dropped, but only if this release was ever switched in. */
export const mayDiscard = (rollout: Rollout): string[] =>
  liveIsWhole(rollout, existsIn(countsTable(rollout.settings), `TAG = '${rollout.tag}'`));

const isLive = (rollout: Rollout): string[] => [
  ...hasRow(["STATE = 'LIVE'", `TAG = '${rollout.tag}'`], "this release is not live", rollout.settings),
  ...check("live", rollout),
];

/** Fails while a BACK, or a chain of them, could still bring the BEFORE tables back. Then it forgets their release. */
export function giveUpUnreachable(rollout: Rollout): string[] {
  const releases = releasesTable(rollout.settings);
  const own = `TAG = '${rollout.tag}'`;
  const isNotLive = `NOT ${existsIn(releases, `${own} AND STATE = 'LIVE'`)}`;
  const isReachable = existsIn(releases, `${own} AND STATE IN ('LIVE', 'BEFORE')`);
  return [
    ...liveIsWhole(rollout),
    ...assertion(releases, [replacedBy(rollout), isReachable], 0, "still the way back"),
    ...assertion(releases, [own, "STATE = 'BEFORE'", isNotLive], 0, "retire the later release first"),
    ...deleteRows(replacedBy(rollout), rollout.settings),
  ];
}

/**
 * Fails if no release came before this one, so that BACK would make empty tables live.
 * Only the tables of rates are queried, since a statement may name at most 225 tables.
 */
function hasEarlierRates(rollout: Rollout): string[] {
  const rates = rollout.loads.filter(({ layout }) => ["rates", "incidence"].includes(layout.series.kind));
  const rows = rates.map((load) => `  SELECT 1 AS N FROM\n  ${db2TableOf(load, "before", rollout)}`);
  return [
    "SELECT COUNT(*) FROM (",
    ...rows.map((row) => `${row}\n  UNION ALL`),
    `  SELECT 1 AS N FROM ${releasesTable(rollout.settings)}`,
    `  WHERE ${replacedBy(rollout)} AND TAG <> ''`,
    "  ) AS EARLIER",
    "  HAVING 1 = CAST(CASE WHEN COUNT(*) > 0",
    "    THEN '1' ELSE 'no release to go back to' END AS INTEGER);",
  ];
}

const rename = (from: Role, to: Role, rollout: Rollout): string[] =>
  rollout.loads.map(
    (load) => `RENAME TABLE\n  ${db2TableOf(load, from, rollout)}\n  TO "${nameOf(load, to, rollout)}";`,
  );

export const dropTables = (role: Role, rollout: Rollout): string[] =>
  rollout.loads.map((load) => `DROP TABLE\n  ${db2TableOf(load, role, rollout)};`);

/** The renames alone, which make this release live or bring back the one before. */
export const renames = (to: "SWITCH" | "BACK", rollout: Rollout): string[] =>
  to === "SWITCH"
    ? [...rename("live", "before", rollout), ...rename("new", "live", rollout)]
    : [...rename("live", "new", rollout), ...rename("before", "live", rollout)];

/** The rows that the last switch or way back left over. */
const LEFT_OVER: string = "STATE IN ('NEW', 'LEFT')";

/** No row is LIVE from the first rename to the last, so whatever is committed in between is known to be mixed. */
function switchIn(rollout: Rollout): string[] {
  const { name, tag, loads, settings } = rollout;
  const noteCount = ({ layout: { member }, records }: Load): string[] =>
    insertUnless(
      countsTable(settings),
      `'${tag}', '${member}', ${records}`,
      `TAG = '${tag}' AND TABLE_NAME = '${member}'`,
    );
  return [
    ...hasRow(["STATE = 'LIVE'", `TAG <> '${tag}'`], "live already, or mixed", settings),
    ...assertion(releasesTable(settings), [replacedBy(rollout)], 0, "its BEFORE tables are left"),
    ...check("new", rollout),
    ...tablesExist("live", rollout),
    ...loads.flatMap(noteCount),
    ...deleteRows(LEFT_OVER, settings),
    ...insertRelease(name, tag, settings),
    ...updateRows(["STATE = 'SWITCHING'", replacedBy(rollout)], "STATE = 'LIVE'", settings),
    ...renames("SWITCH", rollout),
    ...updateRows(
      ["STATE = CASE WHEN STATE = 'NEW' THEN 'LIVE' ELSE 'BEFORE' END", "SINCE = CURRENT_TIMESTAMP"],
      "STATE IN ('NEW', 'SWITCHING')",
      settings,
    ),
  ];
}

const switchBack = (rollout: Rollout): string[] => [
  ...isLive(rollout),
  ...hasRow([replacedBy(rollout)], "the way back is retired", rollout.settings),
  ...countsHold("before", replacedBy(rollout), rollout),
  ...hasEarlierRates(rollout),
  ...deleteRows(LEFT_OVER, rollout.settings),
  ...updateRows(["STATE = 'LEAVING'"], "STATE = 'LIVE'", rollout.settings),
  ...renames("BACK", rollout),
  ...updateRows(
    [
      "STATE = CASE WHEN STATE = 'LEAVING' THEN 'LEFT' ELSE 'LIVE' END",
      "SINCE = CURRENT_TIMESTAMP",
      "REPLACED_BY = ''",
    ],
    `STATE = 'LEAVING' OR ${replacedBy(rollout)}`,
    rollout.settings,
  ),
];

const SCRIPTS = {
  REGISTER: {
    purpose: "Creates the tables that say which release is live. One that exists stays as it is.",
    statements: ({ settings }) => createRegister(settings),
  },
  CREATE: {
    purpose: "Does what REGISTER does, and creates the live tables, empty. One that exists stays as it is.",
    statements: (rollout) => [...createRegister(rollout.settings), ...create("live", rollout)],
  },
  STAGE: {
    purpose: "Creates this release's tables beside the live ones.",
    statements: (rollout) => [...notMixed(rollout.settings), ...create("new", rollout)],
  },
  CHECK: {
    purpose: "Fails unless this release's tables have the counts and totals of the trailers, and the live ones exist.",
    statements: (rollout) => [...check("new", rollout), ...tablesExist("live", rollout)],
  },
  SWITCH: {
    purpose: "Makes this release the live one. Run it as one unit of work, and stop at the first error.",
    statements: switchIn,
  },
  LIVE: {
    purpose: "Fails unless this release is live, with the counts and totals of the trailers.",
    statements: isLive,
  },
  BACK: {
    purpose:
      "Brings back the tables that this release replaced. Run it as one unit of work, and stop at the first error.",
    statements: switchBack,
  },
  DISCARD: {
    purpose: "Drops this release's tables while they are not live. Stop at the first error.",
    statements: (rollout) => [...mayDiscard(rollout), ...dropTables("new", rollout)],
  },
  RETIRE: {
    purpose: "Drops the tables that this release replaced, if it is live and whole. Stop at the first error.",
    statements: (rollout) => [
      ...isLive(rollout),
      ...deleteRows(replacedBy(rollout), rollout.settings),
      ...dropTables("before", rollout),
    ],
  },
} satisfies Record<string, { purpose: string; statements(rollout: Rollout): string[] }>;

export type Script = keyof typeof SCRIPTS;
export const SCRIPT_NAMES: Script[] = Object.keys(SCRIPTS) as Script[];

/** A table's name often starts a line of its own, which leaves a blank at the end of the line before. */
function withHeading(purpose: string, { tag }: Rollout, lines: readonly string[]): string {
  const heading = [...wrappedToCards(purpose, 68), `Release tag ${tag}. ${GENERATED}`].map(sqlComment);
  return deck([...heading, ...lines]).replaceAll(" \n", "\n");
}

export function scriptOf(name: Script, rollout: Rollout): string {
  const { purpose, statements } = SCRIPTS[name];
  return withHeading(purpose, rollout, [...setSqlId(rollout.settings), ...statements(rollout), "COMMIT;"]);
}

export function stagingLoadOf(rollout: Rollout): string {
  const statements = rollout.loads.flatMap((load) =>
    loadInto(load.layout, `\n    ${db2TableOf(load, "new", rollout)}`, load.input, rollout.settings),
  );
  return withHeading("Loads each file into this release's table for it.", rollout, statements);
}
