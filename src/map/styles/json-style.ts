// MapFish Print's JSON styles, version 2.
import { isJsonObject, type JsonObject } from "../../json.js";
import { quote } from "../../quoting.js";
import { below, errorAt, type Reading } from "../../schema-reading.js";
import type { Warnings } from "../../warnings.js";
import { parseEcql } from "./ecql.js";
import { toNumber } from "./expression.js";
import { StyleValues, type StyleValue } from "./style-values.js";
import type { Rule, Style, Symbolizer } from "./style.js";
import { lineSymbolizer, pointSymbolizer, polygonSymbolizer } from "./symbolizers.js";
import { textSymbolizer, unsupportedLabelOptions } from "./text-symbolizer.js";

/** Values as written, inherited from the style to its rules to their symbolizers. */
type Written = ReadonlyMap<string, { readonly text: string; readonly reading: Reading }>;

const SYMBOLIZERS_BY_TYPE = new Map(
  Object.entries({
    point: pointSymbolizer,
    line: lineSymbolizer,
    polygon: polygonSymbolizer,
    text: textSymbolizer,
  }),
);
const DEEPEST_SUBSTITUTION = 20;
/** Values that refer to one another many times over would otherwise grow without end. */
const MOST_SUBSTITUTIONS = 1000;

export function readJsonStyle(style: JsonObject, reading: Reading, warnings: Warnings): Style {
  if (style.version !== "2" && style.version !== 2) {
    const problem = `JSON styles of version ${quote(style.version ?? "1")} are not supported`;
    throw errorAt(below(reading, "version"), problem, 'Write the style in version 2, with "version": "2"');
  }
  const inherited = writtenValues(style, reading);
  const rules = inJavaMapOrder(Object.keys(style)).flatMap((key) => {
    const rule = style[key];
    return isJsonObject(rule) ? [readRule(key, rule, inherited, below(reading, key), warnings)] : [];
  });
  if (rules.length === 0)
    throw errorAt(
      reading,
      "the style has no rule",
      'Add one, such as "*": {"symbolizers": [{"type": "line"}]}',
    );
  return [rules];
}

/** MapFish Print keeps rules in a Java HashMap, and prints whose rules overlap depend on its order. */
function inJavaMapOrder(keys: readonly string[]): string[] {
  let buckets = 16;
  while (keys.length > 0.75 * buckets) buckets *= 2;
  const bucketOf = (key: string): number => {
    let hash = 0;
    for (let index = 0; index < key.length; index++) hash = (Math.imul(hash, 31) + key.charCodeAt(index)) | 0;
    return (hash ^ (hash >>> 16)) & (buckets - 1);
  };
  return keys.toSorted((a, b) => bucketOf(a) - bucketOf(b));
}

function writtenValues(object: JsonObject, reading: Reading, inherited: Written = new Map()): Written {
  const values = new Map(inherited);
  for (const [key, value] of Object.entries(object)) {
    if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") {
      values.set(key, { text: String(value), reading: below(reading, key) });
    }
  }
  return values;
}

function readRule(
  filter: string,
  rule: JsonObject,
  inherited: Written,
  reading: Reading,
  warnings: Warnings,
): Rule {
  const written = writtenValues(rule, reading, inherited);
  const { symbolizers } = rule;
  if (!Array.isArray(symbolizers) || !symbolizers.every(isJsonObject)) {
    throw errorAt(
      below(reading, "symbolizers"),
      "the rule has no list of symbolizers",
      'Give one, such as [{"type": "line"}]',
    );
  }
  const scaleLimit = (key: string, fallback: number): number => {
    const value = written.get(key);
    const limit = value ? toNumber(substituted(key, written)) : fallback;
    if (value && Number.isNaN(limit))
      throw errorAt(value.reading, `${quote(value.text)} is not a number`, "Give a scale denominator");
    return limit;
  };
  const test = filter.trim() === "*" ? () => true : parseEcql(filter, reading);
  return {
    matches: (feature) => test(feature) === true,
    minScale: scaleLimit("minScale", 0),
    maxScale: scaleLimit("maxScale", Infinity),
    symbolizers: symbolizers.map((symbolizer, index) => {
      const at = below(reading, "symbolizers", index);
      return readSymbolizer(writtenValues(symbolizer, at, written), at, warnings);
    }),
  };
}

function readSymbolizer(written: Written, reading: Reading, warnings: Warnings): Symbolizer {
  const values = new StyleValues((key): StyleValue | undefined => {
    const value = written.get(key);
    if (!value) return undefined;
    const text = substituted(key, written);
    return { source: /^\[.*\]$/s.test(text) ? parseEcql(text, value.reading) : text, reading: value.reading };
  });
  const type = values.literal("type")?.toLowerCase();
  const create = SYMBOLIZERS_BY_TYPE.get(type ?? "");
  if (!create)
    throw errorAt(
      below(reading, "type"),
      `${quote(type)} is not a kind of symbolizer`,
      "Use point, line, polygon or text",
    );
  if (type === "text") {
    if (!values.has("label"))
      throw errorAt(below(reading, "label"), "this is missing", 'Give text, or a property such as "[name]"');
    const unsupported = unsupportedLabelOptions(values).join(", ");
    if (unsupported)
      warnings.add(reading.placeOf(), `labels are placed without ${unsupported}, which is not supported`);
  }
  return create(values);
}

/** A value with each ${name} replaced by the value of that name. Unknown names stay as they are. */
function substituted(key: string, written: Written): string {
  let count = 0;
  const expand = (name: string, depth: number): string => {
    if (depth > DEEPEST_SUBSTITUTION || ++count > MOST_SUBSTITUTIONS) {
      throw errorAt(
        written.get(key)!.reading,
        "its ${…} references never end",
        "Take out the value that refers to itself",
      );
    }
    return written
      .get(name)!
      .text.replace(/\$\{([\w-]+)\}/g, (whole, inner: string) =>
        written.has(inner) ? expand(inner, depth + 1) : whole,
      );
  };
  return expand(key, 0);
}
