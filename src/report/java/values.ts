// Java's values. An expression can reach nothing but these, so no JavaScript object is ever in its hands.
import { Decimal } from "../../java-decimal.js";
import { JavaFault } from "../../java-fault.js";
import { doubleText } from "../../java-format.js";

export type PrimitiveType = "byte" | "short" | "char" | "int" | "long" | "float" | "double";
export type NumberType = PrimitiveType | "BigInteger" | "BigDecimal";

/** A primitive, its box, or a big number. */
export class JavaNumber {
  /** The nearest double, where `exact` is set. */
  readonly value: number;
  /** Of big numbers, and of longs beyond 2⁵³. */
  readonly exact: Decimal | undefined;

  constructor(
    readonly type: NumberType,
    value: number | Decimal,
  ) {
    if (typeof value === "number") {
      if (type === "BigDecimal" || type === "BigInteger") value = Decimal.parse(String(value));
      else if (type === "long" && Math.abs(value) > Number.MAX_SAFE_INTEGER) value = saturatedLong(value);
    }
    if (typeof value === "number") {
      this.value = narrowed(type, value);
    } else if (type === "float" || type === "double" || type === "BigDecimal") {
      this.value = narrowed(type, value.toNumber());
      if (type === "BigDecimal") this.exact = value;
    } else {
      const whole =
        type === "BigInteger" ? value.toBigInt() : BigInt.asIntN(type === "long" ? 64 : 32, value.toBigInt());
      this.value = narrowed(type, Number(whole));
      if (type === "BigInteger" || !Number.isSafeInteger(this.value)) this.exact = new Decimal(whole);
    }
  }

  get isWhole(): boolean {
    return this.type !== "float" && this.type !== "double" && this.type !== "BigDecimal";
  }
}

function saturatedLong(value: number): Decimal {
  return new Decimal(value >= 2 ** 63 ? 2n ** 63n - 1n : BigInt(Math.max(value, -(2 ** 63))));
}

function narrowed(type: NumberType, value: number): number {
  switch (type) {
    case "int":
      return value | 0;
    case "byte":
      return (value << 24) >> 24;
    case "short":
      return (value << 16) >> 16;
    case "char":
      return value & 0xffff;
    case "long":
      return Math.trunc(value) || 0;
    case "float":
      return Math.fround(value);
    default:
      return value;
  }
}

export type Method = (...args: JavaValue[]) => JavaValue;
export type Members = Readonly<Record<string, Method | JavaValue>>;

/** What the library's methods return: a bare number is an int, and nothing is null. */
export type Result = JavaValue | number | void;
export type InstanceMethod<State> = (this: JavaObject, state: State, ...args: JavaValue[]) => Result;
export type Methods<State> = Readonly<Record<string, InstanceMethod<State>>>;
/** For strings and numbers, which are no objects here. */
export type ValueMethods<Value> = Readonly<Record<string, (value: Value, ...args: JavaValue[]) => Result>>;

/** What all objects of a class have in common. */
export interface Behaviour<State> {
  readonly methods?: Methods<State>;
  text?(state: State): string;
  /** The same for equal objects, and only for them. Without it an object equals only itself. */
  key?(state: State): string;
  compare?(a: State, b: State): number;
}

export type ClassNames = readonly [string, ...string[]];

/** An object with just the methods and fields that it is given. */
export class JavaObject<State = unknown> {
  constructor(
    /** Its class, then the classes and interfaces that it extends, without their packages. */
    readonly classNames: ClassNames,
    readonly members: Members,
    /** What the classes that work with it need to know. Expressions cannot see it. */
    readonly state?: State,
    /** Takes this object's state. */
    readonly behaviour?: Behaviour<never>,
  ) {}
}

export type JavaValue = null | string | boolean | JavaNumber | JavaObject | readonly JavaValue[];

export { JavaFault };
/** JasperReports turns this one into a null result, and templates depend on that. */
export class NullPointer extends JavaFault {}

export const int = (value: number): JavaNumber => new JavaNumber("int", value);
export const char = (code: number): JavaNumber => new JavaNumber("char", code);
export const double = (value: number): JavaNumber => new JavaNumber("double", value);
export const long = (value: number | bigint): JavaNumber =>
  new JavaNumber("long", typeof value === "bigint" ? new Decimal(value) : value);
export const bigInteger = (value: bigint): JavaNumber => new JavaNumber("BigInteger", new Decimal(value));
export const bigDecimal = (value: string | Decimal): JavaNumber =>
  new JavaNumber("BigDecimal", typeof value === "string" ? Decimal.parse(value) : value);

/** With the digits that it prints with. */
export function decimalOf(number: JavaNumber): Decimal {
  return (
    number.exact ?? (number.isWhole ? new Decimal(BigInt(number.value)) : Decimal.parse(numberText(number)))
  );
}

export function fromResult(result: Result): JavaValue {
  return typeof result === "number" ? int(result) : (result ?? null);
}

export const LONGEST_TEXT = 16_000_000;
export const MOST_ITEMS = 1_000_000;

export function checkTextLength(length: number): void {
  if (length > LONGEST_TEXT) throw new JavaFault(`a text would have over ${LONGEST_TEXT} characters`);
}

export function checkItemCount(count: number): void {
  if (count > MOST_ITEMS) throw new JavaFault(`a collection would have over ${MOST_ITEMS} items`);
}

/** Stops as soon as the text grows too long, not once it is made. */
export function joinTexts<Item>(
  items: Iterable<Item>,
  separator: string,
  textOf: (item: Item) => string,
): string {
  let text: string | undefined;
  for (const item of items) {
    text = text === undefined ? textOf(item) : text + separator + textOf(item);
    checkTextLength(text.length);
  }
  return text ?? "";
}

