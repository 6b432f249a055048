// The arithmetic and the ordering of variables, groups and sort fields.
import { memoised } from "../../memo.js";
import { localeTag } from "./locale.js";
import { BINARY_OPERATORS, convert, nonZero } from "./operators.js";
import { compareTo } from "./ordering.js";
import {
  asNumber,
  bigDecimal,
  bigInteger,
  BOX_NAMES,
  decimalOf,
  int,
  JavaNumber,
  simpleClassName,
} from "./values.js";
import type { JavaValue, NumberType } from "./values.js";

export { areEqual as javaEquals, keyOf as javaKey } from "./values.js";

const TYPES = new Map<string, NumberType>(
  Object.entries(BOX_NAMES).map(([type, name]) => [name, type as NumberType]),
);
/** JasperReports' least precision for the quotient of two BigDecimals. */
const QUOTIENT_DIGITS = 16;

const collatorFor = memoised((tag) => new Intl.Collator(tag, { ignorePunctuation: true }));
const typeOf = (className: string): NumberType => TYPES.get(simpleClassName(className)) ?? "double";

/** Null comes first. With a locale, strings go by its collation, in which spaces and hyphens only break ties. */
export function javaCompare(a: JavaValue, b: JavaValue, locale?: JavaValue): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (!locale || typeof a !== "string" || typeof b !== "string") return compareTo(a, b);
  return collatorFor(localeTag(locale)).compare(a, b) || a.length - b.length || compareTo(a, b);
}

/** A number in another number class. Anything else stays as it is. */
export function convertTo(className: string, value: JavaValue): JavaValue {
  const type = TYPES.get(simpleClassName(className));
  return type && value instanceof JavaNumber ? convert(value, type) : value;
}

/** Null counts as 0. A class that is no number class, such as Number, adds as Double. */
export function addAs(className: string, a: JavaValue, b: JavaValue): JavaNumber {
  const type = typeOf(className);
  const [left, right] = [convert(asNumber(a ?? int(0)), type), convert(asNumber(b ?? int(0)), type)];
  if (type === "BigDecimal" || type === "BigInteger")
    return new JavaNumber(type, decimalOf(left).plus(decimalOf(right)));
  return convert(asNumber(BINARY_OPERATORS["+"](left, right)), type);
}

export function divideAs(className: string, a: JavaValue, count: number): JavaNumber {
  const type = typeOf(className);
  const sum = convert(asNumber(a), type);
  if (type === "BigInteger") return bigInteger(decimalOf(sum).unscaled / BigInt(nonZero(count)));
  if (type !== "BigDecimal") return convert(asNumber(BINARY_OPERATORS["/"](sum, int(count))), type);
  const total = decimalOf(sum);
  return bigDecimal(
    total.dividedToPrecision(
      decimalOf(int(count)),
      Math.max(total.digits.length, QUOTIENT_DIGITS),
      "HALF_UP",
    ),
  );
}
