// Java's values. An expression can reach nothing but these, so no JavaScript object is ever in its hands.
import { doubleText, JavaFault } from "../../java-format.js";

export type NumberType = "char" | "int" | "long" | "float" | "double";

/** A primitive or its box. A long is exact only up to 2⁵³. */
export class JavaNumber {
  readonly value: number;

  constructor(
    readonly type: NumberType,
    value: number,
  ) {
    this.value = narrowed(type, value);
  }

  get isWhole(): boolean {
    return this.type !== "float" && this.type !== "double";
  }
}

function narrowed(type: NumberType, value: number): number {
  switch (type) {
    case "char":
      return value & 0xffff;
    case "int":
      return value | 0;
    case "long":
      if (Math.abs(value) > Number.MAX_SAFE_INTEGER)
        throw new JavaFault("a long beyond 2⁵³ is not supported");
      return Math.trunc(value) || 0;
    case "float":
      return Math.fround(value);
    case "double":
      return value;
  }
}

export type Method = (...args: JavaValue[]) => JavaValue;
export type Members = Readonly<Record<string, Method | JavaValue>>;

/** An object with just the methods and fields that it is given. */
export class JavaObject<State = unknown> {
  constructor(
    /** Its class, then the classes and interfaces that it extends, without their packages. */
    readonly classNames: readonly [string, ...string[]],
    readonly members: Members,
    /** What the classes that work with it need to know. Expressions cannot see it. */
    readonly state?: State,
  ) {}
}

export type JavaValue = null | string | boolean | JavaNumber | JavaObject | readonly JavaValue[];

export { JavaFault };
/** JasperReports turns this one into a null result, and templates depend on that. */
export class NullPointer extends JavaFault {}

export const int = (value: number): JavaNumber => new JavaNumber("int", value);
export const long = (value: number): JavaNumber => new JavaNumber("long", value);
export const double = (value: number): JavaNumber => new JavaNumber("double", value);

export function isArray(value: JavaValue | undefined): value is readonly JavaValue[] {
  return Array.isArray(value);
}

const BOX_NAMES = {
  char: "Character",
  int: "Integer",
  long: "Long",
  float: "Float",
  double: "Double",
} as const;

export function classNamesOf(value: NonNullable<JavaValue>): readonly [string, ...string[]] {
  if (typeof value === "string") return ["String", "CharSequence", "Comparable", "Serializable"];
  if (typeof value === "boolean") return ["Boolean", "Comparable", "Serializable"];
  if (isArray(value)) return ["String[]", "Object[]"];
  if (value instanceof JavaObject) return value.classNames;
  return [BOX_NAMES[value.type], ...(value.type === "char" ? [] : ["Number"]), "Comparable", "Serializable"];
}

/** `java.util.List<String>` is `List`, and `[Ljava.lang.String;` is `String[]`. */
function simpleClassName(name: string): string {
  return name
    .replace(/<.*>/, "")
    .replace(/^\[L(.*);$/, "$1[]")
    .replace(/^.*[.$]/, "")
    .trim();
}

export function isInstance(value: NonNullable<JavaValue>, className: string): boolean {
  const name = simpleClassName(className);
  return name === "Object" || classNamesOf(value).includes(name);
}

/** As `"" + value` writes it. */
export function toText(value: JavaValue): string {
  if (value === null || typeof value !== "object") return String(value);
  if (value instanceof JavaNumber) return numberText(value);
  const describe =
    value instanceof JavaObject &&
    Object.hasOwn(value.members, "toString") &&
    value.members["toString" as string];
  return typeof describe === "function" ? toText(describe()) : classNamesOf(value)[0];
}

function numberText({ type, value, isWhole }: JavaNumber): string {
  if (type === "char") return String.fromCharCode(value);
  if (isWhole) return String(value);
  return doubleText(type === "float" && value && Number.isFinite(value) ? shortestFloat(value) : value);
}

/** The decimal with the fewest digits that is still this float. */
function shortestFloat(value: number): number {
  for (let digits = 1; ; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
}

/** Object.equals, which tells the Integer 1 from the Double 1.0. */
export function areEqual(a: JavaValue, b: JavaValue): boolean {
  return a instanceof JavaNumber && b instanceof JavaNumber
    ? a.type === b.type && Object.is(a.value, b.value)
    : a === b;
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

export function asString(value: JavaValue | undefined): string {
  if (typeof value === "string") return value;
  throw mismatch(value, "String");
}

export function asBoolean(value: JavaValue | undefined): boolean {
  if (typeof value === "boolean") return value;
  throw mismatch(value, "Boolean");
}

export function isObjectOf(value: JavaValue | undefined, className: string): value is JavaObject {
  return value instanceof JavaObject && value.classNames.includes(className);
}

/** The caller knows what state objects of that class keep. */
export function stateOf<State>(value: JavaValue | undefined, className: string): State {
  if (isObjectOf(value, className)) return value.state as State;
  throw mismatch(value, className);
}
