import { readdirSync } from "node:fs";
import { parseString } from "fast-csv";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { command, expectRefusal, parseRows, scratch, tafelwerk, text } from "../support.js";

async function run(content, flags = "", start = command) {
  const cwd = scratch({ "in.csv": content });
  const args = `value --contracts in.csv --table dav2004r-b --interest 2.75 ${flags}`.trim().split(" ");
  return { cwd, ...(await start(args, { cwd })) };
}
const one = async (flags) => JSON.parse((await command(`value --interest 2.75 --json ${flags}`.split(" "))).stdout);

const PORTFOLIO = "id,sex,born,entry_age,annuity_start,payment\nA,male,1975,30,65,12000\nB,female,1940,65,65,6000.50\n";

test("each row gets the values of a single contract", async () => {
  const [row] = parseRows((await run("id,sex,born,age,annuity_start,table\nA,male,1970,35,65,dav2004r-1st\n")).stdout);
  const { singlePremium, annualPremium } = await one(
    "--table dav2004r-1st --sex male --born 1970 --age 35 --annuity-start 65",
  );
  expect(row).toMatchObject({ id: "A", single_premium: singlePremium, annual_premium: annualPremium, error: "" });
});

test("a file as German Excel saves it is answered in kind", async () => {
  const content =
    'sep=;\r\nBestand 2024;;;;\r\nName;Geschlecht;Geburtsdatum;Stichtag;Rente (EUR)\r\n"Müller; A.\r\nKöln";W;31.12.1950;30.06.2020;1.200,50 €\r\n;;;;\r\n';
  const { price } = await one("--table dav2004r-b --sex female --born 1950 --age 70 --payment 1200.50");
  for (const encoding of ["windows-1252", "utf-16"]) {
    const { status, stdout } = await run(iconv.encode(content, encoding), "", tafelwerk);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^\uFEFFName;Geschlecht;.*\n"Müller; A.\nKöln";W;/);
    expect(stdout).toContain(`;${price.replace(".", ",")};`);
  }
});

test("the top-up is the reference reserve's excess with the premium unchanged", async () => {
  const { cwd, stdout } = await run(PORTFOLIO, "--balance-year 2024 --out out.csv --json");
  const [saver, pensioner] = parseRows(text(cwd, "out.csv"));
  const unit = (table, age) => one(`--table ${table} --sex male --born 1975 --age ${age} --annuity-start 65`);
  const [premium, now] = [12000 * (await unit("dav2004r-b", 30)).annualPremium, await unit("dav2004r-b20", 50)];
  expect(Number(saver.reserve_reference)).toBeCloseTo(
    12000 * now.singlePremium - (premium * now.singlePremium) / now.annualPremium,
    1,
  );
  for (const row of [saver, pensioner])
    expect([row.reserve, row.top_up]).toEqual([row.reserve_reference, (row.reserve - row.reserve_old).toFixed(2)]);
  expect(JSON.parse(stdout)).toMatchObject({
    contracts: 2,
    bad: 0,
    totals: { topUp: (Number(saver.top_up) + Number(pensioner.top_up)).toFixed(2) },
  });
  expect(
    parseRows((await run(PORTFOLIO, "--balance-year 2024 --table dav2004r-1st")).stdout).map((row) => row.top_up),
  ).toEqual(["0.00", "0.00"]);
});

test("a balance year interpolates on the tables or on the reserves", async () => {
  const reserve = async (flags) =>
    Number(parseRows((await run(PORTFOLIO, `--balance-year 2009 ${flags}`.trim())).stdout)[0].reserve_reference);
  const [b, b20] = [await reserve("--reference dav2004r-b"), await reserve("--reference dav2004r-b20")];
  expect(await reserve("--interpolate reserves")).toBeCloseTo(0.75 * b + 0.25 * b20, 1);
  expect(await reserve("")).toBe(await reserve("--reference dav2004r-b5"));
  expect(
    new Set([b, b20, await reserve(""), await reserve("--interpolate trends"), await reserve("--interpolate reserves")])
      .size,
  ).toBe(5);
});

test("a top-up never assumes a premium or the start of the selection", async () => {
  expectRefusal(
    await run("sex,born,annuity_start\nm,1975,65\n", "--balance-year 2024"),
    /line 2: entry_age: the top-up keeps the premium/,
  );
  expectRefusal(
    await run("sex,born\nm,1945\n", "--balance-year 2024"),
    /line 2: annuity_start: the selection factors count from this age/,
  );
});

