import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { junitReport, markdownSummary } from "../../pipeline/index.js";
import { built, command, copyOf, edit, expectRefusal, hashes, SMALL, scratch, text } from "../support.js";

const old = await built([...SMALL, "--formats", "mainframe"]);
const now = await built([...SMALL, "--formats", "mainframe", "--decimals", "6"]);
const verification = JSON.parse((await command(["verify", old, "--json"])).stdout);
const diff = JSON.parse((await command(["diff", old, now, "--json"])).stdout);

/** The part of junit-10.xsd that a report uses: each element's children, required attributes and optional ones. */
const SCHEMA = {
  document: ["testsuites", "", ""],
  testsuites: ["testsuite", "", "name time tests failures errors"],
  testsuite: ["properties testcase system-out system-err", "name tests failures errors", "skipped time"],
  properties: ["property", "", ""],
  property: ["", "name value", ""],
  testcase: ["skipped error failure system-out system-err", "name", "classname time"],
  failure: ["", "", "type message"],
  skipped: ["", "", "type message"],
  "system-out": ["", "", ""],
  "system-err": ["", "", ""],
};

function expectAllowed(parent, { name, attributes }) {
  const parts = (tag) => SCHEMA[tag].map((names) => names.split(" ").filter(Boolean));
  expect(parts(parent)[0]).toContain(name);
  const [, required, optional] = parts(name);
  const others = Object.keys(attributes).filter((each) => !optional.includes(each));
  expect(others.sort(), name).toEqual(required.sort());
}

/** Every element of a report, which must be well-formed and keep to the schema. */
function elementsOf(xml) {
  const [parser, elements] = [new SaxesParser(), []];
  const open = ["document"];
  parser.on("opentag", (tag) => {
    expectAllowed(open.at(-1), tag);
    open.push(tag.name);
    elements.push({ tag: tag.name, ...tag.attributes, text: "" });
  });
  parser.on("closetag", () => open.pop());
  parser.on(
    "text",
    (words) => elements.length > 0 && Object.assign(elements.at(-1), { text: elements.at(-1).text || words }),
  );
  parser.write(xml).close();
  return (tag) => elements.filter((element) => element.tag === tag);
}

test("JUnit has each check, and what did not run is skipped with its reason", async () => {
  const file = join(scratch(), "junit.xml");
  expect(await command(["verify", old, "--junit", file])).toEqual(await command(["verify", old]));
  expect(text(file)).toBe(junitReport(verification));
  const all = elementsOf(text(file));
  const { checks } = verification;
  const unfinished = checks.filter(({ status, notRun }) => status === "notRun" || notRun > 0);
  const tests = checks.length + unfinished.filter(({ checked }) => checked > 0).length;
  expect(tests).toBeGreaterThan(checks.length);
  expect(new Set(all("testcase").map(({ classname, name }) => classname + name)).size).toBe(tests);
  expect(all("testsuites")).toMatchObject([{ tests: `${tests}`, failures: "0" }]);
  expect(all("testsuite").reduce((sum, { skipped }) => sum + Number(skipped), 0)).toBe(unfinished.length);
  expect(all("skipped")).toHaveLength(unfinished.length);
  for (const reason of unfinished.flatMap(({ notRunReasons }) => notRunReasons))
    expect(all("skipped").some(({ message }) => message.includes(reason))).toBe(true);
});

test("JUnit is written when verification fails, too", async () => {
  const damaged = copyOf(old);
  edit(join(damaged, "tables/dav2004r-1st/male/1965.csv"), /^70,0\.00/m, "70,0.01");
  const { status, stdout } = await command(["verify", damaged, "--junit", "-"]);
  const all = elementsOf(stdout);
  expect([status, all("testsuites")[0].failures]).toEqual([1, `${all("failure").length}`]);
  expect(
    all("failure")
      .map((failure) => failure.text)
      .join(),
  ).toMatch(/1965\.csv.*age 70/);
});

const SIGNS = [..."`|\\<>&\"'*_[]@#$ \t\r\n\0\x1b\ud800\uffff\u2028ä😀x", "]]>", "```"];
const awkward = fc.string({ unit: fc.constantFrom(...SIGNS), minLength: 1 });

