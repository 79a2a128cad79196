// The SQL that loads a release beside the live one, checks it, switches to it and back (docs/mainframe.md).
// It runs on Db2 and on Apache Derby as it stands.
import type { JobSettings } from "../../../model/manifest.js";
import type { ControlTotals } from "../delivery.js";
import { deck, wrappedToCards } from "./cards.js";
import { captionOf, createTable, GENERATED, loadInto, qualified, sqlComment } from "./db2.js";
import type { RecordLayout } from "./layout.js";

/** A data file that goes into Db2. `input` is its DD name in the load job. */
export interface Load extends ControlTotals {
  layout: RecordLayout;
  input: string;
}

/** What the statements and the jobs of one release are made from. */
export interface Rollout {
  /** The tag tells this release's Db2 tables from those of any other release. */
  tag: string;
  loads: Load[];
  settings: JobSettings;
}

type Role = "live" | "new" | "before";

const nameOf = ({ layout: { member } }: Load, role: Role, { tag }: Rollout): string =>
  role === "live" ? member : `${member}_${role.toUpperCase()}_${tag}`;
const tableOf = (load: Load, role: Role, rollout: Rollout): string =>
  qualified(nameOf(load, role, rollout), rollout.settings);

/** Privileges stay with a table when it is renamed, so each new table needs its own. */
function create(role: Role, rollout: Rollout): string[] {
  return rollout.loads.flatMap((load) => {
    const table = tableOf(load, role, rollout);
    const grants = (rollout.settings.db2Readers ?? []).map(
      (reader) => `GRANT SELECT ON TABLE\n  ${table}\n  TO ${reader === "PUBLIC" ? reader : `"${reader}"`};`,
    );
    return [...captionOf(load.layout), ...createTable(load.layout, `\n  ${table}`), ...grants];
  });
}

/** SQL has no assertion, so a wrong total forces an error by casting text to a number. Db2 sums in 15 digits unless told more. */
function check(role: Role, rollout: Rollout): string[] {
  return rollout.loads.flatMap((load) => [
    `SELECT COUNT(*) FROM\n  ${tableOf(load, role, rollout)}`,
    `  HAVING 1 = CAST(CASE WHEN COUNT(*) = ${load.records}`,
    ...Object.entries(load.totals).flatMap(([column, total]) => [
      `    AND COALESCE(SUM(CAST("${column}" AS DECIMAL(31, ${total.split(".")[1]?.length ?? 0}))), 0)`,
      `      = ${total}`,
    ]),
    `    THEN '1' ELSE '${load.layout.member} differs from its trailer' END AS INTEGER);`,
  ]);
}

/** Fails before anything is renamed, if a table is missing. */
const exist = (role: Role, rollout: Rollout): string[] =>
  rollout.loads.map((load) => `SELECT COUNT(*) FROM\n  ${tableOf(load, role, rollout)};`);

/** Before the first release the tables were empty. Only the tables of rates are queried, since a statement may name at most 225. */
function hasEarlierRates(rollout: Rollout): string[] {
  const rates = rollout.loads.filter(({ layout }) => ["rates", "incidence"].includes(layout.series.kind));
  const rows = rates.map((load) => `  SELECT 1 AS N FROM\n  ${tableOf(load, "before", rollout)}`);
  return [
    "SELECT COUNT(*) FROM (",
    rows.join("\n  UNION ALL\n"),
    "  ) AS EARLIER",
    "  HAVING 1 = CAST(CASE WHEN COUNT(*) > 0",
    "    THEN '1' ELSE 'no release to go back to' END AS INTEGER);",
  ];
}

const rename = (from: Role, to: Role, rollout: Rollout): string[] =>
  rollout.loads.map((load) => `RENAME TABLE\n  ${tableOf(load, from, rollout)}\n  TO "${nameOf(load, to, rollout)}";`);

const drop = (role: Role, rollout: Rollout): string[] =>
  rollout.loads.map((load) => `DROP TABLE\n  ${tableOf(load, role, rollout)};`);

/** The renames alone, which make this release live or bring back the one before. */
export const renames = (to: "SWITCH" | "BACK", rollout: Rollout): string[] =>
  to === "SWITCH"
    ? [...rename("live", "before", rollout), ...rename("new", "live", rollout)]
    : [...rename("live", "new", rollout), ...rename("before", "live", rollout)];

const SCRIPTS = {
  CREATE: {
    purpose: "Creates the live tables, empty. One that exists stays as it is.",
    statements: (rollout) => create("live", rollout),
  },
  STAGE: {
    purpose: "Creates this release's tables beside the live ones.",
    statements: (rollout) => create("new", rollout),
  },
  CHECK: {
    purpose: "Fails unless this release's tables have the counts and totals of the trailers, and the live ones exist.",
    statements: (rollout) => [...check("new", rollout), ...exist("live", rollout)],
  },
  SWITCH: {
    purpose: "Makes this release the live one. Run it as one unit of work, and stop at the first error.",
    statements: (rollout) => [...check("new", rollout), ...exist("live", rollout), ...renames("SWITCH", rollout)],
  },
  LIVE: {
    purpose: "Fails unless this release is live, and the tables that it replaced still exist.",
    statements: (rollout) => [...check("live", rollout), ...exist("before", rollout)],
  },
  BACK: {
    purpose:
      "Brings back the tables that this release replaced. Run it as one unit of work, and stop at the first error.",
    statements: (rollout) => [
      ...check("live", rollout),
      ...exist("before", rollout),
      ...hasEarlierRates(rollout),
      ...renames("BACK", rollout),
    ],
  },
  DISCARD: {
    purpose: "Drops this release's tables while they are not live.",
    statements: (rollout) => drop("new", rollout),
  },
  RETIRE: {
    purpose: "Drops the tables that this release replaced. After that there is no way back.",
    statements: (rollout) => drop("before", rollout),
  },
} satisfies Record<string, { purpose: string; statements(rollout: Rollout): string[] }>;

export type Script = keyof typeof SCRIPTS;
export const SCRIPT_NAMES: Script[] = Object.keys(SCRIPTS) as Script[];

const heading = (purpose: string, { tag }: Rollout): string[] =>
  [...wrappedToCards(purpose, 68), `Release tag ${tag}. ${GENERATED}`].map(sqlComment);

export function scriptOf(name: Script, rollout: Rollout): string {
  const { purpose, statements } = SCRIPTS[name];
  return deck([...heading(purpose, rollout), ...statements(rollout), "COMMIT;"]).replaceAll(" \n", "\n");
}

export const stagingLoadOf = (rollout: Rollout): string =>
  deck([
    ...heading("Loads each file into this release's table for it.", rollout),
    ...rollout.loads.flatMap((load) =>
      loadInto(load.layout, `\n    ${tableOf(load, "new", rollout)}`, load.input, rollout.settings),
    ),
  ]).replaceAll(" \n", "\n");
