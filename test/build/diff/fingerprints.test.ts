import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { built, command, scratch } from "../../support.js";

test("the summary, the JSON and the page name both fingerprints", async () => {
  const config = { cohorts: "1960-1962", interest: [1], formats: ["csv"] };
  const dirs = await Promise.all(
    [{}, { damping: { t1: 10, t2: 15 } }].map((more) =>
      built([], { ...config, tables: [{ id: "dav2004r-2nd", ...more }] }),
    ),
  );
  const [old, now] = dirs.map((dir) =>
    createHash("sha256")
      .update(readFileSync(join(dir, "manifest.json")))
      .digest("hex")
      .match(/.{4}/g)
      .slice(0, 6)
      .join("-"),
  );
  const page = join(scratch(), "change.html");
  expect((await command(["diff", ...dirs, "--html", page])).stdout).toContain(`Fingerprints: ${old} → ${now}`);
  expect(JSON.parse((await command(["diff", ...dirs, "--json"])).stdout).fingerprints).toEqual({ old, new: now });
  expect(readFileSync(page, "utf8")).toMatch(new RegExp(`${old}.*${now}.*What it costs.*\\d\\s%.*Why`, "s"));
});
