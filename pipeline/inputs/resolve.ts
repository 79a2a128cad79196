import { InputError } from "../util/errors.js";
import { optionName } from "../util/option-names.js";
import { hasYears, notesOn, readByYear } from "./by-year.js";
import { carriedOf, type KeptSources, keptByYear, keptOf } from "./carried.js";
import type { Settings } from "./config.js";
import type { Context, DescriptorStep } from "./context.js";
import type { Descriptor } from "./descriptor.js";
import { entryOf } from "./registry.js";
import { readSource, type Sources } from "./sources.js";
import { planAgeShift, readPrintedAgeShift } from "./steps/age-shift.js";
import { closeTail, compareWithDerived, readBase } from "./steps/base.js";
import { readBaseByYear } from "./steps/base-by-year.js";
import { checkCap } from "./steps/cap.js";
import { readDisability } from "./steps/disability.js";
import { applyFactor, applyFactorByAge, applyMargin, roundBase } from "./steps/factors.js";
import { checkSelection, readSelection } from "./steps/selection.js";
import { checkSurplusSexes } from "./steps/sexes.js";
import { interpolate, loadTrends, readTrend, setDamping } from "./steps/trend.js";
import { checkTrendCovers } from "./steps/trend-ages.js";
import { makeUnisex } from "./steps/unisex.js";
import { keptSums, readStudySums } from "./study-sums.js";
import { withSupplied } from "./supplied.js";
import type { Table } from "./table.js";

/** A descriptor's keys take effect in this order, whatever their order in the file. */
export const STEPS: DescriptorStep[] = [
  readBase,
  readBaseByYear,
  readDisability,
  closeTail,
  readTrend,
  setDamping,
  readSelection,
  checkCap,
  applyFactor,
  applyFactorByAge,
  applyMargin,
  roundBase,
  loadTrends,
  interpolate,
  checkSurplusSexes,
  makeUnisex,
  checkSelection,
  planAgeShift,
  readPrintedAgeShift,
];

/** These keys mark a user's table as derived. Factors, margins and unisex set that mark in their own steps. */
const ADJUSTING: (keyof Descriptor)[] = ["from", "trendLoading", "undampedWeight", "ageShift", "derivation"];

export interface Resolver {
  /** `place` is where the id was asked for. */
  table(id: string, place: string): Promise<Table>;
  warnings: Set<string>;
  /** The ids of the supplied files that were read. */
  used: Set<string>;
}

/** Six letters and digits: the first three and the last three of the id. A mainframe name starts with a letter. */
function shortNameOf(id: string): string {
  const letters = id
    .replace(/[^a-z0-9]/g, "")
    .replace(/^\d/, "t$&")
    .toUpperCase();
  return letters.length <= 6 ? letters : letters.slice(0, 3) + letters.slice(-3);
}

/** What the first step of a descriptor gets: its parent under a new name, or an empty table. */
export function tableBeforeSteps(descriptor: Descriptor, parent: Table | undefined, origin: Table["origin"]): Table {
  const { id } = descriptor;
  return {
    firstAge: 0,
    sourcePlaces: 0,
    derived: false,
    carried: [],
    ...parent,
    id,
    title: descriptor.title ?? id,
    shortName: descriptor.shortName ?? shortNameOf(id),
    origin,
    lineage: [
      ...(parent?.lineage ?? []),
      ...(parent ? [`${id}: on top of ${parent.id}`] : []),
      ...(descriptor.provenance ? [`${id}: ${descriptor.provenance}`] : []),
    ],
    notes: [...(descriptor.base || descriptor.baseByYear ? [] : (parent?.notes ?? [])), ...(descriptor.notes ?? [])],
    // A parent's age shifts fit only the parent's rates.
    ageShift: undefined,
  };
}

async function applySteps(start: Table, context: Context): Promise<Table> {
  let table = start;
  for (const step of STEPS) table = await step(table, context);
  return table;
}

