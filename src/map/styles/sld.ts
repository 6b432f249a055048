// SLD 1.0 and 1.1 for points, lines and polygons.
import { errorAt, type Reading } from "../../schema-reading.js";
import { quote } from "../../quoting.js";
import { childNamed, childrenNamed, descendants, type XmlElement } from "../../xml.js";
import {
  all,
  any,
  comparison,
  not,
  property,
  toNumber,
  type Comparison,
  type Expression,
} from "./expression.js";
import { StyleValues, type StyleValue } from "./style-values.js";
import type { Rule, Style, Symbolizer } from "./style.js";
import { lineSymbolizer, pointSymbolizer, polygonSymbolizer } from "./symbolizers.js";

const COMPARISONS = new Map<string, Comparison>([
  ["PropertyIsEqualTo", "="],
  ["PropertyIsNotEqualTo", "<>"],
  ["PropertyIsLessThan", "<"],
  ["PropertyIsLessThanOrEqualTo", "<="],
  ["PropertyIsGreaterThan", ">"],
  ["PropertyIsGreaterThanOrEqualTo", ">="],
]);

/** SLD's parameters and elements by their names in JSON styles. */
const KEYS = new Map(
  Object.entries({
    fill: "fillColor",
    "fill-opacity": "fillOpacity",
    stroke: "strokeColor",
    "stroke-opacity": "strokeOpacity",
    "stroke-width": "strokeWidth",
    width: "strokeWidth",
    "stroke-linecap": "strokeLinecap",
    "stroke-linejoin": "strokeLinejoin",
    "stroke-dasharray": "strokeDashstyle",
    "stroke-dashoffset": "strokeDashoffset",
    WellKnownName: "graphicName",
    Size: "graphicWidth",
    Rotation: "rotation",
    Opacity: "graphicOpacity",
  }),
);
const CONTAINERS = new Set(["Graphic", "Mark", "Fill", "Stroke"]);
const DESCRIPTIONS = new Set(["Name", "Title", "Abstract", "Description", "LegendGraphic"]);
const SYMBOLIZERS = new Map(
  Object.entries({
    PointSymbolizer: pointSymbolizer,
    LineSymbolizer: lineSymbolizer,
    PolygonSymbolizer: polygonSymbolizer,
  }),
);

/** `styleNumber` counts from 1, and is needed if the document has several styles. */
export function readSld(root: XmlElement, styleNumber: number | undefined, reading: Reading): Style {
  const styles = [...descendants(root)].filter(({ name }) => name === "UserStyle");
  const style = styleNumber === undefined && styles.length > 1 ? undefined : styles[(styleNumber ?? 1) - 1];
  if (!style) {
    const fix =
      styles.length > 0
        ? `Choose one by adding ##1 to ##${styles.length} to its name`
        : "Give an SLD with a UserStyle";
    throw errorAt(reading, `the document has ${styles.length} UserStyle elements`, fix);
  }
  const passes = childrenNamed(style, "FeatureTypeStyle").map((pass) =>
    childrenNamed(pass, "Rule").map((rule) => readRule(rule, reading)),
  );
  if (passes.flat().length === 0)
    throw errorAt(at(style, reading), "the style has no rule", "Put a Rule in a FeatureTypeStyle");
  return passes;
}

function at(element: XmlElement, reading: Reading): Reading {
  return { ...reading, placeOf: () => `${reading.placeOf()}:${element.line}` };
}

function unsupported(element: XmlElement, reading: Reading, what = `<${element.name}>`): never {
  throw errorAt(
    at(element, reading),
    `${what} is not supported here`,
    "Take it out, or write the style as JSON; docs/styles.md lists what each can do",
  );
}

function readRule(rule: XmlElement, reading: Reading): Rule {
  const limits = { minScale: 0, maxScale: Infinity };
  const symbolizers: Symbolizer[] = [];
  let test: Expression = () => true;
  for (const child of rule.children) {
    if (child.name === "Filter") {
      test = all(child.children.map((part) => readFilter(part, reading)));
    } else if (child.name === "MinScaleDenominator" || child.name === "MaxScaleDenominator") {
      const limit = toNumber(child.text);
      if (Number.isNaN(limit))
        throw errorAt(at(child, reading), `${quote(child.text)} is not a number`, "Give a scale denominator");
      limits[child.name === "MinScaleDenominator" ? "minScale" : "maxScale"] = limit;
    } else if (!DESCRIPTIONS.has(child.name)) {
      symbolizers.push(
        (SYMBOLIZERS.get(child.name) ?? unsupported(child, reading))(readValues(child, reading)),
      );
    }
  }
  return { ...limits, symbolizers, matches: (feature) => test(feature) === true };
}

function readFilter(element: XmlElement, reading: Reading): Expression {
  const parts = element.children.map((child) => readFilter(child, reading));
  const [first, second] = parts;
  const operator = COMPARISONS.get(element.name);
  if (operator && first && second) return comparison(operator, first, second);
  if (element.name === "And") return all(parts);
  if (element.name === "Or") return any(parts);
  if (element.name === "Not" && first) return not(first);
  if (element.name === "PropertyIsNull" && first) return (feature) => first(feature) === null;
  if (element.name === "PropertyName") return property(element.text.trim());
  return element.name === "Literal" ? () => element.text.trim() : unsupported(element, reading);
}

function readValues(symbolizer: XmlElement, reading: Reading): StyleValues {
  if (!(symbolizer.attributes.uom ?? "pixel").endsWith("pixel"))
    unsupported(symbolizer, reading, "a uom in ground units");
  const values = new Map<string, StyleValue>();
  const set = (key: string, source: StyleValue["source"], element = symbolizer): void =>
    void values.set(key, { source, reading: at(element, reading) });
  const elements = new Set([...descendants(symbolizer)].map(({ name }) => name));
  const isBareGraphic = symbolizer.name === "PointSymbolizer" && !elements.has("Mark");
  set("graphicName", "square");
  set("fillColor", "#808080");
  // Unlike in JSON, a fill or an outline that is not mentioned is not drawn.
  if (!elements.has("Fill") && !isBareGraphic) set("fillOpacity", "0");
  if (!elements.has("Stroke") && !isBareGraphic) set("strokeOpacity", "0");

  const collect = (element: XmlElement): void => {
    if (DESCRIPTIONS.has(element.name)) return;
    if (CONTAINERS.has(element.name)) return element.children.forEach(collect);
    const name = element.name.endsWith("Parameter") ? (element.attributes.name ?? "") : element.name;
    const key = KEYS.get(name) ?? unsupported(element, reading, quote(name));
    const literal = childNamed(element, "Literal") ?? element;
    const [computed] = literal.children;
    set(key, computed ? readFilter(computed, reading) : literal.text.trim(), element);
  };
  symbolizer.children.forEach(collect);
  return new StyleValues((key) => values.get(key));
}
