import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checked } from "../../pipeline/readers/formats/json.js";
import { listFiles } from "../../pipeline/release/folder.js";
import { CLI, program, ROOT, scratch, text } from "../support.js";
import { blocksOf, follow, TUTORIAL } from "./follow.js";

const PAGES = [
  "README.md",
  ...listFiles(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

/** A folder in which this checkout stands in for the installed package. */
function linked() {
  const dir = scratch();
  mkdirSync(join(dir, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(dir, "node_modules/tafelwerk"));
  symlinkSync(CLI, join(dir, "node_modules/.bin/tafelwerk"));
  return dir;
}

// These two start from a release that `make` would have built.
const AFTER_MAKE = ["README.md", "docs/cobol.md"];
const hasCommands = (page) => blocksOf(page).some(({ kind }) => kind === "sh");

test.each(PAGES.filter((page) => hasCommands(page) && ![TUTORIAL, ...AFTER_MAKE].includes(page)))(
  "%s works as written",
  (page) => follow(page, linked()),
);

test("the README works as written", () =>
  follow("README.md", linked(), "tafelwerk build --tables dav2004r-b,dav2004r-b20 --cohorts 1965 --formats csv"));

test.runIf(program("the example in docs/cobol.md", "cobc"))("docs/cobol.md works as written", () =>
  follow("docs/cobol.md", linked(), "tafelwerk build --tables dav2004r-1st --cohorts 1970 --formats mainframe"),
);

test.each(PAGES)("the configs and the links in %s are sound", (page) => {
  for (const { file, body } of blocksOf(page).filter(({ kind }) => kind === "json")) {
    const part = JSON.parse(body);
    const value = part.history ? { id: "part", trend: part } : part;
    const isRecipe = value.base?.experience || value.trend?.history;
    const schema = file === "site.json" ? "site" : isRecipe ? "recipe" : value.id ? "table" : "release";
    expect(checked(schema, value, page).value).toBe(value);
  }
  const anchorsIn = (file) =>
    [...text(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...text(ROOT, page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)].filter(([, path, anchor]) => {
    const file = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
    return !existsSync(file) || (anchor && !anchorsIn(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
