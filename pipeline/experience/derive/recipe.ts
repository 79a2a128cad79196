// The recipe of a derived table: schemas/recipe.schema.json.
import { dirname, win32 } from "node:path";
import type { Margin } from "../../inputs/descriptor.js";
import { locate } from "../../inputs/sources.js";
import { decodeText } from "../../readers/formats/encoding.js";
import { readInput } from "../../readers/formats/files.js";
import { checked, type Document, parseJson, withoutComments } from "../../readers/formats/json.js";
import { InputError } from "../../util/errors.js";
import type { BaseRecipe, DisabilityRecipe } from "./base/types.js";
import type { TrendRecipe, TrendSex } from "./trend/types.js";

/**
 * `Recipe<"male">` or `Recipe<"female">` is the recipe of a table of one sex, which needs only that sex's history.
 * A plain `Recipe` has both, since a program of version 1.1 may read either one without a check.
 */
export interface Recipe<Sexes extends TrendSex = TrendSex> {
  $schema?: string;
  id: string;
  title?: string;
  /** The table that gives the part that the recipe lacks. */
  from?: string;
  /** Only for a trend on a period table, which has no year of its own. */
  baseYear?: number;
  base?: BaseRecipe;
  disability?: DisabilityRecipe;
  trend?: TrendRecipe<Sexes>;
  margin?: Margin;
}

export interface OpenRecipe {
  recipe: Recipe;
  placeOf: Document<Recipe>["placeOf"];
  /** The path of a file that the recipe names. */
  locate(file: string): string;
}

function checkParts({ recipe, placeOf }: OpenRecipe): void {
  const { from, base, trend, disability, baseYear } = recipe;
  const refuse = (problem: string, ...key: string[]): never => {
    throw new InputError(placeOf(...key), problem);
  };
  if (disability) {
    const other = (["from", "base", "trend", "baseYear"] as const).find((key) => recipe[key] !== undefined);
    if (other) refuse('"disability" gives the whole table. Drop this key.', other);
  } else if (!base && !trend) refuse('there is nothing to derive. Add "base", "trend" or "disability".');
  else if (!base && !from) refuse('a trend needs rates to act on. Add "base", or name a table in "from".', "trend");
  else if (base && trend && from)
    refuse('the recipe has both "base" and "trend", so this table would give nothing. Drop one of the three.', "from");
  else if (base && baseYear !== undefined) refuse('this belongs inside "base". Move it there.', "baseYear");
}

export async function readRecipe(file: string): Promise<OpenRecipe> {
  const text = withoutComments(await decodeText(file, readInput(file)));
  const { value, placeOf } = checked<Recipe>("recipe", parseJson(file, text), file, text);
  const open = { recipe: value, placeOf, locate: (name: string): string => locate(dirname(file), name) };
  checkParts(open);
  return open;
}

function mapFiles<T extends object>(keys: T, change: (file: string) => string): T {
  return JSON.parse(JSON.stringify(keys), (key, value: unknown) =>
    (key === "file" || key === "exposures") && typeof value === "string" ? change(value) : value,
  );
}

/** The path of each file of data, once. */
export function dataOf({ recipe, locate }: OpenRecipe): string[] {
  const paths = new Set<string>();
  mapFiles(recipe, (file) => {
    paths.add(locate(file));
    return file;
  });
  return [...paths];
}

/** Results name a file without its folder, whether the path has / or \. */
export const bareFileName = (file: string): string => win32.basename(file);

export const withBareNames = <T extends object>(keys: T): T => mapFiles(keys, bareFileName);
