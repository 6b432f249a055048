import type { Color } from "../../drawing/marks.js";
import { quote } from "../../quoting.js";
import { errorAt, type Reading } from "../../schema-reading.js";
import { COLOR_ADVICE, parseColor } from "../color.js";
import { toNumber } from "../to-number.js";
import type { Feature } from "../vector/feature.js";
import { toText, type Expression } from "./expression.js";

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
  /** Spaces around the value are part of it. */
  readonly keepsSpaces?: boolean;
}

export type Property<Result> = (feature: Feature) => Result;

/** Far more than any sheet needs, and far less than overflows a renderer. */
export const LARGEST_SIZE = 10_000;

/** Enough for any classification, and a bound for values that differ in every feature. */
const MOST_REMEMBERED = 4096;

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
export const LABEL: ValueKind<string> = { ...TEXT, keepsSpaces: true };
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
  readonly #lookUp: (key: string) => StyleValue | undefined;
  readonly #asked = new Map<string, StyleValue | undefined>();
  /** All that the properties handed out so far depend on. */
  readonly #computations: Set<Expression>;

  constructor(lookUp: (key: string) => StyleValue | undefined, owner?: StyleValues) {
    this.#lookUp = lookUp;
    this.#computations = owner ? owner.#computations : new Set();
  }

  has(...keys: string[]): boolean {
    return keys.some((key) => this.#find(key) !== undefined);
  }

  literal(key: string): string | undefined {
    const source = this.#find(key)?.source;
    return typeof source === "string" ? source : undefined;
  }

  wasAskedFor(key: string): boolean {
    return this.#asked.has(key);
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
      const result = text === "" ? fallback : kind.parse(kind.keepsSpaces ? text : text.trim());
      if (result === undefined && text !== "")
        throw errorAt(reading, `${quote(text)} cannot be used as ${key}`, kind.advice);
      return result as Result | Fallback;
    };
    if (typeof source === "string") {
      const constant = parse(source);
      return () => constant;
    }
    this.#computations.add(source);
    const textOf: Property<string> = (feature) => toText(source(feature));
    return sharedByKey(textOf, (_, text) => parse(text));
  }

  /** Gives one object to all features that agree in every value. `make` must be built from these values alone. */
  shared<Result>(make: Property<Result>): Property<Result> {
    const [first, ...others] = this.#computations;
    if (!first) {
      let only: Result | undefined;
      return (feature) => (only ??= make(feature));
    }
    return sharedByKey((feature) => {
      let key = toText(first(feature));
      for (const other of others) key = `${key.length}:${key}${toText(other(feature))}`;
      return key;
    }, make);
  }

  /** The sum of these lengths, whatever their signs. Infinity if one is computed. */
  total(...keys: string[]): number {
    const lengthOf = (key: string): number => Math.abs(Number(this.literal(key) ?? Infinity)) || 0;
    return keys.reduce((sum, key) => (this.has(key) ? sum + lengthOf(key) : sum), 0);
  }

  #find(key: string): StyleValue | undefined {
    if (!this.#asked.has(key)) this.#asked.set(key, this.#lookUp(key));
    return this.#asked.get(key);
  }
}

function sharedByKey<Result>(
  keyOf: Property<string>,
  make: (feature: Feature, key: string) => Result,
): Property<Result> {
  const results = new Map<string, Result>();
  return (feature) => {
    const key = keyOf(feature);
    let result = results.get(key);
    if (result === undefined) {
      result = make(feature, key);
      if (results.size < MOST_REMEMBERED) results.set(key, result);
    }
    return result;
  };
}

/** An expression as a style's value: text if it is written out, so that it is checked at once. */
export function sourceOf(expression: Expression): StyleValue["source"] {
  return expression.literal === undefined ? expression : toText(expression.literal);
}
