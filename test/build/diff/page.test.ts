import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { diff } from "../../../pipeline/api/diff.js";
import { built, scratch } from "../../support.js";

const release = (config) => built([], { cohorts: 1960, formats: ["csv"], ...config });

async function firstPage(old, now, options) {
  const html = join(scratch(), "page.html");
  await diff(old, now, { html, ...options });
  const [, body] = readFileSync(html, "utf8").split("<body>");
  return body.split("<h3>")[0].replace(/(<[^>]*>|\s)+/g, " ");
}

test("the page to sign prices a change of interest, in each language", async () => {
  const [old, now] = await Promise.all(
    [2.75, 1].map((rate) => release({ tables: ["dav2004r-1st"], interest: [rate] })),
  );
  const english = await firstPage(old, now, {});
  expect(english).toMatch(/single premium 2.75 % → 1.00 % 20,744\.65 26,684\.00.*Signature/);
  expect(english).not.toContain("coverage");
  const german = await firstPage(old, now, { language: "de" });
  expect(german).toContain("Frau, Jahrgang 1960, Alter 65, Einmalbeitrag 2,75 % → 1,00 % 20.744,65 26.684,00");
  expect(german).not.toMatch(/premium|born|shift/);
});

test("two tables of one release get no signature", async () => {
  const tables = ["dav2004r-1st", "dav2004r-2nd"];
  const dir = await release({ tables });
  expect(await firstPage(dir, dir, { tables })).not.toContain("Signature");
});
