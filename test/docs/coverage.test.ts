import { join } from "node:path";
import { expect, test } from "vitest";
import { RECIPES } from "../../pipeline/build/checks/audit/all.js";
import { PRINTED_CHECKS } from "../../pipeline/build/checks/printed/all.js";
import { PUBLICATIONS, publicationIn } from "../../pipeline/build/checks/publication.js";
import { makeStore } from "../../pipeline/model/store.js";
import { count } from "../../pipeline/util/text.js";
import { ROOT } from "../support.js";

const nothing = makeStore([], () => expect.unreachable());
const values = (checks) => count(checks.reduce((total, { cells }) => total + cells.length, 0));

function sectionOf(folder) {
  const { name, citation, tables } = publicationIn(folder);
  const [checks, recipes] = [PRINTED_CHECKS[folder](nothing), RECIPES[folder]?.() ?? []];
  expect(tables.map((table) => table.name)).toEqual(
    expect.arrayContaining([...checks, ...recipes].map(({ table }) => table)),
  );
  const rows = tables.map((table) => {
    const own = (list) => list.filter((check) => check.table === table.name);
    const [plain, supplied, derived] = [
      own(checks).filter((c) => !c.supplied),
      own(checks).filter((c) => c.supplied),
      own(recipes),
    ];
    const done = [
      table.input && "input",
      plain.length > 0 && `checked (${values(plain)})`,
      derived.length > 0 && `re-derived (${values(derived)})`,
      supplied.length > 0 && `needs a supplied \`${supplied[0].supplied}\` (${values(supplied)})`,
    ].filter(Boolean);
    const rest = table.notCheckable
      ? [`${done.length > 0 ? "the rest " : ""}not checkable: ${table.notCheckable}`]
      : [];
    expect([...done, ...rest], `${name}, ${table.name}`).not.toEqual([]);
    return `| ${table.name} | ${table.content} | ${[...done, ...rest].join("; ")} |`;
  });
  return `## ${name}\n\n${citation}.\n\n| table | content | status |\n|---|---|---|\n${rows.join("\n")}\n`;
}

test("docs/coverage.md is what the checks give; `make docs` rewrites it", async () => {
  const head = `# Coverage of the publications

\`make docs\` generates this page from the checks. The figures in brackets count printed values. Apart from
these, the [second opinion](verification.md#the-second-opinion) recomputes every delivered value.

- **input:** shipped under \`sources/\` and built from.
- **checked:** every build holds its files against these values.
- **re-derived:** \`tafelwerk audit\` computes these values from the publication's other figures.
- **needs a supplied table:** checked once \`--supply\` provides a table that the publication uses without printing it.
`;
  await expect([head, ...PUBLICATIONS.map(sectionOf)].join("\n")).toMatchFileSnapshot(join(ROOT, "docs/coverage.md"));
});