test("in JUnit any text stays text", () =>
  fc.assert(
    fc.property(awkward, (words) => {
      const check = {
        ...verification.checks[0],
        title: words,
        status: "failed",
        failed: 1,
        failures: [{ place: "p", problem: words }],
      };
      const all = elementsOf(junitReport({ ...verification, checks: [check], warnings: [words] }));
      const kept = ["\0", "\x1b", "\uffff"].reduce(
        (rest, sign) => rest.replaceAll(sign, "\uFFFD"),
        words.toWellFormed(),
      );
      expect([all("testcase")[0].name, all("system-err")[0].text]).toEqual([`${check.id}: ${kept}`, kept]);
      expect(all("failure")[0].text).toContain(`p: ${kept}`);
    }),
  ));

test("Markdown has the verdict, the layout, the cause and the table, and no path of this machine", async () => {
  const file = join(scratch(), "changes.md");
  expect(await command(["diff", old, now, "--markdown", file])).toEqual(await command(["diff", old, now]));
  expect(text(file)).toMatch(
    /^## The content differs.*### The record layout changed.*`config decimals: 10 → 6`.*- `dav2004r-1st` \(/s,
  );
  expect(text(file)).not.toContain(old);
  expect(text(file)).toBe(markdownSummary(diff));
  expect(await command(["diff", old, now, "--markdown", "-"])).toMatchObject({ status: 1, stdout: text(file) });
  expect(await command(["diff", old, old, "--markdown", "-"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^## No difference/),
  });
});

/** A diff with these words wherever a user's text can stand, and `n` of everything. */
function diffWith(words, n) {
  const many = (item) => Array(n).fill(item);
  const cell = { file: `a/b/${words}`, row: words, column: words, old: "1", new: "2", difference: "1", relative: "1" };
  const table = {
    ...diff.tables[0],
    id: words,
    rates: { changed: 1, rounded: 0, hidden: 0, largestAbsolute: cell, largestRelative: cell },
    layoutChanges: [words],
    filesChanged: [words],
    money: [
      { contract: words, interest: { old: "1.00", new: "1.00" }, old: "100.00", new: "101.00", percent: "+1.00" },
    ],
  };
  const causes = many({ kind: "config", name: words, old: words, new: words });
  return { ...diff, old: words, names: { old: words, new: words }, warnings: many(words), causes, tables: many(table) };
}

test("in Markdown any text stays inside a code span and its cell", () => {
  // CommonMark, 6.1: a span ends at the next run of as many backticks.
  const outsideSpans = (markdown) => markdown.replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, "…");
  const plain = markdownSummary(diffWith("x", 1));
  expect(plain).toContain("| `x` | `x` | 1.00 % | 100.00 | 101.00 | +1.00 % |\n");
  fc.assert(
    fc.property(awkward, (words) => {
      const markdown = markdownSummary(diffWith(words, 1));
      expect(outsideSpans(markdown)).toBe(outsideSpans(plain));
      expect(markdown.split("\n").at(-2).replace(/\\./g, "").split("|")).toHaveLength(8);
    }),
  );
});

test("Markdown fits into a comment however much changed, and says what it leaves out", () => {
  const markdown = markdownSummary(diffWith("|😀".repeat(2000), 200));
  expect(markdown.length).toBeLessThan(65_536);
  expect(markdown.match(/… and 188 more/g)).toHaveLength(5);
});

test.each(["--junit", "--markdown"])("%s loses no file, and a refusal writes none", async (flag) => {
  const words = (release) => (flag === "--junit" ? ["verify", release] : ["diff", old, release]);
  const cwd = scratch({ "release.json": "{}", "r.xml": "earlier", "r.md": "earlier" });
  const before = hashes(cwd);
  const refused = async (args, message) => expectRefusal(await command(args, { cwd }), message);
  await refused([...words(now), flag, "release.json"], /is there already/);
  await refused([...words(now), flag, join(now, "report")], /inside the release/);
  await refused([...words(now), flag, "missing/report"], /missing\/report: there is no such/);
  await refused([...words(now), flag, "-", "--json"], /standard output already/);
  await refused([...words(cwd), flag, flag === "--junit" ? "r.xml" : "r.md"], /release/);
  expect([hashes(cwd), existsSync(join(now, "report"))]).toEqual([before, false]);
});
