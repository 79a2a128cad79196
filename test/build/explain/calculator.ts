// A pocket calculator for the figures of a trace. It shares nothing with the pipeline.
import { Decimal } from "decimal.js";

export const Exact = Decimal.clone({ precision: 25, rounding: Decimal.ROUND_HALF_UP });

const FUNCTIONS = {
  exp: (a) => a.exp(),
  ln: (a) => a.ln(),
  sqrt: (a) => a.sqrt(),
  ceil: (a) => a.ceil(),
  round: (a, places) => a.toDecimalPlaces(places.toNumber()),
  min: (...all) => Exact.min(...all),
  max: (...all) => Exact.max(...all),
};
const LEVELS = [{ "+": "plus", "−": "minus" }, { "×": "times", "/": "div" }, { "^": "pow" }];

export function calculate(text) {
  const tokens = text.match(/-?\d+(?:\.\d+)?|[a-z]+|\S/g);
  const take = (token) => {
    if (tokens.shift() !== token) throw new Error(`${token} is missing in ${text}`);
  };
  function operand() {
    const token = tokens.shift();
    if (token === "−") return operand().neg();
    if (token !== "(" && !FUNCTIONS[token]) return new Exact(token);
    if (token !== "(") take("(");
    const values = [expression()];
    while (tokens[0] === "," && tokens.shift()) values.push(expression());
    take(")");
    return token === "(" ? values[0] : FUNCTIONS[token](...values);
  }
  function expression(level = 0) {
    if (level === LEVELS.length) return operand();
    let value = expression(level + 1);
    while (LEVELS[level][tokens[0]]) value = value[LEVELS[level][tokens.shift()]](expression(level + 1));
    return value;
  }
  const value = expression();
  take(undefined);
  return value;
}
