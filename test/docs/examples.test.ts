import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checked } from "../../pipeline/readers/formats/json.js";
import { listFiles } from "../../pipeline/release/folder.js";
import { CLI, GIT_USER, program, ROOT, scratch, text } from "../support.js";

const PAGES = [
  "README.md",
  ...listFiles(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const blocksOf = (page) =>
  [...text(ROOT, page).matchAll(/^```(\w+) ?(\S*)\n(.*?)^```/gms)].map(([, kind, file, body]) => ({
    kind,
    file,
    body,
  }));

/** Does what a reader would: saves each block that has a file name, runs each `sh` block, and looks for each `text` block in its output. */
function follow(page, before = "") {
  let cwd = scratch();
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules/tafelwerk"));
  symlinkSync(CLI, join(cwd, "node_modules/.bin/tafelwerk"));
  const env = {
    ...process.env,
    ...GIT_USER,
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
    PATH: `${cwd}/node_modules/.bin:${process.env.PATH}`,
  };
  let output = "";
  for (const { kind, file, body } of [{ kind: "sh", body: before }, ...blocksOf(page)]) {
    if (file) scratch({ [file]: body }, cwd);
    else if (kind === "text") expect(output).toContain(body);
    else if (kind === "sh" && !body.startsWith("make")) {
      const result = spawnSync("sh", ["-ec", `${body.replace(/^tafelwerk diff .*/gm, "$& || [ $? = 1 ]")}\npwd >&3`], {
        cwd,
        env,
        stdio: ["pipe", "pipe", "pipe", "pipe"],
        encoding: "utf8",
      });
      expect(result.status, `${body}${result.stderr}`).toBe(0);
      output = result.stdout;
      // The reader stays in the folder to which a block went.
      cwd = result.output[3].trim();
    }
  }
}

// These two start from a release that `make` would have built.
const AFTER_MAKE = ["README.md", "docs/cobol.md"];
const hasCommands = (page) => blocksOf(page).some(({ kind }) => kind === "sh");

test.each(PAGES.filter((page) => hasCommands(page) && !AFTER_MAKE.includes(page)))("%s works as written", (page) =>
  follow(page),
);

test("the README works as written", () => follow("README.md", "tafelwerk build --cohorts 1965 --formats csv"));

test.runIf(program("the example in docs/cobol.md", "cobc"))("docs/cobol.md works as written", () =>
  follow("docs/cobol.md", "tafelwerk build --tables dav2004r-1st --cohorts 1970 --formats mainframe"),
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
