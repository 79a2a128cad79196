import { join } from "node:path";
import { expect, test } from "vitest";
import { RECIPES } from "../../pipeline/build/checks/audit/all.js";
import { PRINTED_CHECKS } from "../../pipeline/build/checks/printed/all.js";
import { PUBLICATIONS, publicationIn } from "../../pipeline/build/checks/publication.js";
import { makeStore } from "../../pipeline/model/store.js";
import { groupedBy } from "../../pipeline/util/lists.js";
import { count } from "../../pipeline/util/text.js";
import { ROOT } from "../support.js";

const nothing = makeStore([], () => expect.unreachable());
const values = (checks) => count(checks.reduce((total, { cells }) => total + cells.length, 0));

/** Tables that differ only in their sex or their ages share a row. */
const subjectOf = ({ content }) => content.replace(/, (men|women|entry age .*)$/, "");

/** "Table 1a" and "Table 1b" are named as "Table 1a, 1b". */
const namesOf = (tables) =>
  tables.map(({ name }, n) => (n === 0 ? name : name.replace(/^.*(Table|at) /, ""))).join(", ");

function sectionOf(folder) {
  const { name, citation, tables } = publicationIn(folder);
  const [checks, recipes] = [PRINTED_CHECKS[folder](nothing), RECIPES[folder]?.() ?? []];
  expect(tables.map((table) => table.name)).toEqual(
    expect.arrayContaining([...checks, ...recipes].map(({ table }) => table)),
  );
  const statusOf = (group) => {
    const own = (list) => list.filter((check) => group.some((table) => table.name === check.table));
    const [plain, supplied, derived] = [
      own(checks).filter((c) => !c.supplied),
      own(checks).filter((c) => c.supplied),
      own(recipes),
    ];
    const [{ input, notCheckable }] = group;
    const done = [
      input && "input",
      plain.length > 0 && `checked (${values(plain)})`,
      derived.length > 0 && `re-derived (${values(derived)})`,
      supplied.length > 0 && `needs \`${supplied[0].supplied}\` (${values(supplied)})`,
    ].filter(Boolean);
    const rest = notCheckable ? [`${done.length > 0 ? "the rest " : ""}not checkable: ${notCheckable}`] : [];
    return [...done, ...rest].join("; ");
  };
  for (const table of tables) expect(statusOf([table]), `${name}, ${table.name}`).not.toBe("");
  const alike = groupedBy(tables, (table) => `${subjectOf(table)} ${statusOf([table]).replace(/\([\d,]+\)/g, "")}`);
  const rows = [...alike.values()].map((group) => {
    const content = group.length > 1 ? subjectOf(group[0]) : group[0].content;
    return `| ${namesOf(group)} | ${content} | ${statusOf(group)} |`;
  });
  return `## ${name}\n\n${citation}.\n\n| table | content | status |\n|---|---|---|\n${rows.join("\n")}\n`;
}

test("docs/coverage.md is what the checks give; `make docs` rewrites it", async () => {
  const head = `# Coverage of the publications

This page says what tafelwerk does with each table in the publications. \`make docs\` generates it from the checks.
The figures in brackets count printed values.

- An **input** is shipped under \`sources/\`, and tables are built from it.
- A **checked** value is [reproduced by every build](verification.md#printed-values) that holds its table, cohort and interest.
- A **re-derived** value is computed from the publication's other figures by [the audit](verification.md#the-audit).
- A value that **needs** another table is checked once you [supply](config.md#supplied-tables) that table.
`;
  await expect([head, ...PUBLICATIONS.map(sectionOf)].join("\n")).toMatchFileSnapshot(join(ROOT, "docs/coverage.md"));
});
