// Apache Derby in the place of Db2, and as much of JES, DSNTEP2 and LOAD as the delivered jobs need to run on it.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { readJcl } from "../../../pipeline/build/checks/second-opinion/formats/mainframe/jcl.js";
import { rows, scratch, text } from "../../support.js";

export class SqlError extends Error {}

/** One embedded database in memory, with autocommit off. `sql` gives the rows of one statement, or throws. */
export async function openDerby(ij) {
  const cwd = scratch({ "derby.properties": "derby.database.sqlAuthorization=true\nderby.locks.waitTimeout=5\n" });
  const options = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Duser.language=en -Dij.maximumDisplayWidth=128";
  const child = spawn(ij, [], { cwd, env: { ...process.env, JAVA_ARGS: options }, stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function sql(statement) {
    // ij answers an unknown connection with its name, which marks the end of the statement's output.
    child.stdin.write(`${statement};\nSET CONNECTION END_OF_OUTPUT;\n`);
    const output = [];
    for (let line = await lines.next(); !line.value?.includes("END_OF_OUTPUT"); line = await lines.next()) {
      if (line.done) throw new Error(`ij has ended: ${output.join("\n")}`);
      output.push(line.value);
    }
    const error = /(?:IJ |JAVA )?ERROR.*/.exec(output.join("\n"));
    if (error) throw new SqlError(error[0]);
    const first = output.findIndex((line) => /^-+$/.test(line)) + 1;
    const body = first > 0 ? output.slice(first, output.indexOf("", first)) : [];
    return body.filter((line) => !line.startsWith("WARNING")).map((line) => line.split("|").map((cell) => cell.trim()));
  }
  const connect = (user) => sql(`CONNECT 'jdbc:derby:memory:db;create=true;user=${user}' AS ${user}`);
  await connect("OPERATOR");
  await sql("CREATE SCHEMA OPERATOR");
  await sql("AUTOCOMMIT OFF");
  return { sql, connect, cwd, close: () => child.stdin.end() };
}

/** Sends each statement as it stands, with its comments, until that many have failed. Gives the errors. */
export async function runSql(db, script, mostErrors = 1) {
  const errors = [];
  for (const statement of script.split(/;\n/).filter((each) => each.trim())) {
    await db.sql(statement).catch((error) => {
      if (!(error instanceof SqlError)) throw error;
      errors.push(error.message);
    });
    if (errors.length === mostErrors) break;
  }
  return errors;
}

/** Each column of a schema as [table, column, scale]. */
export async function catalogOf(db, schema) {
  const found = await db.sql(`SELECT TABLENAME, COLUMNNAME, CAST(COLUMNDATATYPE AS VARCHAR(40))
    FROM SYS.SYSCOLUMNS JOIN SYS.SYSTABLES T ON REFERENCEID = TABLEID JOIN SYS.SYSSCHEMAS S ON S.SCHEMAID = T.SCHEMAID
    WHERE SCHEMANAME = '${schema}' AND TABLETYPE = 'T'`);
  return found.map(([table, column, type]) => [table, column, Number(/,(\d+)/.exec(type)?.[1] ?? 0)]);
}

const FIELD =
  /"(\w+)" POSITION\((\d+):(\d+)\) (CHAR|DECIMAL PACKED|DECIMAL EXTERNAL\(\d+, (\d+)\))(?:\s+NULLIF\((\d+):\d+\) = 'N')?/g;

/** Capitals, digits and the blank, which are all that a key or a flag has. */
const LETTERS = { 64: " ", 193: "ABCDEFGHI", 209: "JKLMNOPQR", 226: "STUVWXYZ", 240: "0123456789" };
const EBCDIC = new Map(
  Object.entries(LETTERS).flatMap(([first, letters]) => [...letters].map((letter, n) => [Number(first) + n, letter])),
);

function decimal(isNegative, digits, places) {
  if (!/^\d+$/.test(digits)) throw new SqlError(`LOAD: ${digits} is no number`);
  const padded = digits.padStart(places + 1, "0");
  return `${isNegative ? "-" : ""}${padded.slice(0, padded.length - places)}.${padded.slice(padded.length - places)}`;
}

/** One LOAD statement. A packed field has no places of its own, and takes those of its column, as in Db2. */
export async function load(db, statement, { bytes, length, isText }) {
  const [, schema, table] = /INTO TABLE\s+"(\w+)"\."(\w+)"/.exec(statement);
  const [[count]] = await db.sql(`SELECT COUNT(*) FROM "${schema}"."${table}"`);
  if (statement.includes("RESUME NO") && count !== "0") throw new SqlError(`LOAD: ${table} is not empty`);
  const columns = (await catalogOf(db, schema)).filter(([name]) => name === table);
  const fields = [...statement.matchAll(FIELD)];
  const lines = [];
  for (let start = 0; start < bytes.length; start += length + Number(isText)) {
    const at = (from, to = from) => bytes.subarray(start + Number(from) - 1, start + Number(to));
    const letters = (part) =>
      isText ? part.toString("latin1") : Array.from(part, (byte) => EBCDIC.get(byte)).join("");
    const [, position, type] = /WHEN \((\d+):\d+\) = '(.)'/.exec(statement);
    if (letters(at(position)) !== type) continue;
    const cells = fields.map(([, name, from, to, kind, places, flag]) => {
      if (flag && letters(at(flag)) === "N") return "";
      const [part, hex] = [letters(at(from, to)), at(from, to).toString("hex")];
      if (kind === "CHAR") return `"${part}"`;
      if (places) return decimal(part.startsWith("-"), part.replace(/^[+-]/, ""), Number(places));
      return decimal(hex.endsWith("d"), hex.replace(/[cdf]$/, ""), columns.find(([, column]) => column === name)[2]);
    });
    lines.push(`${cells.join(",")}\n`);
  }
  scratch({ "rows.csv": lines.join("") }, db.cwd);
  const names = fields.map(([, name]) => name).join(",");
  await db.sql(
    `CALL SYSCS_UTIL.SYSCS_IMPORT_DATA('${schema}', '${table}', '${names}', NULL, 'rows.csv', NULL, NULL, NULL, 0)`,
  );
}

/** A release's data sets by their names, as transfer.csv has them. `changed` replaces files by their paths. */
export function dataSetsOf(dir, changed = {}) {
  return new Map(
    rows(dir, "mainframe/transfer.csv").map(({ file, data_set, lrecl, transfer }) => {
      const bytes = changed[file] ?? readFileSync(join(dir, "mainframe", file));
      return [data_set, { file, bytes, length: Number(lrecl), isText: transfer === "text" }];
    }),
  );
}

export function stepsOf(dir, job) {
  const steps = [];
  const jcl = readJcl(job, { bytes: () => Buffer.from(text(dir, `mainframe/${job}.jcl`)) });
  let last = "";
  for (const { name, operation, operands, data } of jcl.slice(1)) {
    if (operation === "EXEC") {
      steps.push({ name, operands: operands.join(), dds: {} });
      continue;
    }
    last = name || last;
    const { dds } = steps.at(-1);
    dds[last] = [...(dds[last] ?? []), data ?? /DSN=([^,]+)/.exec(operands.join())?.[1]];
  }
  return steps;
}

/** A test of COND that is true leaves the step out. One that names a step which did not run is false. */
export const isLeftOut = ({ operands }, codes) =>
  [...operands.matchAll(/\((\d+),(LT|GE)(?:,(\w+))?\)/g)].some(([, limit, operator, name]) =>
    Object.entries(codes).some(
      ([step, code]) => (name ?? step) === step && (operator === "LT" ? Number(limit) < code : Number(limit) >= code),
    ),
  );

export const inputOf = (dds, dataSets) =>
  (dds.SYSIN ?? [])
    .map((part) => (Array.isArray(part) ? `${part.join("\n")}\n` : dataSets.get(part).bytes.toString()))
    .join("");

/** DSNTEP2's statements, each with whether an error in it ends the step. */
export function statementsOf(input) {
  let stops = false;
  return input.split(/;\n/).flatMap((piece) => {
    for (const [, most] of piece.matchAll(/^--#SET MAXERRORS (\S+)/gm)) stops = most === "1";
    const sql = piece.replace(/^--.*/gm, "").replace(/\s+/g, " ").trim();
    return sql ? { sql, stops } : [];
  });
}

/** Under IKJEFT01 a step has the return code of its last command. */
export const failureCodeOf = ({ operands, dds }) =>
  operands.includes("IKJEFT01") && dds.SYSTSIN[0].at(-1).trim() === "TIME" ? 0 : 8;

const SYSTABLES = `(SELECT SCHEMANAME AS CREATOR, TABLENAME AS NAME
  FROM SYS.SYSTABLES T JOIN SYS.SYSSCHEMAS S ON S.SCHEMAID = T.SCHEMAID) AS SYSTABLES`;

async function runStep(db, { name, operands, dds }, dataSets, fails) {
  const input = inputOf(dds, dataSets);
  const errors = [];
  if (operands.includes("IKJEFT")) {
    for (const { sql, stops } of statementsOf(input)) {
      const found = fails(name, sql) ? ["planted"] : await runSql(db, sql.replace("SYSIBM.SYSTABLES", SYSTABLES));
      errors.push(...found);
      if (stops && found.length > 0) break;
    }
    return errors;
  }
  try {
    for (const statement of input.split("LOAD DATA").slice(1))
      await load(db, statement, dataSets.get(dds[/INDDN (\w+)/.exec(statement)[1]][0]));
    return [];
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    return [error.message];
  }
}

/** Gives the job's return code, and each step's first error. Like DSNTEP2, a step commits even after an error. */
export async function submit(db, dir, job, changed = {}, fails = () => false) {
  const dataSets = dataSetsOf(dir, changed);
  const [codes, errors] = [{}, {}];
  for (const step of stepsOf(dir, job)) {
    if (isLeftOut(step, codes)) continue;
    const [error] = await runStep(db, step, dataSets, fails);
    await db.sql("COMMIT");
    codes[step.name] = error ? failureCodeOf(step) : Number(/MAXCC = (\d+)/.exec(step.dds.SYSIN)?.[1] ?? 0);
    if (error) errors[step.name] = error;
  }
  return { code: Math.max(...Object.values(codes)), errors };
}
