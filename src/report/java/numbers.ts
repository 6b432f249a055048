// The boxes, Math, BigDecimal and BigInteger.
import {
  Decimal,
  magnitudeOf,
  MOST_DIGITS,
  ROUNDINGS,
  tooManyDigits,
  type Rounding,
} from "../../java-decimal.js";
import { quote } from "../../quoting.js";
import { ENUM, enumOf } from "./enums.js";
import { Kind, tableOf, type JavaClass, type JavaClasses, type StaticMethod } from "./kinds.js";
import { bigIntOf, BINARY_OPERATORS, convert, nonZero, promoted } from "./operators.js";
import { compareTo } from "./ordering.js";
import {
  asIndex,
  asNumber,
  asString,
  bigDecimal,
  bigInteger,
  decimalOf,
  double,
  int,
  JavaFault,
  JavaNumber,
  long,
  numberIn,
  toText,
} from "./values.js";
import type { JavaValue, NumberType, ValueMethods } from "./values.js";

const WHOLE_BITS = { byte: 8, short: 16, int: 32, long: 64 } as const;
const FRACTION_SYNTAX = /^[-+]?(NaN|Infinity|(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?[fFdD]?)$/;

const unreadable = (text: string | null, type: NumberType): JavaFault =>
  new JavaFault(`${text === null ? "null" : quote(text)} cannot be read as a number of type ${type}`);

function exactly(value: Decimal, type: NumberType): JavaNumber {
  const number = new JavaNumber(type, value);
  if (decimalOf(number).compare(value) !== 0)
    throw new JavaFault(`${value.toString()} does not fit the type ${type}`);
  return number;
}

function parseWhole(text: string | null, type: NumberType, radix = 10): JavaNumber {
  const [, sign, digits] = /^([-+]?)([\da-z]+)$/i.exec(text ?? "") ?? [];
  if (digits && digits.length > MOST_DIGITS) throw tooManyDigits();
  const values = [...(digits ?? "")].map((digit) => parseInt(digit, radix));
  if (!digits || values.some(Number.isNaN)) throw unreadable(text, type);
  const magnitude = values.reduce((sum, digit) => sum * BigInt(radix) + BigInt(digit), 0n);
  return exactly(new Decimal(sign === "-" ? -magnitude : magnitude), type);
}

function parseFraction(text: string, type: NumberType): JavaNumber {
  if (!FRACTION_SYNTAX.test(text.trim())) throw unreadable(text, type);
  return new JavaNumber(type, parseFloat(text));
}

function box(
  type: NumberType,
  parserName: string,
  parse: (text: JavaValue, radix?: JavaValue) => JavaNumber,
): JavaClass {
  const of = (value: JavaValue): JavaNumber => convert(asNumber(value), type);
  const valueOf: StaticMethod = (value, radix) =>
    typeof value === "string" ? parse(value, radix) : of(value);
  return {
    new: valueOf,
    valueOf,
    [parserName]: parse,
    toString: (value: JavaValue, radix?: JavaValue) =>
      radix ? bigIntOf(value).toString(numberIn(radix)) : toText(of(value)),
    compare: (a, b) => compareTo(of(a), of(b)),
    sum: (a, b) => BINARY_OPERATORS["+"](of(a), of(b)),
    max: (a, b) => of(compareTo(of(a), of(b)) > 0 ? a : b),
    min: (a, b) => of(compareTo(of(a), of(b)) < 0 ? a : b),
  };
}

function wholeBox(type: keyof typeof WHOLE_BITS, parserName: string): JavaClass {
  const bits = WHOLE_BITS[type];
  const unsigned = (radix: number) => (value: JavaValue) =>
    BigInt.asUintN(bits, bigIntOf(value)).toString(radix);
  return {
    ...box(type, parserName, (text, radix = int(10)) =>
      parseWhole(text === null ? null : asString(text), type, numberIn(radix)),
    ),
    MIN_VALUE: new JavaNumber(type, new Decimal(-(2n ** BigInt(bits - 1)))),
    MAX_VALUE: new JavaNumber(type, new Decimal(2n ** BigInt(bits - 1) - 1n)),
    toHexString: unsigned(16),
    toOctalString: unsigned(8),
    toBinaryString: unsigned(2),
    signum: (value) => Math.sign(numberIn(value)),
  };
}

function fractionBox(type: NumberType, parserName: string, least: number, most: number): JavaClass {
  const constants = {
    MIN_VALUE: least,
    MAX_VALUE: most,
    NaN: NaN,
    POSITIVE_INFINITY: Infinity,
    NEGATIVE_INFINITY: -Infinity,
  };
  return {
    ...box(type, parserName, (text) => parseFraction(asString(text), type)),
    ...Object.fromEntries(
      Object.entries(constants).map(([name, value]) => [name, new JavaNumber(type, value)]),
    ),
    isNaN: (value) => Number.isNaN(numberIn(value)),
    isFinite: (value) => Number.isFinite(numberIn(value)),
    isInfinite: (value) => Math.abs(numberIn(value)) === Infinity,
  };
}

const NUMBER_TYPES = ["byte", "short", "char", "int", "long", "float", "double"] as const;

export const NUMBER_METHODS: ValueMethods<JavaNumber> = {
  ...Object.fromEntries(
    NUMBER_TYPES.map((type) => [`${type}Value`, (number: JavaNumber) => convert(number, type)]),
  ),
  isNaN: ({ value }) => Number.isNaN(value),
  isInfinite: ({ value }) => Math.abs(value) === Infinity,
};

type Context = readonly [precision: number, rounding: Rounding];
const CONTEXT = new Kind<Context>(["MathContext"]);
const contextOf = (value: JavaValue | undefined): Context =>
  value === undefined ? [0, "HALF_UP"] : CONTEXT.stateOf(value);
const roundingOf = (mode: JavaValue = int(7)): Rounding =>
  ROUNDINGS[mode instanceof JavaNumber ? asIndex(mode, 7) : ENUM.stateOf(mode).ordinal]!;
const exactIn = (value: JavaValue | undefined): Decimal => decimalOf(asNumber(value));
const whole = (value: Decimal): Decimal => value.withScale(Math.max(0, value.scale));

/** The result has the class of the receiver, and is rounded by a MathContext that follows the operands. */
function operation(
  operandCount: number,
  calculate: (value: Decimal, operand: JavaValue) => Decimal,
): ValueMethods<JavaNumber>[string] {
  return (number, ...args) =>
    new JavaNumber(
      number.type,
      calculate(decimalOf(number), args[0] ?? null).withPrecision(...contextOf(args[operandCount])),
    );
}

function wholeQuotient(a: Decimal, b: Decimal): Decimal {
  const quotient = a.dividedToScale(b, 0, "DOWN");
  return a.scale > b.scale
    ? quotient.withScale(a.scale - b.scale)
    : quotient.withoutTrailingZeros(a.scale - b.scale);
}

const floorModOf = (a: bigint, b: bigint): bigint => ((a % nonZero(b)) + b) % b;

export const BIG_NUMBER_METHODS: ValueMethods<JavaNumber> = {
  add: operation(1, (a, b) => a.plus(exactIn(b))),
  subtract: operation(1, (a, b) => a.minus(exactIn(b))),
  multiply: operation(1, (a, b) => a.times(exactIn(b))),
  remainder: operation(1, (a, b) => a.minus(wholeQuotient(a, exactIn(b)).times(exactIn(b)))),
  divideToIntegralValue: operation(1, (a, b) => wholeQuotient(a, exactIn(b))),
  mod: operation(1, (a, b) => new Decimal(floorModOf(a.unscaled, bigIntOf(b)))),
  pow: operation(1, (a, exponent) => a.toPower(numberIn(exponent))),
  max: operation(1, (a, b) => (a.compare(exactIn(b)) >= 0 ? a : exactIn(b))),
  min: operation(1, (a, b) => (a.compare(exactIn(b)) <= 0 ? a : exactIn(b))),
  movePointLeft: operation(1, (a, places) => whole(a.timesTenTo(-numberIn(places)))),
  movePointRight: operation(1, (a, places) => whole(a.timesTenTo(numberIn(places)))),
  scaleByPowerOfTen: operation(1, (a, places) => a.timesTenTo(numberIn(places))),
  negate: operation(0, (a) => a.negated()),
  abs: operation(0, (a) => (a.sign < 0 ? a.negated() : a)),
  round: operation(0, (a) => a),
  stripTrailingZeros: operation(0, (a) => a.withoutTrailingZeros()),
  divide(number, divisor, ...how) {
    const [a, b] = [decimalOf(number), exactIn(divisor)];
    if (number.type === "BigInteger") return bigInteger(a.unscaled / nonZero(b.unscaled));
    if (how.length === 0 || CONTEXT.has(how[0]))
      return bigDecimal(a.dividedToPrecision(b, ...contextOf(how[0])));
    return bigDecimal(
      a.dividedToScale(b, how.length > 1 ? numberIn(how[0]) : a.scale, roundingOf(how.at(-1))),
    );
  },
  gcd(number, other) {
    let [a, b] = [bigIntOf(number), bigIntOf(other)];
    while (b) [a, b] = [b, a % b];
    return bigInteger(magnitudeOf(a));
  },
  setScale: (number, scale, mode) =>
    bigDecimal(decimalOf(number).withScale(numberIn(scale), roundingOf(mode))),
  signum: (number) => decimalOf(number).sign,
  scale: (number) => decimalOf(number).scale,
  precision: (number) => decimalOf(number).digits.length,
  unscaledValue: (number) => bigInteger(decimalOf(number).unscaled),
  toBigInteger: (number) => convert(number, "BigInteger"),
  toPlainString: (number) => decimalOf(number).toPlainString(),
  toString: (number: JavaNumber, radix?: JavaValue) =>
    radix ? bigIntOf(number).toString(numberIn(radix)) : toText(number),
  intValueExact: (number) => exactly(decimalOf(number), "int"),
  longValueExact: (number) => exactly(decimalOf(number), "long"),
};

const onDoubles =
  (calculate: (...values: number[]) => number): StaticMethod =>
  (...args) =>
    double(calculate(...args.map(numberIn)));
const commonType = (a: JavaValue, b: JavaValue = a): NumberType =>
  promoted(asNumber(a).type, asNumber(b).type);
const onWholes =
  (calculate: (a: bigint, b: bigint) => bigint): StaticMethod =>
  (a, b) =>
    exactly(new Decimal(calculate(bigIntOf(a), bigIntOf(b))), commonType(a, b));

function extreme(pick: typeof Math.max, sign: number): StaticMethod {
  return (a, b) => {
    const type = commonType(a, b);
    return type === "long"
      ? convert(asNumber(sign * Number(bigIntOf(a) - bigIntOf(b)) > 0 ? a : b), type)
      : new JavaNumber(type, pick(numberIn(a), numberIn(b)));
  };
}

const MATH: JavaClass = {
  PI: double(Math.PI),
  E: double(Math.E),
  ...tableOf(
    [
      "floor",
      "ceil",
      "sqrt",
      "cbrt",
      "pow",
      "exp",
      "expm1",
      "log",
      "log10",
      "log1p",
      "sin",
      "cos",
      "tan",
      "asin",
      "acos",
      "atan",
      "atan2",
      "sinh",
      "cosh",
      "tanh",
      "hypot",
      "random",
    ] as const,
    (name) => onDoubles(Math[name].bind(Math)),
  ),
  abs: (value) =>
    asNumber(value).exact
      ? long(magnitudeOf(bigIntOf(value)))
      : new JavaNumber(commonType(value), Math.abs(numberIn(value))),
  max: extreme(Math.max, 1),
  min: extreme(Math.min, -1),
  // A whole number picks the overload for floats.
  round: (value) =>
    commonType(value) === "double"
      ? long(Math.round(numberIn(value)))
      : convert(double(Math.round(Math.fround(numberIn(value)))), "int"),
  signum: (value) =>
    new JavaNumber(commonType(value) === "double" ? "double" : "float", Math.sign(numberIn(value))),
  rint: onDoubles((value) => (Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value))),
  copySign: onDoubles((value, sign) =>
    sign < 0 || Object.is(sign, -0) ? -Math.abs(value) : Math.abs(value),
  ),
  toDegrees: onDoubles((radians) => radians * (180 / Math.PI)),
  toRadians: onDoubles((degrees) => degrees * (Math.PI / 180)),
  floorMod: onWholes(floorModOf),
  floorDiv: onWholes((a, b) => (a - floorModOf(a, b)) / b),
  addExact: onWholes((a, b) => a + b),
  subtractExact: onWholes((a, b) => a - b),
  multiplyExact: onWholes((a, b) => a * b),
  toIntExact: (value) => exactly(exactIn(value), "int"),
};

