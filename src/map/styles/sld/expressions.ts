// OGC expressions, and SE's Categorize, Recode and Interpolate.
import { childNamed, type XmlElement } from "../../../xml.js";
import { GEOMETRY_TYPES } from "../../gml/gml-geometry.js";
import {
  calculation,
  concatenation,
  literal,
  property,
  type Arithmetic,
  type Expression,
} from "../expression.js";
import { call } from "../functions/call.js";
import { faultAt, readingAt, type Content, type SldContext } from "./document.js";
import { readGmlLiteral } from "./gml-literal.js";

const OPERATORS = new Map<string, Arithmetic>([
  ["Add", "+"],
  ["Sub", "-"],
  ["Mul", "*"],
  ["Div", "/"],
]);

export function readExpression(element: XmlElement, context: SldContext): Expression {
  const { name, children, attributes } = element;
  if (name === "PropertyName" || name === "ValueReference") return readProperty(element.text.trim());
  if (name === "Literal")
    return children[0] ? readExpression(children[0], context) : literal(literalText(element, context));
  if (GEOMETRY_TYPES.has(name)) return readGmlLiteral(element, context);
  const operator = OPERATORS.get(name);
  if (operator) return calculation(operator, ...readPair(element, context));
  if (name === "Function")
    return call(
      attributes.name ?? "",
      children.map((child) => readExpression(child, context)),
      readingAt(element, context),
    );
  if (["Categorize", "Recode", "Interpolate", "Concatenate"].includes(name))
    return readSeFunction(element, context);
  throw faultAt(
    element,
    context,
    `<${name}> is not an expression`,
    "Use PropertyName, Literal, Function, Add, Sub, Mul or Div",
  );
}

/** Map servers write a layer's namespace before its properties. A name that has a colon of its own goes first. */
function readProperty(name: string): Expression {
  const [whole, local] = [property(name), property(name.slice(name.indexOf(":") + 1))];
  if (!name.includes(":")) return whole;
  const read: Expression = (feature) => (Object.hasOwn(feature.properties, name) ? whole : local)(feature);
  return Object.assign(read, { propertyName: name });
}

export function readPair(
  element: XmlElement,
  context: SldContext,
  read = readExpression,
): [Expression, Expression] {
  const [first, second] = element.children;
  if (first && second) return [read(first, context), read(second, context)];
  throw faultAt(element, context, `<${element.name}> lacks an operand`, "Give it two");
}

/** Spaces are meant, as in a separator, unless the text is laid out over several lines. */
export function literalText(element: XmlElement, context: SldContext): string {
  const cdata = context
    .contentOf(element)
    .flatMap((piece) => ("isCdata" in piece && piece.isCdata ? [piece.characters] : []));
  const isLaidOut = element.text.includes("\n");
  if (cdata.length > 0 && cdata.join("").trim() === element.text.trim()) return cdata.join("");
  return isLaidOut && element.text.trim() ? element.text.trim() : element.text;
}

function readSeFunction(element: XmlElement, context: SldContext): Expression {
  const args = element.children
    .flatMap((child) => (childNamed(child, "Data") ? child.children : [child]))
    .map((child) => readParameter(child, context));
  const { mode, method, threshholdsBelongTo, thresholdsBelongTo, fallbackValue } = element.attributes;
  // The standard's own schema has the doubled h.
  const options = [mode, method, threshholdsBelongTo ?? thresholdsBelongTo].flatMap((word) =>
    word ? [literal(word)] : [],
  );
  const compute = call(element.name, [...args, ...options], readingAt(element, context));
  return (feature) => compute(feature) ?? fallbackValue ?? null;
}

/** Text and expressions, joined. Outside CDATA, white space shrinks to one space, and to none at the ends. */
export function readParameter(element: XmlElement, context: SldContext): Expression {
  const content = context.contentOf(element);
  const isEdge = (piece: Content | undefined): boolean => !piece || ("isCdata" in piece && piece.isCdata);
  const parts = content.flatMap((piece, index) => {
    if (!("isCdata" in piece)) return [readExpression(piece, context)];
    if (piece.isCdata) return [literal(piece.characters)];
    let text = piece.characters.replace(/[ \t\r\n]+/g, " ");
    if (isEdge(content[index - 1])) text = text.trimStart();
    if (isEdge(content[index + 1])) text = text.trimEnd();
    return text ? [literal(text)] : [];
  });
  return concatenation(parts);
}
