// An invented table by Makeham's law, as a German spreadsheet saves it: a title, semicolons, decimal commas, and per mille.
import { range } from "../pipeline/util/lists.js";

const perMille = (force: number): string => (-1000 * Math.expm1(-force)).toFixed(3).replace(".", ",");

export function exampleSheet(): string {
  const lines = range(20, 110).map((age) => {
    const male = 0.0003 + 0.0055 * Math.exp(0.1 * (age - 65));
    const female = 0.0002 + 0.0032 * Math.exp(0.108 * (age - 65));
    return [age, perMille(male), perMille(female)].join(";");
  });
  return `${["Haustafel (erfundene Werte);;", "Alter;Männer in ‰;Frauen in ‰", ...lines].join("\n")}\n`;
}
