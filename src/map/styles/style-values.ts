import type { Color } from "../../drawing/marks.js";
import { quote } from "../../quoting.js";
import { errorAt, type Reading } from "../../schema-reading.js";
import { COLOR_ADVICE, parseColor } from "../color.js";
import type { Feature } from "../vector/feature.js";
import { toNumber, type Expression } from "./expression.js";

export interface StyleValue {
  /** Literal text, or a computation. */
  readonly source: string | Expression;
  /** Where it was written. */
  readonly reading: Reading;
}

/** How to read one kind of value, and what to tell someone whose value is not of that kind. */
export interface ValueKind<Result> {
  parse(text: string): Result | undefined;
  readonly advice: string;
}

export type Property<Result> = (feature: Feature) => Result;

/** Far more than any sheet needs, and far less than overflows a renderer. */
const LARGEST_SIZE = 10_000;

function numberFrom(least: number, most: number): ValueKind<number> {
  const parse = (text: string): number | undefined => {
    const number = toNumber(text);
    return number >= least && number <= most ? number : undefined;
  };
  return { parse, advice: `Give a number from ${least} to ${most}` };
}

export const SIZE = numberFrom(0, LARGEST_SIZE);
export const SIGNED = numberFrom(-LARGEST_SIZE, LARGEST_SIZE);
export const FRACTION = numberFrom(0, 1);
export const TEXT: ValueKind<string> = { parse: (text) => text, advice: "Give text" };
/** A colour's own alpha does not count in a style; only the opacity keys do. */
export const COLOR: ValueKind<Color> = {
  parse(text) {
    const color = parseColor(text);
    return color && { ...color, alpha: 1 };
  },
  advice: COLOR_ADVICE,
};

/** A symbolizer's values, by their names in JSON styles. */
export class StyleValues {
  readonly #find: (key: string) => StyleValue | undefined;

  constructor(find: (key: string) => StyleValue | undefined) {
    this.#find = find;
  }

  has(...keys: string[]): boolean {
    return keys.some((key) => this.#find(key) !== undefined);
  }

  literal(key: string): string | undefined {
    const source = this.#find(key)?.source;
    return typeof source === "string" ? source : undefined;
  }

  /** A literal is checked at once, a computed value for each feature. A feature with no value gets the fallback. */
  get<Result, Fallback = Result>(
    key: string,
    kind: ValueKind<Result>,
    fallback: Fallback,
  ): Property<Result | Fallback> {
    const value = this.#find(key);
    if (!value) return () => fallback;
    const { source, reading } = value;
    const parse = (text: string): Result | Fallback => {
      const result = text === "" ? fallback : kind.parse(text);
      if (result === undefined && text !== "")
        throw errorAt(reading, `${quote(text)} cannot be used as ${key}`, kind.advice);
      return result as Result | Fallback;
    };
    if (typeof source !== "string") return (feature) => parse(String(source(feature) ?? ""));
    const constant = parse(source);
    return () => constant;
  }
}
