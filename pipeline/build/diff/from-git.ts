// Builds the release that a git ref describes, for `diff`.

import { existsSync, mkdirSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, parse, relative, resolve, sep } from "node:path";
import { $, type ProcessOutput, usePowerShell } from "zx";
import { readSettings } from "../../inputs/config.js";
import { InputError } from "../../util/errors.js";
import { optionName } from "../../util/option-names.js";
import { shippedPath } from "../../util/package.js";
import { isInside, mirrored } from "../../util/paths.js";
import { counter, type Progress } from "../../util/progress.js";
import { writeRelease } from "../stages/export.js";
import { load } from "../stages/load.js";

/** A project keeps its config in release.json, and a checkout of tafelwerk itself in sources/release.json. */
const USUAL_CONFIGS: string[] = ["release.json", "sources/release.json"];

/** The release is not verified, so that a ref with a fault can be compared too. */
export async function buildRef(
  ref: string,
  config: string | undefined,
  temporary: string,
  progress?: Progress,
): Promise<{ dir: string; warnings: string[] }> {
  const file = config ?? USUAL_CONFIGS.find((name) => existsSync(name)) ?? "release.json";
  const folder = existsSync(dirname(file)) ? realpathSync(dirname(file)) : resolve(".");
  // Windows seldom has the bash that zx looks for.
  if (process.platform === "win32") usePowerShell();
  const env = { ...process.env, GIT_INDEX_FILE: join(temporary, "index") };
  const git = (cwd: string, ...words: string[]): Promise<ProcessOutput> =>
    $({ cwd, env, quiet: true, nothrow: true })`git ${words}`;

  const query = ["--show-toplevel", "--show-prefix", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`];
  const commit = await git(folder, "rev-parse", ...query);
  const [top, prefix = "", sha] = commit.stdout.split("\n");
  if (!commit.ok || !top || !sha) {
    const cause = top ? `a git ref of ${top}` : `a git ref, for git finds no repository around ${file}`;
    throw new InputError(ref, `this is neither a folder nor ${cause}. Check the name.`);
  }
  // The checkout repeats the repository's full path below `root`, so that a path out of the repository can be followed.
  const root = join(temporary, "root");
  const tree = mirrored(root, top);
  mkdirSync(tree, { recursive: true });
  for (const words of [
    ["read-tree", sha],
    ["checkout-index", "--all", `--prefix=${tree}/`],
  ]) {
    const result = await git(top, ...words);
    if (!result.ok) throw new InputError(ref, `git cannot check this out: ${result.stderr.trim()}`);
  }
  const configFile = join(tree, prefix, basename(file));
  if (!existsSync(configFile))
    throw new InputError(
      ref,
      `this ref has no ${prefix}${basename(file)}. Name the config with ${optionName("config")}.`,
    );

  // In a checkout of tafelwerk itself, the shipped tables are among the sources that the ref holds.
  const manifest = join(tree, "package.json");
  const isOwn = existsSync(manifest) && /"name": "tafelwerk"/.test(readFileSync(manifest, "utf8"));
  const shipped = isOwn ? join(tree, "sources") : shippedPath("sources");
  const warnings: string[] = [];
  const relocate = (file: string): string => {
    const real = isInside(root, file) ? join(parse(top).root, relative(root, file)) : resolve(file);
    if (isInside(shipped, file)) return file;
    if (isInside(top, real)) return mirrored(root, real);
    warnings.push(`${real} lies outside the repository, so ${ref} was built with the file as it is now.`);
    return real;
  };
  const dir = join(temporary, "out");
  try {
    const loaded = await load(await readSettings({ config: configFile }, { shipped, relocate }));
    await writeRelease(dir, loaded, counter(progress, `building ${ref}`, 0));
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.place.replace(`${tree}${sep}`, `${ref}:`).replace(root, "") || ref, error.problem)
      : error;
  }
  return { dir, warnings };
}
