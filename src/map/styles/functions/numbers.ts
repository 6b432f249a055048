// Mathematics, and numbers and dates as text.
import { formatDecimal, symbolsOf, unquoted, type NumberSymbols } from "../../../java-format.js";
import { quote } from "../../../quoting.js";
import { RADIANS_PER_DEGREE } from "../../../units.js";
import { toNumber } from "../../to-number.js";
import { toText, toTime, type Value } from "../expression.js";
import { ArgumentFault, ofValues, type FunctionDefinition, type FunctionTable } from "./definition.js";

const ENGLISH: NumberSymbols = { decimal: ".", grouping: "," };

function ofNumbers(count: number, compute: (...numbers: number[]) => number): FunctionDefinition {
  return ofValues(count, count, (...values) => compute(...values.map(toNumber)));
}

function roundHalfEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

export const NUMBER_FUNCTIONS: FunctionTable = {
  ...Object.fromEntries(
    (
      [
        "abs",
        "acos",
        "asin",
        "atan",
        "ceil",
        "cos",
        "exp",
        "floor",
        "log",
        "round",
        "sin",
        "sqrt",
        "tan",
      ] as const
    ).map((name) => [name, ofNumbers(1, (value) => Math[name](value))]),
  ),
  ...Object.fromEntries(
    (["atan2", "max", "min", "pow"] as const).map((name) => [name, ofNumbers(2, (a, b) => Math[name](a, b))]),
  ),
  pi: ofNumbers(0, () => Math.PI),
  rint: ofNumbers(1, roundHalfEven),
  roundDouble: ofNumbers(1, Math.round),
  toDegrees: ofNumbers(1, (angleRad) => angleRad / RADIANS_PER_DEGREE),
  toRadians: ofNumbers(1, (angleDeg) => angleDeg * RADIANS_PER_DEGREE),
  multiplication: ofNumbers(2, (a, b) => a * b),
  modulo: ofNumbers(2, (a, b) => a - b * Math.floor(a / b)),
  IEEERemainder: ofNumbers(2, (a, b) => a - b * roundHalfEven(a / b)),
  parseDouble: ofNumbers(1, (value) => value),
  int2ddouble: ofNumbers(1, (value) => value),
  parseInt: ofNumbers(1, Math.trunc),
  parseLong: ofNumbers(1, Math.trunc),
  numberFormat: ofValues(2, 3, (pattern, value, locale?: Value) =>
    numberText(pattern, value, locale ? symbolsOf(toText(locale).replace("_", "-")) : ENGLISH),
  ),
  numberFormat2: ofValues(5, 5, (pattern, value, minus, decimal, grouping) => {
    const text = numberText(pattern, value, { decimal: toText(decimal), grouping: toText(grouping) });
    return text?.replace(/^-/, () => toText(minus)) ?? null;
  }),
  dateFormat: ofValues(2, 2, (pattern, value) => {
    const date = new Date(toTime(value));
    return Number.isNaN(date.getTime()) ? null : dateText(date, toText(pattern));
  }),
};

function numberText(pattern: Value, value: Value, symbols: NumberSymbols): string | null {
  const number = toNumber(value);
  return Number.isNaN(number) ? null : formatDecimal(number, toText(pattern), symbols);
}

/** SimpleDateFormat's common letters, in English and UTC. */
function dateText(date: Date, pattern: string): string {
  const numbers: Readonly<Record<string, number>> = {
    y: date.getUTCFullYear(),
    M: date.getUTCMonth() + 1,
    d: date.getUTCDate(),
    H: date.getUTCHours(),
    m: date.getUTCMinutes(),
    s: date.getUTCSeconds(),
    S: date.getUTCMilliseconds(),
  };
  return pattern.replace(/([a-zA-Z])\1*|'[^']*'/g, (part, letter?: string) => {
    if (!letter) return unquoted(part);
    const length = part.length > 3 ? "long" : "short";
    if (letter === "E" || part.startsWith("MMM"))
      return date.toLocaleString("en", { [letter === "E" ? "weekday" : "month"]: length, timeZone: "UTC" });
    const number = numbers[letter];
    if (number === undefined) throw new ArgumentFault(`${quote(part)} is not supported in a date pattern`);
    return String(part === "yy" ? number % 100 : number).padStart(part.length, "0");
  });
}
