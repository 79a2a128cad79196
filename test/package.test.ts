import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { rimrafSync } from "rimraf";
import { expect, test } from "vitest";
import { cloneOf, commitAll, git, runJob } from "./commands/jobs.js";
import { blocksOf, follow, TUTORIAL } from "./docs/follow.js";
import { edit, json, ROOT, rows, scratch, text } from "./support.js";

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** Packing compiles afresh, so it must not happen in the checkout, whose dist/ the other tests are using. */
function copyOfCheckout() {
  const dir = scratch();
  const files = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(dir, file));
  return dir;
}

const RECIPE = {
  id: "haus",
  base: {
    experience: { file: "study/cells.csv" },
    graduation: { method: "poisson", ages: "65-99" },
    young: { table: "destatis2003-05" },
    old: { law: "kannisto", ages: "80-95", closingAge: 121 },
  },
};

const npmInstall = (cwd, ...what) => run(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...what);

const tafelwerkIn = (project) => (words) => run(project, "node_modules/.bin/tafelwerk", ...words.split(" "));

const PROGRAM = `import { actuarial, audit, build, diff, InputError, openTables, rates, value, verify } from "tafelwerk";
const { published } = await build({ tables: ["dav2004r-1st"], cohorts: "1965-1970", formats: ["csv"], out: "mine" });
const tables = await openTables({ release: "mine" });
const contract = { table: "dav2004r-1st", sex: "male", born: 1970, age: 35, annuityStart: 65, interest: "2.75" } as const;
const premium: string | undefined = value(tables, contract).singlePremium;
const refused = await verify("nowhere").catch((error: unknown) => error instanceof InputError);
const q = rates(tables, { table: "dav2004r-1st", sex: "male", born: 1965 })[65];
const u = actuarial.format(actuarial.normalQuantile(actuarial.fixed("0.95")), 3);
console.log(published, (await verify("mine")).ok, (await diff("tafeln/releases/2024", "mine")).equal, audit().ok, premium?.slice(0, 4), refused, q?.q, u);
// @ts-expect-error: the types know the sexes.
() => value(tables, { ...contract, sex: "m" });
`;

test("from the tarball, the tutorial and the other commands work, and the library is typed and works", () => {
  const source = copyOfCheckout();
  symlinkSync(join(ROOT, "node_modules"), join(source, "node_modules"));
  // The install from git shows that packing compiles, so this takes what is compiled already.
  cpSync(join(ROOT, "dist"), join(source, "dist"), { recursive: true });
  run(source, "npm", "pack", "--ignore-scripts");
  const project = scratch();
  const install = blocksOf(TUTORIAL).find(({ kind }) => kind === "console").body;
  follow(TUTORIAL, project, install.replace("/path/to", source));

  const tafelwerk = tafelwerkIn(project);
  scratch({ "bestand.csv": tafelwerk("example bestand.csv"), "recipe.json": RECIPE, "use.mts": PROGRAM }, project);
  expect(tafelwerk("study bestand.csv --years 2015-2024 --table dav2004r-2nd --out study")).toContain("dav2004r-2nd");
  expect(tafelwerk("derive recipe.json --out haus")).toMatch(/^haus: a period table/m);
  run(
    project,
    join(ROOT, "node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "use.mts",
  );
  expect(run(project, "node", "use.mjs")).toBe("true true false true 8.39 true 0.0039795006 1.645\n");
});

test("from a git URL, the commands work, and so does the job in a clone that cannot reach that URL", () => {
  const source = copyOfCheckout();
  git(source, "init", "--quiet");
  commitAll(source);
  const project = scratch({ "package.json": { name: "user", private: true, type: "module" } });
  npmInstall(project, `git+file://${source}`);
  const tafelwerk = tafelwerkIn(project);
  expect(tafelwerk("init")).toContain("npm install ./vendor/tafelwerk-");
  const [, schema] = /"\$schema": "(.*)"/.exec(text(project, "release.json"));
  expect(json(project, schema).$id).toBe("release.schema.json");
  edit(join(project, "release.json"), '"1950-1990"', '"1970"');
  expect(tafelwerk("build --config release.json --formats mainframe,xtbml,xlsx,html")).toMatch(/ 0 failed/);
  expect(json(project, "out/verification.json").ok).toBe(true);
  const contract = "--table dav2004r-1st --sex male --born 1970 --age 35 --annuity-start 65 --interest 2.75";
  expect(tafelwerk(`value --release out ${contract}`)).toContain("8.39393075");
  const file = "out/tables/example/male.csv";
  expect(tafelwerk(`explain ${file} --age 70 --column q`)).toContain(rows(project, file)[70].q);

  rimrafSync(source);
  npmInstall(project, `./vendor/${readdirSync(join(project, "vendor"))[0]}`);
  for (const file of ["package.json", "package-lock.json"]) expect(text(project, file)).not.toContain(basename(source));
  git(project, "init", "--quiet");
  commitAll(project);
  const { status, log, summary } = runJob(cloneOf(project), "github");
  expect(status, log).toBe(0);
  expect(summary).toMatch(/^Nothing was compared/);
});
