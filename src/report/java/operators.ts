import {
  asBoolean,
  asNumber,
  checkTextLength,
  decimalOf,
  int,
  JavaFault,
  JavaNumber,
  long,
  mismatch,
  toText,
} from "./values.js";
import type { JavaValue, NumberType } from "./values.js";

type Promoted = "int" | "long" | "float" | "double";
export type BinaryOperator = (left: JavaValue, right: JavaValue) => JavaValue;

const INT_RANGE = [-(2 ** 31), 2 ** 31 - 1] as const;

/** Java's numeric promotion. */
export function promoted(a: NumberType, b: NumberType = "int"): Promoted {
  if (a === "double" || b === "double" || a === "BigDecimal" || b === "BigDecimal") return "double";
  if (a === "float" || b === "float") return "float";
  return a === "long" || b === "long" || a === "BigInteger" || b === "BigInteger" ? "long" : "int";
}

/** A cast, where a fraction that is too large for an int stops at the end of its range. */
export function convert(number: JavaNumber, type: NumberType): JavaNumber {
  if (number.type === type) return number;
  if (type === "BigDecimal" || type === "BigInteger" || number.exact)
    return new JavaNumber(type, decimalOf(number));
  const saturates = !number.isWhole && promoted(type) === "int";
  return new JavaNumber(
    type,
    saturates ? Math.min(Math.max(number.value, INT_RANGE[0]), INT_RANGE[1]) : number.value,
  );
}

export const bigIntOf = (value: JavaValue | undefined): bigint => decimalOf(asNumber(value)).toBigInt();

function asWhole(value: JavaValue): JavaNumber {
  if (asNumber(value).isWhole) return asNumber(value);
  throw mismatch(value, "a whole number");
}

export function concatenate(left: JavaValue, right: JavaValue): string {
  const text = toText(left) + toText(right);
  checkTextLength(text.length);
  return text;
}

const operand = (number: JavaNumber, type: Promoted): number =>
  type === "float" ? Math.fround(number.value) : number.value;

function arithmetic(
  onDoubles: (a: number, b: number) => number,
  onLongs: (a: bigint, b: bigint) => bigint,
  onInts = onDoubles,
): BinaryOperator {
  return (left, right) => {
    const a = asNumber(left);
    const b = asNumber(right);
    const type = promoted(a.type, b.type);
    if (type === "long") return long(onLongs(bigIntOf(a), bigIntOf(b)));
    return type === "int"
      ? int(onInts(a.value, b.value))
      : new JavaNumber(type, onDoubles(operand(a, type), operand(b, type)));
  };
}

export function nonZero<Divisor extends number | bigint>(divisor: Divisor): Divisor {
  if (Number(divisor) === 0) throw new JavaFault("it divides by zero");
  return divisor;
}

function comparison(
  test: (a: number | bigint, b: number | bigint) => boolean,
): (left: JavaValue, right: JavaValue) => boolean {
  return (left, right) => {
    const a = asNumber(left);
    const b = asNumber(right);
    const type = promoted(a.type, b.type);
    return type === "long" && (a.exact ?? b.exact)
      ? test(bigIntOf(a), bigIntOf(b))
      : test(operand(a, type), operand(b, type));
  };
}

function bitwise(onBits: (a: bigint, b: bigint) => bigint): BinaryOperator {
  return (left, right) => {
    if (typeof left === "boolean") return onBits(BigInt(left), BigInt(asBoolean(right))) === 1n;
    return convert(
      long(onBits(bigIntOf(left), bigIntOf(right))),
      promoted(asWhole(left).type, asWhole(right).type),
    );
  };
}

function shift(move: (bits: bigint, distance: bigint, width: number) => bigint): BinaryOperator {
  return (left, right) => {
    const type = promoted(asWhole(left).type);
    const width = type === "long" ? 64 : 32;
    return convert(long(move(bigIntOf(left), bigIntOf(asWhole(right)) & BigInt(width - 1), width)), type);
  };
}

const areSameNumber = comparison((a, b) => a === b);
const areIdentical = (a: JavaValue, b: JavaValue): boolean =>
  a instanceof JavaNumber && b instanceof JavaNumber ? areSameNumber(a, b) : a === b;
const add = arithmetic(
  (a, b) => a + b,
  (a, b) => a + b,
);

/** All but && and ||, which are cut short. */
export const BINARY_OPERATORS = {
  "+": (a, b) => (typeof a === "string" || typeof b === "string" ? concatenate(a, b) : add(a, b)),
  "-": arithmetic(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  "*": arithmetic(
    (a, b) => a * b,
    (a, b) => a * b,
    Math.imul,
  ),
  "/": arithmetic(
    (a, b) => a / b,
    (a, b) => a / nonZero(b),
    (a, b) => a / nonZero(b),
  ),
  "%": arithmetic(
    (a, b) => a % b,
    (a, b) => a % nonZero(b),
    (a, b) => a % nonZero(b),
  ),
  "<": comparison((a, b) => a < b),
  "<=": comparison((a, b) => a <= b),
  ">": comparison((a, b) => a > b),
  ">=": comparison((a, b) => a >= b),
  "==": areIdentical,
  "!=": (a, b) => !areIdentical(a, b),
  "&": bitwise((a, b) => a & b),
  "|": bitwise((a, b) => a | b),
  "^": bitwise((a, b) => a ^ b),
  "<<": shift((bits, distance) => bits << distance),
  ">>": shift((bits, distance) => bits >> distance),
  ">>>": shift((bits, distance, width) => BigInt.asUintN(width, bits) >> distance),
} satisfies Record<string, BinaryOperator>;

export function applyUnary(operator: string, value: JavaValue): JavaValue {
  if (operator === "!") return !asBoolean(value);
  if (operator === "~") return BINARY_OPERATORS["^"](value, int(-1));
  const number = convert(asNumber(value), promoted(asNumber(value).type));
  return operator === "-" ? new JavaNumber(number.type, number.exact?.negated() ?? -number.value) : number;
}
