import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { listFiles } from "../pipeline/release/folder.js";
import { ROOT, text } from "./support.js";

/** A folder may import from itself and from the floors below its own. Folders on one floor do not know each other. */
const FLOORS = [
  ["commands"],
  ["api"],
  ["build", "portfolio", "experience"],
  ["pricing", "pages"],
  ["inputs"],
  ["release"],
  ["readers"],
  ["model"],
  ["actuarial"],
  ["util"],
];

const files = listFiles(join(ROOT, "pipeline")).filter((file) => file.includes("/"));
const folderOf = (file) => file.split("/")[0];
const floorOf = (file) => FLOORS.findIndex((floor) => floor.includes(folderOf(file)));
const importsOf = (file) =>
  [...text(ROOT, "pipeline", file).matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, name]) => name);

test("imports point downwards, and no job imports another", () => {
  const forbidden = files.flatMap((file) =>
    importsOf(file)
      .filter((name) => name.startsWith("."))
      .map((name) => posix.join(file, "..", name))
      .filter((target) => folderOf(target) !== folderOf(file) && floorOf(target) <= floorOf(file))
      .map((target) => `${file} → ${target}`),
  );
  expect([forbidden, files.filter((file) => floorOf(file) < 0)]).toEqual([[], []]);
});

test("outside the second opinion, an exported type has one definition", () => {
  const names = files
    .filter((file) => !file.includes("/second-opinion/"))
    .flatMap((file) => [...text(ROOT, "pipeline", file).matchAll(/^export (?:type|interface|class) (\w+)/gm)])
    .map(([, name]) => name);
  expect(names.filter((name, n) => names.indexOf(name) < n)).toEqual([]);
});

/** These spell flags on purpose. */
const WITH_FLAGS = [
  // The tables of options declare the flags.
  /^commands\/|options\.ts$/,
  // These texts are stored in a release or a page, which the command and the library write alike.
  /^build\/(checks\/printed\/all|report\/(opening|key-figures)|diff\/page\/opening)\.ts$|^inputs\/store\/load\.ts$|^pages\/words\//,
  // These warnings are part of a result, which is the same for the command and the library.
  /^experience\/study\/(page\/words|records\/(causes|count))\.ts$|^pricing\/warnings\.ts$/,
  // This turns the flags in a reader's message into the keys of a recipe.
  /^experience\/derive\/trend\/period\.ts$/,
  // These are the flags of git and of Node, and variables of CSS.
  /^build\/diff\/from-git\.ts$|^readers\/formats\/workbook\/xls\.ts$|^pages\/(page|html)\.ts$/,
];

test("below the commands, a message names an option with optionName, or gives a whole command", () => {
  const spelt = files
    .filter((file) => !WITH_FLAGS.some((pattern) => pattern.test(file)))
    .flatMap((file) =>
      text(ROOT, "pipeline", file)
        .split("\n")
        .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line))
        .filter((line) => /(?<![\w<!-])--[a-z$]/.test(line.replace(/tafelwerk \w+ --/g, "")))
        .map((line) => `${file}: ${line.trim()}`),
    );
  expect(spelt).toEqual([]);
});

test("the actuarial core knows no files", () => {
  const packages = files.filter((file) => file.startsWith("actuarial/")).flatMap(importsOf);
  expect(new Set(packages.filter((name) => !name.startsWith(".")))).toEqual(new Set(["decimal.js"]));
});

test("outside actuarial/digits, only the two encoders of cells know how they are stored", () =>
  expect(
    files.filter(
      (file) => !file.startsWith("actuarial/digits/") && /\.halves\b|\bhalves[:,[]/.test(text(ROOT, "pipeline", file)),
    ),
  ).toEqual(["build/deliveries/mainframe/number-fields.ts", "release/csv-cells.ts"]));

test("only the checks, the verify stage and the threads import the second opinion", () =>
  expect(
    files
      .filter((file) => !/^build\/(checks\/|threads\/|stages\/verify\.ts)/.test(file))
      .filter((file) => importsOf(file).some((name) => name.includes("second-opinion/"))),
  ).toEqual([]));

test("the lock file names no registry", () => expect(text(ROOT, "package-lock.json")).not.toContain('"resolved"'));
