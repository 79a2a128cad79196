// Follows a page of the manual, as its reader would.
import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { GIT_USER, ROOT, scratch, text } from "../support.js";

/** It begins by installing the package, so test/package.test.ts follows it. */
export const TUTORIAL = "docs/tutorial.md";

export const blocksOf = (page) =>
  [...text(ROOT, page).matchAll(/^```(\w+) ?(\S*)\n(.*?)^```/gms)].map(([, kind, file, body]) => ({
    kind,
    file,
    body,
  }));

/**
 * Saves each block that has a file name, runs each `sh` block, and looks for each `text` block in its output.
 * The package is installed in `home`, and the commands of `before` run first.
 */
export function follow(page, home, before = "") {
  const env = {
    ...process.env,
    ...GIT_USER,
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
    PATH: `${home}/node_modules/.bin:${process.env.PATH}`,
  };
  let [cwd, output] = [home, ""];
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
