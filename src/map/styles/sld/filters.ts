// OGC Filter Encoding 1.0, 1.1 and 2.0.
import { attributeOf, childNamed, descendants, type XmlElement } from "../../../xml.js";
import { all, any, between, comparison, hasId, like, literal, not, property, toText } from "../expression.js";
import type { Comparison, Expression } from "../expression.js";
import { call } from "../functions/call.js";
import { instantOf, parsePeriod, temporal, TEMPORAL_RELATIONS, type PeriodOf } from "../temporal.js";
import { faultAt, readingAt, type SldContext } from "./document.js";
import { literalText, readExpression, readPair, readParameter } from "./expressions.js";

const COMPARISONS = new Map<string, Comparison>([
  ["PropertyIsEqualTo", "="],
  ["PropertyIsNotEqualTo", "<>"],
  ["PropertyIsLessThan", "<"],
  ["PropertyIsLessThanOrEqualTo", "<="],
  ["PropertyIsGreaterThan", ">"],
  ["PropertyIsGreaterThanOrEqualTo", ">="],
]);
const SPATIAL_NAME =
  /^(BBOX|Equals|Disjoint|Touches|Within|Overlaps|Crosses|Intersects|Contains|DWithin|Beyond)$/;
const ID_NAME = /^(FeatureId|GmlObjectId|ResourceId)$/;

export function readFilter(element: XmlElement, context: SldContext): Expression {
  const { name, children } = element;
  const parts = (): Expression[] => children.map((child) => readFilter(child, context));
  const child = (wanted?: string): XmlElement => {
    const found = wanted ? childNamed(element, wanted) : children[0];
    if (found) return found;
    throw faultAt(element, context, `<${name}> lacks ${wanted ? `<${wanted}>` : "an operand"}`, "Add it");
  };
  const operator = COMPARISONS.get(name);
  if (operator) {
    const pair = readPair(element, context, readOperand);
    const [a, b] = ignoresCase(element)
      ? pair.map((side) => call("strToLowerCase", [side], context.reading))
      : pair;
    return comparison(operator, a!, b!);
  }
  if (ID_NAME.test(name)) return hasId([idOf(element)]);
  if (SPATIAL_NAME.test(name)) return readSpatial(element, context);
  if (TEMPORAL_RELATIONS.has(name))
    return temporal(name, readPeriod(child(), context), readPeriod(children.at(-1)!, context));
  switch (name) {
    case "Filter":
      return children.length > 0 && children.every((id) => ID_NAME.test(id.name))
        ? hasId(children.map(idOf))
        : all(parts());
    case "And":
      return all(parts());
    case "Or":
      return any(parts());
    case "Not":
      return not(readFilter(child(), context));
    case "PropertyIsNull":
    case "PropertyIsNil":
      return call("isNull", [readExpression(child(), context)], context.reading);
    case "PropertyIsBetween":
      return between(
        readExpression(child(), context),
        readParameter(child("LowerBoundary"), context),
        readParameter(child("UpperBoundary"), context),
      );
    case "PropertyIsLike":
      return like(
        readExpression(child(), context),
        sqlPattern(literalText(child("Literal"), context), element),
        ignoresCase(element),
      );
    case "Function":
    case "Literal":
    case "PropertyName":
      return readExpression(element, context);
    default:
      throw faultAt(element, context, `<${name}> is not a filter`, "Use one of those in docs/styles.md");
  }
}

function readOperand(element: XmlElement, context: SldContext): Expression {
  const operand = readExpression(element, context);
  return typeof operand.literal === "string" ? literal(toText(operand.literal).trim()) : operand;
}

function ignoresCase({ attributes }: XmlElement): boolean {
  return attributes.matchCase === "false" || attributes.matchCase === "0";
}

function idOf(element: XmlElement): string {
  return attributeOf(element, "fid") ?? attributeOf(element, "id") ?? attributeOf(element, "rid") ?? "";
}

/** The filter chooses its own wildcards. */
function sqlPattern(pattern: string, { attributes }: XmlElement): string {
  const { wildCard = "*", singleChar = ".", escape = "\\", escapeChar = escape } = attributes;
  let [result, isEscaped] = ["", false];
  for (const character of pattern) {
    const isEscape: boolean = !isEscaped && character === escapeChar;
    if (!isEscaped && character === wildCard) result += "%";
    else if (!isEscaped && character === singleChar) result += "_";
    else if (!isEscape) result += `\\${character}`;
    isEscaped = isEscape;
  }
  return result;
}

function readSpatial(element: XmlElement, context: SldContext): Expression {
  const args = element.children.map((child) =>
    (child.name === "Distance" ? readParameter : readExpression)(child, context),
  );
  if (args.length === 1) args.unshift(property("geometry"));
  return call(element.name === "BBOX" ? "intersects" : element.name, args, readingAt(element, context));
}

function readPeriod(element: XmlElement, context: SldContext): PeriodOf {
  const times = [...descendants(element)]
    .filter(({ name }) => name.endsWith("Position"))
    .map(({ text }) => text);
  if (times.length === 0) return instantOf(readExpression(element, context));
  const period = parsePeriod(times[0]!, times.at(-1)!);
  if (!period)
    throw faultAt(element, context, "the time cannot be read", "Write it like 2024-05-01T12:00:00Z");
  return () => period;
}
