// Values computed from a feature, and the operations that ECQL and SLD filters share.
import { isJsonObject } from "../../json.js";
import { toNumber } from "../to-number.js";
import type { Feature, Geometry } from "../vector/feature.js";
import { writeWkt } from "./spatial/wkt.js";

export type Value = string | number | boolean | Date | Geometry | null;
export type Comparison = "=" | "<>" | "<" | "<=" | ">" | ">=";
export type Arithmetic = "+" | "-" | "*" | "/";

/** A property and the value that it must have. */
export interface Equality {
  readonly subject: Expression;
  readonly name: string;
  readonly value: Value;
}

export interface Expression {
  (feature: Feature): Value;
  /** Set if it is a value written out. */
  readonly literal?: Value;
  /** It gives the same for all features of one coordinate system. */
  readonly isConstant?: boolean;
  /** Set if it only reads a property. */
  readonly propertyName?: string;
  /** Set if it is true of no feature that fails this test. */
  readonly equality?: Equality;
}

const GEOMETRY_NAME = /^(geometry|geom|the_geom)$/i;

export function literal(value: Value): Expression {
  return Object.assign(() => value, { literal: value, isConstant: true });
}

/** Works a constant out once, when the first feature tells it the coordinate system. */
export function constant(compute: Expression): Expression {
  let known: { readonly crs: Feature["crs"]; readonly value: Value } | undefined;
  const recall: Expression = (feature) => {
    if (!known || known.crs !== feature.crs) known = { crs: feature.crs, value: compute(feature) };
    return known.value;
  };
  return Object.assign(recall, { isConstant: true });
}

export function property(name: string): Expression {
  const isGeometryName = GEOMETRY_NAME.test(name);
  const path = name.split(/[./]/);
  const otherSpelling = [name.normalize("NFC"), name.normalize("NFD")].find((spelling) => spelling !== name);
  const read: Expression = ({ properties, geometry, geometryType }) => {
    const key = otherSpelling && !Object.hasOwn(properties, name) ? otherSpelling : name;
    const value = Object.hasOwn(properties, key) ? properties[key] : nested(properties, path);
    if (value === undefined) return isGeometryName && geometryType ? geometry : null;
    return typeof value === "object" && value !== null ? JSON.stringify(value) : (value as Value);
  };
  return Object.assign(read, { propertyName: name });
}

function nested(properties: unknown, path: readonly string[]): unknown {
  let value = properties;
  for (const key of path) value = isJsonObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return value;
}

export function isGeometry(value: Value): value is Geometry {
  return typeof value === "object" && value !== null && !(value instanceof Date);
}

/** A missing value is empty text. */
export function toText(value: Value): string {
  if (typeof value !== "object") return String(value);
  return value === null ? "" : value instanceof Date ? value.toISOString() : writeWkt(value);
}

export function isTrue(value: Value): boolean {
  return value === true || (typeof value === "string" && value.toLowerCase() === "true");
}

/** Milliseconds since 1970, or NaN. A time with no zone is in UTC, so that every machine prints the same. */
export function toTime(value: Value): number {
  if (value instanceof Date) return value.getTime();
  if (typeof value !== "string") return typeof value === "number" ? value : NaN;
  const [, day, time = "00:00", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+))?(Z|[-+]\d\d(?::?\d\d)?)?$/i.exec(value.trim()) ?? [];
  return day ? Date.parse(`${day}T${time}${zone.length === 3 ? `${zone}:00` : zone}`) : NaN;
}

/** A Mac keeps accents apart from their letters. Text that lies wholly before the accents needs no work. */
function composed(text: string): string {
  return /[\u0300-\uffff]/.test(text) ? text.normalize("NFC") : text;
}

/** Numbers and numeric text compare as numbers, anything else as text. NaN if the two cannot be compared. */
function order(a: Value, b: Value, isOrdering: boolean): number {
  if (a === null || b === null) return NaN;
  if (a instanceof Date || b instanceof Date) return toTime(a) - toTime(b);
  if (isOrdering || typeof a === "number" || typeof b === "number") {
    const difference = toNumber(a) - toNumber(b);
    if (!Number.isNaN(difference)) return difference;
  }
  const [first, second] = [composed(toText(a)), composed(toText(b))];
  return first === second ? 0 : first < second ? -1 : 1;
}