test("rows that deviate are listed, with exit 1", async () => {
  const { singlePremium } = await one("--table dav2004r-b --sex male --born 1950 --age 70");
  const content = `sex,born,age,host\nm,1950,70,${Number(singlePremium).toFixed(4)}\nm,1950,70,${(Number(singlePremium) + 0.002).toFixed(4)}\n`;
  const { status, stderr } = await run(content, "--compare host=single_premium", tafelwerk);
  expect([status, stderr.match(/Deviates: in.csv, line \d/g)]).toEqual([1, ["Deviates: in.csv, line 3"]]);
  expect((await run(content, "--compare host=single_premium --tolerance 0.01")).status).toBe(0);
  expectRefusal(await run(content, "--compare hots=reserve"), /Did you mean "host"/);
});

test("a bad row keeps its place and its cells, and is reported with its line", async () => {
  const result = await run(
    'note,sex,born,age,payment\n"two\nlines",m,1950,70,1\n\nx,m,1950,20,1\ny,q,1950,70,1\nz,m,1950,70,1.200\nw,m,1950,70,1,50\nv,m,1950\nu,m,1950,70,\nt,m,1950,70,1\n',
  );
  expectRefusal(result, /6 of the rows could not be valued/);
  expect(result.stderr.match(/line \d+: .{18}/g)).toEqual([
    "line 5: a life born in 195",
    'line 6: sex: "q" is not a ',
    'line 7: payment: "1.200" i',
    "line 8: the row has 6 cell",
    "line 9: the row has 3 cell",
    "line 10: payment: the cell ",
  ]);
  const written = await parseString(result.stdout).toArray();
  expect(written.map((cells) => cells[0])).toEqual(["note", "two\nlines", ..."xyzwvut"]);
  expect(written[5].at(-1)).toBe("50");
});

test("text cannot become a formula, and a number keeps its sign", async () => {
  const lines = (await run("=h,sex,born,age\n=1+1,m,1950,70\n@x,m,1950,70\n-2+3,m,1950,70\n-2.5,m,1950,70\n")).stdout
    .trimEnd()
    .split("\n");
  expect(lines.map((line) => line.split(",")[0])).toEqual(["'=h", "'=1+1", "'@x", "'-2+3", "-2.5"]);
});

test("a large file keeps every row, its line numbers and its last umlaut", async () => {
  const body = Array.from({ length: 20_000 }, (_, n) => `"n\r\n${n}",m,1950,70\r\n`).join("");
  const { stdout, stderr } = await run(iconv.encode(`name,sex,born,age\r\n${body}Jürgen,m,1950,7\r\n`, "windows-1252"));
  expect(stdout.match(/^\d+",m,1950,70,\d/gm)).toHaveLength(20_000);
  expect([stdout.includes("\nJürgen,"), stderr]).toEqual([true, expect.stringContaining("line 40002:")]);
});

test("a stray quotation mark costs only its own row", async () => {
  const good = "x,m,1950,70\n".repeat(9000);
  const { stdout, stderr } = await run(
    `name,sex,born,age\n${good}"Sepp" Huber,m,1950,70\n${good}"open,m,1950,70\n5" disk,m,1950,70\n${good}"last,m,1950,70\n`,
  );
  expect(stderr.match(/line \d+: a quotation/g)).toEqual(
    [9002, 18003, 27005].map((line) => `line ${line}: a quotation`),
  );
  expect(stdout.match(/,m,1950,70,\d/g)).toHaveLength(27001);
});

test("an age that does not fit the balance year is pointed out", async () => {
  expect(
    await run("sex,born,age,annuity_start,premium\nm,1975,30,65,0\nm,1975,50,65,0\n", "--balance-year 2024"),
  ).toMatchObject({ status: 0, stderr: expect.stringMatching(/^Warning: 1 of the rows have an age/) });
});

test("a file that cannot be read leaves no result", async () => {
  const result = await run(
    `${PORTFOLIO}${"C,male,1975,30,65,1\n".repeat(5000)}\0`,
    "--balance-year 2024 --out out.csv",
  );
  expectRefusal(result, /not a text file/);
  expect(readdirSync(result.cwd)).toEqual(["in.csv"]);
  expectRefusal(await run(PORTFOLIO, "--out in.csv"), /would write over the input in.csv/);
  expectRefusal(await run("born,age\n1950,70\n"), /line 1: there is no column "sex"/);
  expectRefusal(await run("sex,age,Alter\n"), /"age" and "Alter" mean the same/);
  expectRefusal(await run(""), /no header/);
});