export function isArray(value: JavaValue | undefined): value is readonly JavaValue[] {
  return Array.isArray(value);
}

export const BOX_NAMES = {
  byte: "Byte",
  short: "Short",
  char: "Character",
  int: "Integer",
  long: "Long",
  float: "Float",
  double: "Double",
  BigInteger: "BigInteger",
  BigDecimal: "BigDecimal",
} as const;

const arrayClasses = new WeakMap<readonly JavaValue[], ClassNames>();

/** An array is one of strings unless it is made here. */
export function arrayOf(elementClass: string, items: JavaValue[]): readonly JavaValue[] {
  arrayClasses.set(
    items,
    /^[a-z]+$/.test(elementClass) ? [`${elementClass}[]`] : [`${elementClass}[]`, "Object[]"],
  );
  return items;
}

export function classNamesOf(value: NonNullable<JavaValue>): ClassNames {
  if (typeof value === "string") return ["String", "CharSequence", "Comparable", "Serializable"];
  if (typeof value === "boolean") return ["Boolean", "Comparable", "Serializable"];
  if (isArray(value)) return arrayClasses.get(value) ?? ["String[]", "Object[]"];
  if (value instanceof JavaObject) return value.classNames;
  return [BOX_NAMES[value.type], ...(value.type === "char" ? [] : ["Number"]), "Comparable", "Serializable"];
}

const simpleNames = new Map<string, string>();
const MOST_REMEMBERED_NAMES = 1000;

/** `java.util.List<String>` is `List`, and `[Ljava.lang.String;` is `String[]`. */
export function simpleClassName(name: string): string {
  let simple = simpleNames.get(name);
  if (simple === undefined) {
    simple = name
      .replace(/<.*>/, "")
      .replace(/^\[B$/, "byte[]")
      .replace(/^\[L(.*);$/, "$1[]")
      .replace(/^.*[.$]/, "")
      .trim();
    if (simpleNames.size < MOST_REMEMBERED_NAMES) simpleNames.set(name, simple);
  }
  return simple;
}

export function isInstance(value: NonNullable<JavaValue>, className: string): boolean {
  const name = simpleClassName(className);
  return name === "Object" || classNamesOf(value).includes(name);
}

/** As `"" + value` writes it. */
export function toText(value: JavaValue): string {
  if (value === null || typeof value !== "object") return String(value);
  if (value instanceof JavaNumber) return numberText(value);
  if (isArray(value)) return classNamesOf(value)[0];
  if (value.behaviour?.text) return value.behaviour.text(value.state as never);
  const describe = Object.hasOwn(value.members, "toString") && value.members["toString" as string];
  return typeof describe === "function" ? toText(describe()) : value.classNames[0];
}

function numberText({ type, value, exact, isWhole }: JavaNumber): string {
  if (exact) return exact.toString();
  if (type === "char") return String.fromCharCode(value);
  if (isWhole) return String(value);
  return doubleText(type === "float" && value && Number.isFinite(value) ? shortestFloat(value) : value);
}

/** The decimal with the fewest digits that is still this float. Java always writes two. */
function shortestFloat(value: number): number {
  for (let digits = 2; ; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** The same text for values that are equal, and only for them. */
export function keyOf(value: JavaValue): string {
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  if (value instanceof JavaNumber) return `${value.type}(${numberText(value)})`;
  if (!isArray(value) && value.behaviour?.key) return value.behaviour.key(value.state as never);
  if (!identities.has(value)) identities.set(value, identityCount++);
  return `@${identities.get(value)}`;
}

/** Object.equals, which tells the Integer 1 from the Double 1.0. */
export function areEqual(a: JavaValue, b: JavaValue): boolean {
  if (a === b) return true;
  if (a instanceof JavaNumber && b instanceof JavaNumber)
    return a.type === b.type && Object.is(a.value, b.value) && a.exact?.toString() === b.exact?.toString();
  return a instanceof JavaObject && b instanceof JavaObject && keyOf(a) === keyOf(b);
}

export function mismatch(value: JavaValue | undefined, wanted: string): JavaFault {
  if (value === null) return new NullPointer();
  return new JavaFault(
    value === undefined
      ? `an argument of type ${wanted} is missing`
      : `a value of type ${classNamesOf(value)[0]} stands where ${wanted} is needed`,
  );
}

export function asNumber(value: JavaValue | undefined): JavaNumber {
  if (value instanceof JavaNumber) return value;
  throw mismatch(value, "Number");
}

export function numberIn(value: JavaValue | undefined): number {
  return asNumber(value).value;
}

/** A position from 0 to `last`. */
export function asIndex(value: JavaValue | undefined, last: number): number {
  const index = numberIn(value);
  if (Number.isInteger(index) && index >= 0 && index <= last) return index;
  throw new JavaFault(
    `the index ${index} is outside ${last < 0 ? "something empty" : `the range 0 to ${last}`}`,
  );
}

export function asString(value: JavaValue | undefined): string {
  if (typeof value === "string") return value;
  if (isObjectOf(value, "CharSequence")) return toText(value);
  throw mismatch(value, "String");
}

export function asBoolean(value: JavaValue | undefined): boolean {
  if (typeof value === "boolean") return value;
  throw mismatch(value, "Boolean");
}

export function nonNull(value: JavaValue | undefined): NonNullable<JavaValue> {
  if (value === null || value === undefined) throw mismatch(value, "Object");
  return value;
}

export function isObjectOf(value: JavaValue | undefined, className: string): value is JavaObject {
  return value instanceof JavaObject && value.classNames.includes(className);
}

/** The caller knows what state objects of that class keep. */
export function stateOf<State>(value: JavaValue | undefined, className: string): State {
  if (isObjectOf(value, className)) return value.state as State;
  throw mismatch(value, className);
}