const toBoolean: StaticMethod = (value) =>
  value === true || (typeof value === "string" && value.toLowerCase() === "true");

export const NUMBER_CLASSES: JavaClasses = {
  "java.lang.Boolean": {
    ...tableOf(["new", "valueOf", "parseBoolean"], () => toBoolean),
    TRUE: true,
    FALSE: false,
    toString: toText,
    compare: compareTo,
    logicalAnd: BINARY_OPERATORS["&"],
    logicalOr: BINARY_OPERATORS["|"],
    logicalXor: BINARY_OPERATORS["^"],
  },
  "java.lang.Byte": wholeBox("byte", "parseByte"),
  "java.lang.Short": wholeBox("short", "parseShort"),
  "java.lang.Integer": wholeBox("int", "parseInt"),
  "java.lang.Long": wholeBox("long", "parseLong"),
  "java.lang.Float": fractionBox("float", "parseFloat", 2 ** -149, 2 ** 128 - 2 ** 104),
  "java.lang.Double": fractionBox("double", "parseDouble", Number.MIN_VALUE, Number.MAX_VALUE),
  "java.lang.Math": MATH,
  "java.lang.StrictMath": MATH,
  "java.math.BigDecimal": {
    ...Object.fromEntries(ROUNDINGS.map((name, index) => [`ROUND_${name}`, index])),
    ZERO: bigDecimal("0"),
    ONE: bigDecimal("1"),
    TEN: bigDecimal("10"),
    new(value, how?: JavaValue) {
      const number =
        typeof value === "string"
          ? Decimal.parse(value)
          : asNumber(value).isWhole
            ? exactIn(value)
            : Decimal.exactly(numberIn(value));
      return bigDecimal(
        how instanceof JavaNumber ? number.timesTenTo(-how.value) : number.withPrecision(...contextOf(how)),
      );
    },
    valueOf: (value: JavaValue, scale: JavaValue = int(0)) =>
      bigDecimal(
        exactIn(asNumber(value).isWhole ? value : double(numberIn(value))).timesTenTo(0 - numberIn(scale)),
      ),
  },
  "java.math.BigInteger": {
    ZERO: bigInteger(0n),
    ONE: bigInteger(1n),
    TWO: bigInteger(2n),
    TEN: bigInteger(10n),
    new: (text, radix = int(10)) => parseWhole(asString(text), "BigInteger", numberIn(radix)),
    valueOf: (value: JavaValue) => bigInteger(bigIntOf(value)),
  },
  "java.math.RoundingMode": enumOf("RoundingMode", ROUNDINGS),
  "java.math.MathContext": {
    new: (precision, mode?: JavaValue) =>
      CONTEXT.create([asIndex(precision, MOST_DIGITS), mode ? roundingOf(mode) : "HALF_UP"]),
    UNLIMITED: CONTEXT.create([0, "HALF_UP"]),
    DECIMAL32: CONTEXT.create([7, "HALF_EVEN"]),
    DECIMAL64: CONTEXT.create([16, "HALF_EVEN"]),
    DECIMAL128: CONTEXT.create([34, "HALF_EVEN"]),
  },
};
