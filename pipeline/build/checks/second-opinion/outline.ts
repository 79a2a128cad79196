// A table's outline follows from its inputs and the config, and the manifest must say the same.
import { isDeepStrictEqual } from "node:util";
import type { ResolvedConfig, TableChoice, TableInfo } from "../../../model/manifest.js";
import type { RatesOpinion } from "./rates/contract.js";
import type { Outline } from "./sheets/forms.js";

const FACTS = [
  ...["kind", "sexes", "firstAge", "lastAge", "extrapolatedFrom", "places", "baseYear", "cohorts", "trend"],
  ...["select", "selection", "ageShift", "disability", "actives", "interest"],
] as (keyof Outline)[];

export function outlineOf(
  { id, interest }: TableChoice,
  config: ResolvedConfig,
  opinion: RatesOpinion,
  activePlaces: number,
  info?: TableInfo,
): Outline {
  const { facts } = opinion;
  const { mortality, endAges } = config.actives;
  return {
    ...facts,
    id,
    interest,
    ageShift: facts.ageShift && { ...facts.ageShift, ...opinion.shiftErrors(info?.ageShift) },
    actives: facts.disability && { mortality, places: activePlaces, endAges },
  };
}

export function faultOfDescription(info: TableInfo | undefined, outline: Outline): string | undefined {
  if (!info) return `it does not describe ${outline.id}`;
  // By way of JSON, a key without a value counts as absent.
  const texts = FACTS.map((name) => [name, ...[info, outline].map((side) => JSON.stringify(side[name] ?? null))]);
  const [name, found, due] = texts.find(([, a = "", b = ""]) => !isDeepStrictEqual(JSON.parse(a), JSON.parse(b))) ?? [];
  return name && `${name} of ${info.id} is ${found}, but the second opinion gives ${due}`;
}
