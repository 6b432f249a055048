// MapFish Print's JSON styles, versions 1 and 2.
import { recovering } from "../../faults.js";
import { isJsonObject, type JsonObject } from "../../json.js";
import { quote } from "../../quoting.js";
import { below, errorAt, type Reading } from "../../schema-reading.js";
import { toNumber } from "../to-number.js";
import { parseEcql, parseTemplate } from "./ecql.js";
import { comparison, isTrue, literal, property, toText, type Expression } from "./expression.js";
import { inside, type StyleContext } from "./style-context.js";
import { sourceOf, StyleValues, type Property, type StyleValue } from "./style-values.js";
import type { Look, Rule, Style, Symbolizer } from "./style.js";
import { lineLook, pointLook, polygonLook, symbolizerOf } from "./symbolizers.js";
import { textSymbolizer, unsupportedLabelOptions } from "./text-symbolizer.js";

/** Values as written, inherited from the style to its rules to their symbolizers. */
type Written = ReadonlyMap<string, { readonly text: string; readonly reading: Reading }>;

const LOOKS_BY_TYPE = new Map<string, (values: StyleValues, context: StyleContext) => Property<Look>>([
  ["point", pointLook],
  ["line", (values) => lineLook(values)],
  ["polygon", (values) => polygonLook(values)],
  ["text", textLook],
]);
/** In version 1, the keys that call for each symbolizer, and the geometry types that it is for. */
const IMPLIED_SYMBOLIZERS = [
  { type: "point", keys: ["externalGraphic", "graphicName", "pointRadius"], geometry: /Point|Collection/ },
  { type: "line", keys: ["strokeColor"], geometry: /Line|Collection/ },
  { type: "polygon", keys: ["fillColor"], geometry: /Polygon|Collection/ },
  { type: "text", keys: ["label"], geometry: /./ },
];
const EXPRESSION = /^\[.*\]$/s;
const DEEPEST_SUBSTITUTION = 20;
/** Values that refer to one another many times over would otherwise grow without end. */
const MOST_SUBSTITUTIONS = 1000;

/** Undefined if the style is of an unknown version. */
export function readJsonStyle(style: JsonObject, context: StyleContext): Style | undefined {
  const version = style.version ?? 1;
  if (version === 1 || version === "1") return [readVersion1(style, context)];
  return version === 2 || version === "2" ? [readVersion2(style, context)] : undefined;
}

function readVersion1(style: JsonObject, context: StyleContext): Rule[] {
  const name = style.styleProperty ?? "_style";
  if (typeof name !== "string")
    throw errorAt(
      below(context.reading, "styleProperty"),
      `${quote(name)} is not a name`,
      "Name a property of the features",
    );
  const indices = indicesOfKeys(style);
  return inJavaMapOrder(Object.keys(style)).flatMap((key) => {
    if (key === "version" || key === "styleProperty") return [];
    const [entry, at] = [style[key], inside(context, key)];
    if (!isJsonObject(entry) || "symbolizers" in entry) {
      const fix = 'Give values such as {"strokeColor": "red"}, or add "version": "2" to the style';
      throw errorAt(at.reading, `${quote(entry)} is not an entry of a version 1 style`, fix);
    }
    const test = key && name ? comparison("=", property(name), literal(key)) : literal(true);
    const written = writtenValues(entry, at.reading);
    // A mark with no colour is hollow.
    if (!written.has("fillColor")) written.set("fillOpacity", { text: "0", reading: at.reading });
    const lookUp = (valueKey: string): StyleValue | undefined => {
      const value = written.get(valueKey);
      const parse = EXPRESSION.test(value?.text ?? "") ? parseEcql : parseTemplate;
      return (
        value && { ...value, source: sourceOf(parse(value.text, { ...context, reading: value.reading })) }
      );
    };
    return IMPLIED_SYMBOLIZERS.filter(({ keys }) => keys.some((needed) => written.get(needed)?.text)).map(
      ({ type, geometry }): Rule => ({
        title: written.get("title")?.text ?? titleOf(test, ""),
        writtenIndex: indices.get(key),
        matches: (feature) => isTrue(test(feature)) && geometry.test(feature.geometryType ?? ""),
        equality: test.equality,
        minScale: 0,
        maxScale: Infinity,
        symbolizers: [symbolizerFor(type, new StyleValues(lookUp), at)],
      }),
    );
  });
}

