// Builds the release that a git ref describes, for `diff`.
import { existsSync, mkdirSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { $, type ProcessOutput } from "zx";
import { readSettings } from "../inputs/config.js";
import { InputError } from "../model/errors.js";
import { counter, type Progress } from "../model/progress.js";
import { writeRelease } from "./export.js";
import { load } from "./load.js";

/** The second is where a checkout of tafelwerk itself keeps its config. */
const USUAL_CONFIGS: string[] = ["release.json", "sources/release.json"];

/** Gives the folder of the release. It is not verified, so that a ref with a fault can be compared too. */
export async function buildRef(
  ref: string,
  config: string | undefined,
  temporary: string,
  progress?: Progress,
): Promise<string> {
  const file = config ?? USUAL_CONFIGS.find((name) => existsSync(name)) ?? "release.json";
  const folder = existsSync(dirname(file)) ? realpathSync(dirname(file)) : resolve(".");
  const env = { ...process.env, GIT_INDEX_FILE: join(temporary, "index") };
  const git = (cwd: string, ...words: string[]): Promise<ProcessOutput> =>
    $({ cwd, env, quiet: true, nothrow: true })`git ${words}`;

  const commit = await git(
    folder,
    "rev-parse",
    "--show-toplevel",
    "--show-prefix",
    "--verify",
    "--quiet",
    "--end-of-options",
    `${ref}^{commit}`,
  );
  const [top, prefix = "", sha] = commit.stdout.split("\n");
  if (!commit.ok || !top || !sha) {
    const cause = top ? `a git ref of ${top}` : `a git ref, for git finds no repository around ${file}`;
    throw new InputError(ref, `this is neither a folder nor ${cause}. Check the name.`);
  }
  const tree = join(temporary, "tree");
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
    throw new InputError(ref, `this ref has no ${prefix}${basename(file)}. Name the config with --config.`);

  // In a checkout of tafelwerk itself, the shipped tables are among the sources that the ref holds.
  const manifest = join(tree, "package.json");
  const isOwn = existsSync(manifest) && /"name": "tafelwerk"/.test(readFileSync(manifest, "utf8"));
  const out = join(temporary, "out");
  try {
    await writeRelease(
      out,
      await load(await readSettings({ config: configFile }, isOwn ? join(tree, "sources") : undefined)),
      counter(progress, `building ${ref}`, 0),
    );
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.place.replace(`${tree}/`, `${ref}:`) || ref, error.problem)
      : error;
  }
  return out;
}
