// A model of Db2's catalog, which interprets the delivered SQL. A data table is known by the release that filled it.

const TABLE = /"\w+"\."(\w+)"/g;
const nameIn = (token) => token.replace(/.*\.|"/g, "");
function fail(problem) {
  throw new Error(problem);
}

/** `tables` has { owner, count, totals } for a data table, and { rows } for one of the register. */
function rowsOf(tables, name) {
  if (name === "SYSDUMMY1") return [{}];
  if (name === "SYSTABLES") return Object.keys(tables).map((NAME) => ({ NAME, CREATOR: "TAFEL" }));
  return tables[name].rows ?? Array(Math.min(tables[name].count, 1)).fill({});
}

/** Reads as much of SQL's expressions as the scripts use. Each becomes a function of the tables and a row. */
function parser(text) {
  const tokens = text.match(/'(?:[^']|'')*'|<>|[\w".]+|\S/g);
  const take = (word) => tokens[0] === word && tokens.shift();
  const need = (word) => take(word) || fail(`${word} is due in ${text}`);
  function list(item) {
    const items = [item()];
    while (take(",")) items.push(item());
    return items;
  }
  function value() {
    if (take("CASE")) {
      const [, when, , then, , otherwise] = [
        need("WHEN"),
        condition(),
        need("THEN"),
        value(),
        need("ELSE"),
        value(),
        need("END"),
      ];
      return (...at) => (when(...at) ? then : otherwise)(...at);
    }
    if (take("(")) {
      const [name] = [nameIn(tokens.splice(0, 7)[6]), need(")")];
      return (tables) => tables[name].count;
    }
    const token = tokens.shift();
    if (token === "CURRENT_TIMESTAMP") return () => "";
    if (/^['\d]/.test(token)) return () => (token[0] === "'" ? token.slice(1, -1) : Number(token));
    return (_, row) => row[token] ?? fail(`${token} is no column`);
  }
  function query() {
    need("SELECT");
    const [columns, , name, test] = [list(value), need("FROM"), nameIn(tokens.shift()), where()];
    return (tables) =>
      rowsOf(tables, name)
        .filter((row) => test(tables, row))
        .map((row) => columns.map((column) => column(tables, row)));
  }
  const inBrackets = (read) => [need("("), read(), need(")")][1];
  function predicate() {
    const isNegated = Boolean(take("NOT"));
    if (take("EXISTS")) {
      const found = inBrackets(query);
      return (tables) => found(tables).length > 0 !== isNegated;
    }
    const [left, operator] = [value(), tokens.shift()];
    if (operator === "IN") {
      const among = inBrackets(() => (tokens[0] === "SELECT" ? [query()] : list(value)));
      return (...at) =>
        among
          .map((each) => each(...at))
          .flat(2)
          .includes(left(...at));
    }
    const right = value();
    const compare = { "=": (a, b) => a === b, "<>": (a, b) => a !== b, LIKE: (a, b) => a.endsWith(b.slice(1)) }[
      operator
    ];
    return (...at) => compare(left(...at), right(...at));
  }
  function condition() {
    const terms = [[predicate()]];
    while (tokens[0] === "AND" || tokens[0] === "OR") {
      if (tokens.shift() === "OR") terms.push([]);
      terms.at(-1).push(predicate());
    }
    return (...at) => terms.some((term) => term.every((test) => test(...at)));
  }
  const where = () => (take("WHERE") ? condition() : () => true);
  const changes = () => list(() => [tokens.shift(), need("=") && value()]);
  return { where, query, changes, values: () => inBrackets(() => list(value)) };
}

/** A check of a table against its trailer. */
export const TRAILER = /^SELECT COUNT\(\*\) FROM \S+ HAVING .*? COUNT\(\*\) = (\d+) (.*) THEN '1' ELSE '(\w+) differs/;
const without = (tables, name) => Object.fromEntries(Object.entries(tables).filter(([other]) => other !== name));

function effectOf(sql, name) {
  const match = (pattern) => pattern.exec(sql)?.slice(1);
  const withRows = (tables, rows) => ({ ...tables, [name]: { ...tables[name], rows } });
  if (/^(COMMIT|GRANT|SET CURRENT SQLID|SELECT \S+ FROM \S+$)/.test(sql)) return (tables) => tables;
  if (sql.startsWith("CREATE")) {
    const columns = [...sql.matchAll(/(\w+) \S+ NOT NULL/g)].map(([, column]) => column);
    const table = name.startsWith("TW_") ? { columns, rows: [] } : { count: 0 };
    return (tables) => !tables[name] && { ...tables, [name]: table };
  }
  if (sql.startsWith("DROP")) return (tables) => without(tables, name);
  const [to] = match(/^RENAME .* TO "(\w+)"$/) ?? [];
  if (to) return (tables) => !tables[to] && { ...without(tables, name), [to]: tables[name] };
  const [count, totals] = match(TRAILER) ?? [];
  if (count) return (tables) => tables[name].count === Number(count) && tables[name].totals === totals && tables;
  const [union] = match(/^SELECT COUNT\(\*\) FROM \( (.*) \) AS EARLIER HAVING .* COUNT\(\*\) > 0/) ?? [];
  if (union) {
    const parts = union.split(" UNION ALL ").map((part) => parser(part.replace(" AS N", "")).query());
    return (tables) => parts.some((part) => part(tables).length > 0) && tables;
  }
  const [query, due] = match(/^SELECT COUNT\(\*\) (.*) HAVING .* COUNT\(\*\) = (\d+) THEN/) ?? [];
  if (query) {
    const found = parser(`SELECT 1 ${query}`).query();
    return (tables) => found(tables).length === Number(due) && tables;
  }
  const [verb, rest] = match(/^(INSERT|UPDATE|DELETE) [^"]*\S+ (?:SET |VALUES )?(.*)/) ?? fail(`unknown: ${sql}`);
  const read = parser(rest);
  if (verb === "INSERT") {
    const values = rest.startsWith("(") && read.values();
    const added = values ? () => [values.map((value) => value())] : read.query();
    const rowOf = (tables, cells) => Object.fromEntries(tables[name].columns.map((column, n) => [column, cells[n]]));
    return (tables) => withRows(tables, [...tables[name].rows, ...added(tables).map((cells) => rowOf(tables, cells))]);
  }
  const [changes, test] = [verb === "UPDATE" && read.changes(), read.where()];
  const changed = (tables, row) =>
    changes ? { ...row, ...Object.fromEntries(changes.map(([column, value]) => [column, value(tables, row)])) } : [];
  return (tables) =>
    withRows(
      tables,
      tables[name].rows.flatMap((row) => (test(tables, row) ? changed(tables, row) : row)),
    );
}

/** A statement as a function from the tables before it to those after it. It gives false where Db2 refuses it. */
export function interpreted(sql) {
  const names = [...sql.matchAll(TABLE)].map(([, name]) => name);
  const effect = effectOf(sql, names[0]);
  return (tables) => (sql.startsWith("CREATE") || names.every((name) => tables[name])) && effect(tables);
}