function readVersion2(style: JsonObject, context: StyleContext): Rule[] {
  const inherited = writtenValues(style, context.reading);
  const indices = indicesOfKeys(style);
  const rules = inJavaMapOrder(Object.keys(style)).flatMap((key) => {
    const rule = style[key];
    if (Array.isArray(rule) && rule.some(isJsonObject))
      context.warnings.add(
        context.reading.placeOf([key]),
        'a list is not a rule, and draws nothing. Write "*": {"symbolizers": […]}',
      );
    return isJsonObject(rule)
      ? recovering(
          () => [{ ...readRule(key, rule, inherited, inside(context, key)), writtenIndex: indices.get(key) }],
          [],
        )
      : [];
  });
  if (Object.values(style).some(isJsonObject)) return rules;
  throw errorAt(
    context.reading,
    "the style has no rule",
    'Add one, such as "*": {"symbolizers": [{"type": "line"}]}',
  );
}

const indicesOfKeys = (style: JsonObject): Map<string, number> =>
  new Map(Object.keys(style).map((key, index) => [key, index]));

/** Web clients pick their styles by a property such as `_style`, whose values mean nothing to a reader. */
function titleOf({ equality }: Expression, filter: string): string | undefined {
  if (equality) return equality.name.startsWith("_") ? undefined : toText(equality.value);
  return filter.trim().replace(/^\[(.*)\]$/s, "$1") || undefined;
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
  return keys
    .map((key) => ({ key, bucket: bucketOf(key) }))
    .sort((a, b) => a.bucket - b.bucket)
    .map(({ key }) => key);
}

function writtenValues(
  object: JsonObject,
  reading: Reading,
  inherited: Written = new Map(),
): Map<string, { text: string; reading: Reading }> {
  const values = new Map(inherited);
  for (const [key, value] of Object.entries(object)) {
    // A list, such as [4, 4] for dashes, is its items with commas between them.
    const items: unknown[] = [value].flat();
    if (items.length > 0 && items.every(isPlainValue))
      values.set(key, { text: items.join(), reading: below(reading, key) });
  }
  return values;
}

function isPlainValue(value: unknown): boolean {
  return typeof value === "string" || typeof value === "number" || typeof value === "boolean";
}

function readRule(filter: string, rule: JsonObject, inherited: Written, context: StyleContext): Rule {
  const { reading } = context;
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
  const isForAll = /^(\*|\[\s*\*\s*\])$/.test(filter.trim());
  const test = isForAll ? literal(true) : parseEcql(filter, context);
  return {
    title: typeof rule.title === "string" ? rule.title : titleOf(test, isForAll ? "" : filter),
    matches: (feature) => isTrue(test(feature)),
    equality: test.equality,
    minScale: scaleLimit("minScale", 0),
    maxScale: scaleLimit("maxScale", Infinity),
    symbolizers: symbolizers.flatMap((symbolizer, index) => {
      const at = inside(context, "symbolizers", index);
      return recovering(() => [readSymbolizer(writtenValues(symbolizer, at.reading, written), at)], []);
    }),
  };
}

function readSymbolizer(written: Written, context: StyleContext): Symbolizer {
  const values = new StyleValues((key): StyleValue | undefined => {
    const reading = written.get(key)?.reading;
    if (!reading) return undefined;
    const text = substituted(key, written);
    return {
      source: EXPRESSION.test(text) ? sourceOf(parseEcql(text, { ...context, reading })) : text,
      reading,
    };
  });
  const type = values.literal("type")?.trim().toLowerCase();
  if (type === "text" && !values.has("label"))
    throw errorAt(
      below(context.reading, "label"),
      "this is missing",
      'Give text, or a property such as "[name]"',
    );
  return symbolizerFor(type, values, context);
}

function textLook(values: StyleValues, { reading, warnings }: StyleContext): Property<Look> {
  const unsupported = unsupportedLabelOptions(values).join(", ");
  if (unsupported)
    warnings.add(reading.placeOf(), `labels are placed without ${unsupported}, which is not supported`);
  return textSymbolizer(values);
}

function symbolizerFor(type: string | undefined, values: StyleValues, context: StyleContext): Symbolizer {
  const lookOf = LOOKS_BY_TYPE.get(type ?? "");
  if (lookOf) return symbolizerOf(lookOf(values, context), values);
  throw errorAt(
    below(context.reading, "type"),
    `${quote(type)} is not a kind of symbolizer`,
    "Use point, line, polygon or text",
  );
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
