import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { checkSiteFiles } from "../../pipeline/build/checks/site-files.js";
import { siteFilesOf } from "../../pipeline/build/deliveries/mainframe/delivery.js";
import { settingsAt } from "../../pipeline/build/jobs/site.js";
import { build, jobs } from "../../pipeline/index.js";
import { listFiles } from "../../pipeline/release/folder.js";
import { fingerprintOf, releaseAt } from "../../pipeline/release/release.js";
import { scratch, text } from "../support.js";

const SITE = {
  dataSetPrefix: "AKT.PROD.{release}",
  controlLibrary: "CNTL",
  db2Schema: "RENTEN",
  db2SqlId: "TAFELADM",
  db2Database: "TAFELDB",
  db2Packages: ["BESTAND.*"],
  imageCopyPrefix: "AKT.COPY",
  jclLibraries: ["IGY.SIGYPROC", "AKT.A2345678.B2345678.C2345678.D2345678.PROC"],
  unit: "3390",
};
const CONFIG = {
  tables: ["dav2004r-1st"],
  cohorts: "1970-1971",
  interest: ["1"],
  formats: ["csv", "mainframe"],
  mainframe: { forms: ["ebcdic", "ascii"], db2Plan: "TESTPLAN" },
};
const dir = scratch({ "site.json": JSON.stringify(SITE), "release.json": JSON.stringify(CONFIG) });
const [release, site] = [join(dir, "signed release"), join(dir, "site.json")];
const contents = (folder) => Object.fromEntries(listFiles(folder).map((path) => [path, text(folder, path)]));
beforeAll(() => build({ config: join(dir, "release.json"), out: release }));

test("a site gets its own names and the fingerprint in every file, and the release stays as it is", async () => {
  const [before, out] = [contents(release), join(dir, "jobs")];
  const { verification, written, warnings, dataSetPrefix } = await jobs(release, { site, out });
  const files = contents(out);
  expect(Object.keys(files)).toEqual(written);
  expect(warnings).toEqual([expect.stringContaining("db2Plan")]);
  expect(dataSetPrefix).toBe(`AKT.PROD.R${verification.fingerprint.replace("-", "").slice(0, 7).toUpperCase()}`);
  for (const [path, content] of Object.entries(files)) {
    expect(content, path).toContain(verification.fingerprint);
    expect(content, path).not.toMatch(/TESTPLAN|SYSDA|=TAFEL\./);
    if (content.includes("EXEC IGYW")) expect(content, path).toContain("JCLLIB ORDER=(IGY.SIGYPROC,");
  }
  const sent = [...files["transfer.ftp"].matchAll(/^put "?(.+?)"? "'/gm)].map(([, path]) => path);
  expect(sent).toContain("../signed release/mainframe/dav2004r-1st/D04R1QX.dat");
  expect(sent).toContain("dav2004r-1st/ascii/D04R1QL.jcl");
  expect(sent.filter((path) => !existsSync(join(out, path)))).toEqual([]);
  await jobs(release, { site, out });
  expect([contents(out), contents(release)]).toEqual([files, before]);
  writeFileSync(join(out, "dav2004r-1st/mine.jcl"), "");
  await expect(jobs(release, { site, out })).rejects.toThrow("would be deleted with it: dav2004r-1st/mine.jcl");
});

test("another release, a key of the data and a folder in the release all write nothing", async () => {
  const out = join(dir, "none");
  expect(await jobs(release, { site, out, expect: "0".repeat(24) })).toMatchObject({ ok: false, written: [] });
  const wrong = join(scratch({ "site.json": '{ "codePage": "273" }' }), "site.json");
  await expect(jobs(release, { site: wrong, out })).rejects.toThrow("changes the data");
  await expect(jobs(release, { site, out: join(release, "jobs") })).rejects.toThrow("inside the release");
  expect(existsSync(out)).toBe(false);
});

test.each([1, 2])("a release of format %i gets jobs for the programs that it has", async (format) => {
  const out = join(scratch(), "jobs");
  const { written } = await jobs(`test/fixtures/format-${format}/release`, { site, out });
  const has = (name) => written.includes(`small/SMALL${name}.jcl`);
  expect([written.includes("SWITCH.jcl"), ...["PV", "QL", "QD"].map(has)]).toEqual([true, true, format === 2, false]);
});

test.each([
  ["ALLOCATE.jcl", "MOD,CATLG,CATLG", "MOD,CATLG,DELETE"],
  ["dav2004r-1st/D04R1QL.jcl", "LOAD(D04R1QS)", "LOAD(D04R1QD)"],
  ["dav2004r-1st/D04R1QD.jcl", "IGY.SIGYPROC", "IGY.OTHER"],
  ["dav2004r-1st/D04R1QX.sql", "RENTEN", "TAFEL"],
  ["dav2004r-1st/D04R1QX.load", "fingerprint ", "fingerprint 0"],
  ["transfer.ftp", "put SWITCH.jcl", "put ../r/SWITCH.jcl"],
  ["transfer.csv", "../r/", ""],
])("the second opinion refuses a changed %s", (path, from, to) => {
  const stored = releaseAt(release);
  const settings = settingsAt(SITE, stored.manifest.config.mainframe, fingerprintOf(stored));
  const texts = siteFilesOf(stored, settings, "../r");
  texts[path] = texts[path].replace(from, to);
  expect(() => checkSiteFiles(stored, { settings, way: "../r", texts })).toThrow(path);
});

test("a site file takes each key of the config's mainframe that leaves the data as it is", () => {
  const schema = (name) => JSON.parse(readFileSync(`schemas/${name}.schema.json`, "utf8"));
  const [, ...keys] = Object.keys(schema("site").properties);
  expect(["forms", "codePage", ...keys]).toEqual(Object.keys(schema("release").$defs.mainframe.properties));
});