/** The readers of one descriptor's sources. They keep what they read, for the release to carry. */
function readersOf(
  sources: Sources,
  folder: string,
  warnings: Set<string>,
): Omit<Context, "descriptor" | "interpolation" | "placeOf"> {
  const kept: KeptSources = new Map();
  return {
    sources,
    folder,
    kept,
    async read(source, purpose, anySex) {
      const columns = await readSource(sources, folder, source, purpose, anySex);
      for (const { notes } of Object.values(columns)) for (const note of notes) warnings.add(note);
      kept.set(source, keptOf(columns));
      return columns;
    },
    hasYears: (source) => hasYears(sources, folder, source),
    async readByYear(source, purpose, choice) {
      const columns = await readByYear(sources, folder, source, purpose, choice);
      for (const note of notesOn(columns)) warnings.add(note);
      kept.set(source, keptByYear(columns));
      return columns;
    },
    async readStudy(margin, sexes) {
      const study = await readStudySums(sources, folder, margin, sexes);
      if (study) kept.set(margin.portfolio, keptSums(study));
      return study;
    },
    warn: (message) => warnings.add(message),
  };
}

/** Turns descriptors into tables, each once. */
export function resolverOf({ config, registry, supplied, sources, placeOf }: Settings): Resolver {
  const warnings = new Set<string>();
  const used = new Set<string>();
  const done = new Map<string, Table>();

  async function table(id: string, place: string, chain: string[] = []): Promise<Table> {
    const entry = entryOf(registry, id, place);
    if (chain.includes(id))
      throw new InputError(place, `"from" runs in a circle: ${[...chain, id].join(" → ")}. Break it.`);
    const { supply } = entry.descriptor;
    const file = supply && supplied[supply.id];
    // A configured T1 and T2 hold for that table and for users' tables on top of it, never for another shipped one.
    const isParentOfShipped = registry.get(chain.at(-1) ?? "")?.shipped;
    const damping = isParentOfShipped ? undefined : config.tables.find((choice) => choice.id === id)?.damping;
    const key = `${id} ${damping !== undefined}`;
    const known = done.get(key);
    if (known) return known;

    let descriptor = file ? await withSupplied(entry.descriptor, file, sources) : entry.descriptor;
    if (damping && typeof descriptor.damping === "object")
      descriptor = { ...descriptor, damping: { ...descriptor.damping, ...damping } };
    if (!descriptor.base && !descriptor.baseByYear && !descriptor.disability && !descriptor.from) {
      if (supply)
        throw new InputError(
          place,
          `${id} is not shipped. Supply it with ${optionName("supply", { [supply.id]: "FILE" })}.`,
        );
      throw new InputError(entry.placeOf(), `${id} has no rates. Give it "base", "disability" or "from".`);
    }
    if (entry.file) sources.bytes(entry.file);
    if (file && supply) used.add(supply.id);
    const context: Context = {
      ...readersOf(sources, entry.folder, warnings),
      descriptor,
      interpolation: config.interpolation,
      placeOf: (...path) => {
        if (damping && path[0] === "damping") return placeOf("tables");
        return file ? file.file : entry.shipped ? `table ${id}` : entry.placeOf(...path);
      },
    };
    if (!entry.shipped && descriptor.balanceYear !== undefined)
      context.warn(
        `${context.placeOf("balanceYear")}: only a shipped table is the reference of a balance year. Drop this key.`,
      );
    const parent =
      descriptor.from === undefined ? undefined : await table(descriptor.from, context.placeOf("from"), [...chain, id]);
    const origin = !entry.shipped ? "own" : file ? "supplied" : "shipped";
    const start = tableBeforeSteps(descriptor, parent, origin === "shipped" ? (parent?.origin ?? "published") : origin);
    let result = await applySteps(start, context);
    checkTrendCovers(result, context);
    if (!entry.shipped && ADJUSTING.some((name) => descriptor[name] !== undefined))
      result = { ...result, derived: true };
    if (file && supply?.within) {
      const standIn = await applySteps(start, { ...context, descriptor: entry.descriptor });
      result = compareWithDerived(result, standIn, supply.within, context);
    }
    result = { ...result, carried: [...start.carried, carriedOf(context, origin)] };
    done.set(key, result);
    return result;
  }
  return { table, warnings, used };
}
