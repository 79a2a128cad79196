// How a project gets the tool. It is on no public registry, so a name or a version range would fetch a stranger's package.
import { statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { readInput } from "../../readers/formats/files.js";
import { jsonOf, parseJson } from "../../readers/formats/json.js";
import { TOOL_VERSION } from "../../util/package.js";
import { isInside } from "../../util/paths.js";

export const VENDORED: string = `vendor/tafelwerk-${TOOL_VERSION}.tgz`;

export const PACKAGE_JSON: string = jsonOf({
  name: "tables",
  private: true,
  dependencies: { tafelwerk: `file:${VENDORED}` },
});

type PackageJson = Partial<Record<"dependencies" | "devDependencies", { tafelwerk?: unknown }>> | null;

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** True if the project's package.json takes the tool from a server or from a tarball of its own, as a clone can too. */
export function hasPortableTool(dir: string): boolean {
  const file = join(dir, "package.json");
  if (!isFile(file)) return false;
  const json = parseJson(file, new TextDecoder().decode(readInput(file))) as PackageJson;
  const source = String(json?.dependencies?.tafelwerk ?? json?.devDependencies?.tafelwerk);
  if (/^(git\+https?|git\+ssh|git|https?|github|gitlab|bitbucket):/.test(source)) return true;
  const path = /^file:(.+)/.exec(source)?.[1];
  return path !== undefined && !isAbsolute(path) && isInside(dir, join(dir, path)) && isFile(join(dir, path));
}
