// The scripts and jobs as a user meets them: in the config, and through verify and diff.
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { diff, verify } from "../../../pipeline/index.js";
import { checked } from "../../../pipeline/readers/formats/json.js";
import { built, command, copyOf, edit, json, reseal, scratch, text } from "../../support.js";

const NAMES = {
  controlLibrary: "CNTL",
  db2Subsystem: "DB2P",
  db2Plan: "DSNTEP13",
  db2ExitLibrary: "DB2P.SDSNEXIT",
  db2LoadLibrary: "DB2P.SDSNLOAD",
  db2RunLibrary: "DB2P.RUNLIB.LOAD",
};
const CARD = {
  name: "TAFELJOB",
  account: "4711,AKT",
  programmer: "AKT. 1",
  class: "B",
  messageClass: "H",
  notify: "OP",
};
const CONFIG = { tables: [{ id: "dav2004r-2nd", interest: [] }], cohorts: "1965", formats: ["csv", "mainframe"] };

let out: string;
beforeAll(async () => {
  out = await built([], { ...CONFIG, mainframe: { ...NAMES, db2Readers: ["BESTAND"], jobCard: CARD } });
});

test("each setting reaches the jobs", () => {
  const job = text(out, "mainframe/LOAD.jcl");
  for (const value of Object.values(NAMES)) expect(job).toContain(value);
  expect(job.replaceAll(/,\n\/\/ +/g, ",")).toMatch(
    /^\/\/TAFELJOB JOB \(4711,AKT\),'AKT. 1',CLASS=B,MSGCLASS=H,NOTIFY=OP,REGION=0M\n/,
  );
});

test.each([
  ...Object.keys(NAMES).map((key) => [key, (value) => ({ [key]: value })]),
  ...Object.keys(CARD).map((key) => [key, (value) => ({ jobCard: { [key]: value } })]),
  ["db2Readers", (value) => ({ db2Readers: [value] })],
])("%s must be a plain name", (key, settingOf) => {
  const read = (value) => checked("release", { mainframe: settingOf(value) }, "release.json");
  expect(read("A").value.mainframe).toEqual(settingOf("A"));
  for (const value of ["", " A", "A\n", "A\n//B", "A'B", 'A"B', "A)", "A;B", "&A", "A@", "Ä", "A".repeat(45), 1])
    expect(() => read(value), JSON.stringify(value)).toThrow(key);
});

test("verify fails on an edit to any script or job, even with new checksums", async () => {
  const paths = Object.keys(json(out, "manifest.json").artifacts).filter((path) =>
    /^mainframe\/[^/]+$|\.jcl$/.test(path),
  );
  expect(paths).toEqual(expect.arrayContaining(["mainframe/BACK.sql", "mainframe/dav2004r-2nd/D04R2PV.jcl"]));
  for (const path of paths) {
    const dir = copyOf(out);
    edit(join(dir, path), /(?<!\/\/\* .*)TAFEL(?=[."])/, "TAFEX");
    reseal(dir);
    const { ok, checks } = await verify(dir);
    const { failures } = checks.find(({ id }) => id === "formats/mainframe");
    expect([ok, failures.map(({ place }) => place.split(",")[0])]).toEqual([false, [path]]);
  }
});

test("diff names other settings as causes, and finds the same content", async () => {
  const { equal, causes } = await diff(await built([], CONFIG), out);
  expect(equal).toBe(true);
  expect(causes).toContainEqual({ kind: "config", name: "mainframe.jobCard.class", new: "B" });
  expect(causes).toContainEqual({ kind: "config", name: "mainframe.db2Readers", new: "BESTAND" });
});

test("a site's SQLID, database, image copies and packages reach the jobs, and the tag stays", async () => {
  const site = {
    db2SqlId: "TAFELADM",
    db2Database: "TAFELDB",
    imageCopyPrefix: "A2345678.B2345678",
    db2Packages: ["BESTAND.*"],
    db2Schema: "S".repeat(30),
  };
  const dir = scratch({ "site.json": site });
  const { status, stderr } = await command(["jobs", out, "--site", join(dir, "site.json"), "--out", join(dir, "jobs")]);
  expect(status, stderr).toBe(0);
  const file = (name) => text(dir, "jobs", name);
  for (const name of ["REGISTER.sql", "CREATE.sql", "STAGE.sql", "dav2004r-2nd/D04R2QX.sql"]) {
    expect(file(name).match(/^[^-].*/m)[0]).toBe("SET CURRENT SQLID = 'TAFELADM';");
    expect(file(name).match(/\) IN DATABASE "TAFELDB";/g)).toHaveLength(file(name).match(/CREATE TABLE/g).length);
  }
  expect(file("LOAD.jcl")).toMatch(/DSN 'A2345678.B2345678.&DB.*COPY LIST.*RUNSTATS TABLESPACE/s);
  for (const job of ["SWITCH", "BACK", "REPAIR"]) expect(file(`${job}.jcl`)).toContain("REBIND PACKAGE(BESTAND.*)");
  const [, fingerprint] = /Release fingerprint (.*)\./.exec(file("SWITCH.sql"));
  const [, tag] = /Release tag (\w+)/.exec(text(out, "mainframe/SWITCH.sql"));
  expect(file("SWITCH.sql")).toContain(`'${tag}',\n  '${fingerprint}',`);
});