export function areEqual(a: Value, b: Value): boolean {
  return order(a, b, false) === 0;
}

/** Values that are equal have the same key, unless one is a date. */
export function equalityKey(value: Value): string | number {
  const number = toNumber(value);
  return Number.isNaN(number) ? composed(toText(value)) : number;
}

export const COMPARISONS: Readonly<Record<Comparison, (a: Value, b: Value) => boolean>> = {
  "=": areEqual,
  "<>": (a, b) => a !== b && !areEqual(a, b),
  "<": (a, b) => order(a, b, true) < 0,
  "<=": (a, b) => order(a, b, true) <= 0,
  ">": (a, b) => order(a, b, true) > 0,
  ">=": (a, b) => order(a, b, true) >= 0,
};

export function comparison(operator: Comparison, left: Expression, right: Expression): Expression {
  const holds = COMPARISONS[operator];
  const test: Expression = (feature) => holds(left(feature), right(feature));
  const [name, value] = [left.propertyName, right.literal];
  if (operator !== "=" || name === undefined || value === undefined || value instanceof Date) return test;
  return Object.assign(test, { equality: { subject: left, name, value } });
}

export function between(subject: Expression, low: Expression, high: Expression): Expression {
  return all([comparison(">=", subject, low), comparison("<=", subject, high)]);
}

export function oneOf(subject: Expression, options: readonly Expression[]): Expression {
  if (options.some(({ literal: value }) => value === undefined || value instanceof Date))
    return any(options.map((option) => comparison("=", subject, option)));
  // Clients list thousands of selected features this way.
  const optionsByKey = new Map<string | number, Value[]>();
  for (const { literal: value = null } of options) {
    const key = equalityKey(value);
    optionsByKey.set(key, [...new Set(optionsByKey.get(key)).add(value)]);
  }
  return (feature) => {
    const value = subject(feature);
    return optionsByKey.get(equalityKey(value))?.some((option) => areEqual(value, option)) ?? false;
  };
}

export function hasId(ids: readonly string[]): Expression {
  const wanted = new Set(ids);
  return ({ id }) => id !== undefined && wanted.has(id);
}

const ARITHMETIC: Readonly<Record<Arithmetic, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

export function calculation(operator: Arithmetic, left: Expression, right: Expression): Expression {
  const operate = ARITHMETIC[operator];
  const calculate = (a: Value, b: Value): Value => {
    const result = operate(toNumber(a), toNumber(b));
    return Number.isFinite(result) ? result : null;
  };
  if (left.literal !== undefined && right.literal !== undefined)
    return literal(calculate(left.literal, right.literal));
  return (feature) => calculate(left(feature), right(feature));
}

export function concatenation(parts: readonly Expression[]): Expression {
  if (parts.every((part) => part.literal !== undefined))
    return literal(parts.map((part) => toText(part.literal!)).join(""));
  if (parts.length === 1) return parts[0]!;
  return (feature) => parts.reduce((text, part) => text + toText(part(feature)), "");
}

export function all(parts: readonly Expression[]): Expression {
  const test: Expression = (feature) => parts.every((part) => isTrue(part(feature)));
  return Object.assign(test, { equality: parts.find((part) => part.equality)?.equality });
}

export function any(parts: readonly Expression[]): Expression {
  return (feature) => parts.some((part) => isTrue(part(feature)));
}

export function not(part: Expression): Expression {
  return (feature) => !isTrue(part(feature));
}

/** SQL's LIKE, with % and _. Not a regular expression, which a pattern of many % could keep busy for ever. */
export function like(subject: Expression, pattern: string, ignoresCase: boolean): Expression {
  const fold = (text: string): string => composed(ignoresCase ? text.toLowerCase() : text);
  const wanted = fold(pattern).match(/\\.|./gsu) ?? [];
  return (feature) => {
    const value = subject(feature);
    if (value === null) return false;
    const characters = [...fold(toText(value))];
    let [at, next] = [0, 0];
    let retry: { at: number; next: number } | undefined;
    while (at < characters.length) {
      const token = wanted[next];
      if (token === "%") retry = { at, next: ++next };
      else if (token === "_" || token?.replace(/^\\(?=.)/s, "") === characters[at])
        [at, next] = [at + 1, next + 1];
      else if (retry) [at, next] = [++retry.at, retry.next];
      else return false;
    }
    return wanted.slice(next).every((token) => token === "%");
  };
}
