// A new project, from the templates in sources/project/.

import { closeSync, existsSync, lstatSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { rimrafSync } from "rimraf";
import { readInput } from "../../readers/formats/files.js";
import { refuseInsideRelease } from "../../release/target.js";
import { asInputError } from "../../util/errors.js";
import { shippedText } from "../../util/package.js";
import type { InitOptions } from "../options.js";
import { hasPortableTool, PACKAGE_JSON, VENDORED } from "./dependency.js";
import { tarballOfTool } from "./tarball.js";

export interface InitResult {
  /** Paths from the project's folder. */
  written: string[];
  leftAlone: string[];
  warnings: string[];
  /** The commands to run next, in the project's folder. */
  next: string[];
}

/** The template of each file. A template has another name, or npm and git would act on it here. */
const TEMPLATES: Record<string, string> = {
  "release.json": "release.json",
  "tables/example.csv": "example.csv",
  "sites/test.json": "test.json",
  "sites/production.json": "production.json",
  "README.md": "README.md",
  ".gitignore": "gitignore",
  ".gitattributes": "gitattributes",
  "changes.sh": "changes.sh",
};
const JOBS: Record<NonNullable<InitOptions["ci"]>, Record<string, string>> = {
  github: { ".github/workflows/tables.yml": "github.yml" },
  gitlab: { ".gitlab-ci.yml": "gitlab.yml" },
  none: {},
};

const template = (name: string): string => shippedText(`sources/project/${name}.template`);

/** Writes all these files or none, and never over another. */
function createAll(dir: string, files: readonly (readonly [path: string, content: string | Buffer])[]): void {
  const created: string[] = [];
  try {
    for (const [path, content] of files) {
      const file = join(dir, path);
      const folder = mkdirSync(dirname(file), { recursive: true });
      if (folder) created.push(folder);
      const descriptor = openSync(file, "wx");
      created.push(file);
      try {
        writeFileSync(descriptor, content);
      } catch (error) {
        throw asInputError(error, file);
      } finally {
        closeSync(descriptor);
      }
    }
  } catch (error) {
    rimrafSync(created.reverse());
    throw error;
  }
}

/** What a file that was left alone lacks, where the project needs it. */
function gapsIn(dir: string, path: string): string[] {
  const file = join(dir, path);
  const name = { ...TEMPLATES, ...JOBS.gitlab }[path];
  if (!name || !path.startsWith(".git") || !existsSync(file)) return [];
  const linesOf = (text: string): string[] => text.split("\n").map((line) => line.trim());
  const present = readInput(file).toString("utf8");
  if (path in JOBS.gitlab) {
    const job = `node_modules/tafelwerk/sources/project/${name}.template`;
    return present.includes("tafelwerk") ? [] : [`${path} does not run tafelwerk. Copy the job from ${job}.`];
  }
  const lacking = linesOf(template(name)).filter((line) => /^[^#]/.test(line) && !linesOf(present).includes(line));
  return lacking.length > 0 ? [`${path} lacks these lines. Add them: ${lacking.join(", ")}`] : [];
}

function repositoryAround(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return folder === dirname(folder) ? undefined : repositoryAround(dirname(folder));
}

function makeProject(dir: string, job: Record<string, string>): InitResult {
  const isPortable = hasPortableTool(dir);
  const files: [path: string, content: () => string | Buffer][] = Object.entries({ ...TEMPLATES, ...job }).map(
    ([path, name]) => [path, () => template(name)],
  );
  files.push(["package.json", () => PACKAGE_JSON]);
  if (!isPortable) files.push([VENDORED, tarballOfTool]);
  const paths = files.map(([path]) => path);
  // A link is in the way even if it leads nowhere.
  const leftAlone = paths.filter((path) => lstatSync(join(dir, path), { throwIfNoEntry: false }));
  const missing = files.filter(([path]) => !leftAlone.includes(path));
  for (const [path] of missing) refuseInsideRelease(join(dir, path), dir);

  const warnings = leftAlone.flatMap((path) => gapsIn(dir, path));
  const needsTool = leftAlone.includes("package.json") && !isPortable;
  if (needsTool)
    warnings.push(
      `package.json names no tafelwerk that a clone could install. The npm command below makes it ${VENDORED}.`,
    );
  const repository = repositoryAround(resolve(dir));
  for (const path of repository && repository !== resolve(dir) ? Object.keys(job) : [])
    warnings.push(
      `${path} runs only at the top of a repository. Move it to ${repository} and adjust its paths, or run git init in ${dir}.`,
    );

  const contents = missing.map(([path, content]) => [path, content()] as const);
  createAll(dir, contents);
  return {
    written: missing.map(([path]) => path),
    leftAlone,
    warnings,
    next: [
      needsTool ? `npm install ./${VENDORED}` : "npm install",
      "node_modules/.bin/tafelwerk build --config release.json",
      ...(repository ? [] : ["git init"]),
    ],
  };
}

export function runInit(dir: string, { ci = "github" }: InitOptions): InitResult {
  try {
    return makeProject(dir, JOBS[ci]);
  } catch (error) {
    throw asInputError(error);
  }
}
