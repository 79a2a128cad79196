// A difference between the carried inputs and the shipped ones is put into words here.
import { InputError } from "../../../../util/errors.js";
import type { InputFiles } from "../contract.js";
import { readCarried } from "../inputs.js";
import { type Clean, csvOf } from "./clean.js";
import { isCarriedSource, isObject, SUPPLIED } from "./descriptors.js";

const shown = (value: unknown): string => (value === undefined ? "missing" : JSON.stringify(value));

/** `origin` names where the due value comes from, such as a shipped file. */
export function keyDifferences(found: unknown, due: unknown, origin: string, keys: string[] = []): string[] {
  if (due === SUPPLIED ? isCarriedSource(found) : found === due) return [];
  if (isObject(found) && isObject(due) && Array.isArray(found) === Array.isArray(due))
    return [...new Set([...Object.keys(due), ...Object.keys(found)])].flatMap((key) =>
      keyDifferences(found[key], due[key], origin, [...keys, key]),
    );
  return [`${keys.join(".")} is ${shown(found)}, but ${origin} gives ${due === undefined ? "none" : shown(due)}`];
}

function cellDifferences(carried: Map<string, string[]>, due: Clean, origin: string): string[] {
  const names = [...carried.keys()];
  const dueNames = [...due.index, ...due.columns.keys()];
  if (names.toSorted().join() !== dueNames.toSorted().join())
    return [`the columns are ${names.join(",")}, but ${origin} gives ${dueNames.join(",")}`];
  const [first = [], ...others] = due.index.map((name) => carried.get(name) ?? []);
  const rows = first.map((cell, r) => [cell, ...others.map((cells) => cells[r])].join(","));
  const dueRows = Object.values(due.rows);
  const label = (key?: string): string => (key === undefined ? "no row" : `${due.index.join(",")} ${key}`);
  for (let r = 0; r < Math.max(rows.length, dueRows.length); r++)
    if (rows[r] !== dueRows[r])
      return [`line ${r + 2} has ${label(rows[r])}, but ${origin} gives ${label(dueRows[r])}`];
  const differences: string[] = [];
  for (const [name, cells] of carried) {
    if (due.index.includes(name)) continue;
    const figures = due.columns.get(name);
    rows.forEach((key, r) => {
      const figure = figures?.[Number(first[r])] ?? "";
      if (cells[r] !== figure)
        differences.push(`${name}, ${label(key)} is ${cells[r] || "empty"}, but ${origin} gives ${figure || "none"}`);
    });
  }
  return differences;
}

/** An own table of one sex carries only that sex of a source that has both. */
function servedBy(carried: Map<string, string[]>, due: Clean): Clean {
  const sexes = new Set([...carried.keys()].map((name) => name.split("_")[0]));
  const served = [...due.columns].filter(([name]) => sexes.has(name.split("_")[0]));
  return served.length > 0 ? { ...due, columns: new Map(served) } : due;
}

export function figureDifferences(files: InputFiles, path: string, due: Clean, origin: string, own: boolean): string[] {
  try {
    if (files.bytes(path).toString("utf8") === csvOf(due)) return [];
    const carried = readCarried(files, path);
    return cellDifferences(carried, own ? servedBy(carried, due) : due, origin);
  } catch (error) {
    if (error instanceof InputError) return [error.place === path ? error.problem : error.message];
    throw error;
  }
}
