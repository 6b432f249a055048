// Values computed from a feature, and the operations that ECQL and SLD filters share.
import type { Feature } from "../vector/feature.js";

export type Value = string | number | boolean | null;
export type Expression = (feature: Feature) => Value;
export type Comparison = "=" | "<>" | "<" | "<=" | ">" | ">=";

export function property(name: string): Expression {
  return ({ properties }) => {
    const value = Object.hasOwn(properties, name) ? (properties[name] ?? null) : null;
    return typeof value === "object" && value !== null ? JSON.stringify(value) : (value as Value);
  };
}

export function toNumber(value: unknown): number {
  return typeof value === "number" ? value : typeof value === "string" && value.trim() ? Number(value) : NaN;
}

/** Numbers and numeric text compare as numbers, anything else as text. Nothing compares with a missing value. */
export function comparison(operator: Comparison, left: Expression, right: Expression): Expression {
  const isOrdering = operator !== "=" && operator !== "<>";
  return (feature) => {
    const [a, b] = [left(feature), right(feature)];
    if (a === null || b === null) return operator === "<>" && a !== b;
    const difference = toNumber(a) - toNumber(b);
    const isNumeric =
      !Number.isNaN(difference) && (typeof a === "number" || typeof b === "number" || isOrdering);
    const order = isNumeric ? difference : Number(String(a) > String(b)) - Number(String(a) < String(b));
    return order === 0 ? operator.includes("=") : operator.includes(order < 0 ? "<" : ">");
  };
}

export const all =
  (parts: readonly Expression[]): Expression =>
  (feature) =>
    parts.every((part) => part(feature) === true);
export const any =
  (parts: readonly Expression[]): Expression =>
  (feature) =>
    parts.some((part) => part(feature) === true);
export const not =
  (part: Expression): Expression =>
  (feature) =>
    part(feature) !== true;

/** SQL's LIKE, with % and _. Not a regular expression, which a pattern of many % could keep busy for ever. */
export function like(subject: Expression, pattern: string, ignoresCase: boolean): Expression {
  const fold = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  const wanted = fold(pattern).match(/\\.|./gsu) ?? [];
  return (feature) => {
    const value = subject(feature);
    if (value === null) return false;
    const characters = [...fold(String(value))];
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
