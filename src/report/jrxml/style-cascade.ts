// Where an element's look comes from: itself, then its style, that style's parents and the default style.
import { raise } from "../../faults.js";
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { remembered } from "../../remembered.js";
import { childrenNamed, type XmlElement } from "../../xml.js";
import { evaluate, holds } from "../expression/interpreter.js";
import { toText } from "../java/values.js";
import { Attributes } from "./attributes.js";
import type { Varying } from "./leaves.js";
import { expressionIn, placeOf, type Source } from "./source.js";

/** `read` runs once for each combination of styles that occurs, so equal looks are one object. */
export function readVarying<Value>(
  element: XmlElement,
  source: Source,
  read: (look: Attributes) => Value,
): Varying<Value> {
  const withStyle = (name: string | undefined): Varying<Value> =>
    underConditions(element, stylesFrom(name, element, source), source, read);
  const declared = withStyle(element.attributes.style);
  const chooser = expressionIn(element, "styleExpression", source);
  if (!chooser) return declared;
  const chosen = new Map<string, Varying<Value>>();
  return (scope) => {
    const name = evaluate(chooser, scope);
    return (name === null ? declared : remembered(chosen, toText(name), () => withStyle(toText(name))))(
      scope,
    );
  };
}

function underConditions<Value>(
  element: XmlElement,
  styles: readonly XmlElement[],
  source: Source,
  read: (look: Attributes) => Value,
): Varying<Value> {
  const overlaysOf = (style: XmlElement): XmlElement[] => childrenNamed(style, "conditionalStyle");
  const readWith = (active: readonly XmlElement[]): Value => {
    const tags = styles.flatMap((style) => [
      ...overlaysOf(style).filter((tag) => active.includes(tag)),
      style,
    ]);
    return read(new Attributes(source.file, [element, ...tags]));
  };
  const plain = readWith([]);
  const overlays = styles.flatMap(overlaysOf);
  if (overlays.length === 0) return () => plain;

  const conditions = overlays.map((tag) => expressionIn(tag, "conditionExpression", source));
  // A bad value is reported now, and not when its condition first holds.
  for (const overlay of overlays) readWith([overlay]);
  const byOutcomes = new Map<string, Value>();
  return (scope) => {
    let outcomes = "";
    for (const condition of conditions) outcomes += condition && holds(condition, scope) ? "y" : "n";
    return remembered(byOutcomes, outcomes, () =>
      readWith(overlays.filter((_, index) => outcomes[index] === "y")),
    );
  };
}

/** Of two styles with one name the later wins, so that a report's own replaces one from a style template. */
function stylesFrom(firstName: string | undefined, element: XmlElement, source: Source): XmlElement[] {
  const styles = childrenNamed(source.root, "style");
  const fallback = styles.findLast(({ attributes }) => attributes.default === "true");
  const chain: XmlElement[] = [];
  for (
    let name = firstName ?? fallback?.attributes.name;
    name !== undefined;
    name = chain.at(-1)!.attributes.style
  ) {
    const place = placeOf(source, chain.at(-1) ?? element);
    const style = styles.findLast(({ attributes }) => attributes.name === name);
    if (!style) {
      raise(appError(place, `there is no style ${quote(name)}`, "Declare it, or correct the name"));
      break;
    }
    if (chain.includes(style))
      throw appError(place, `the style ${quote(name)} is its own parent`, "Break the circle");
    chain.push(style);
  }
  if (!fallback || chain.includes(fallback)) return chain;
  return childrenNamed(source.root, "property").some(turnsOffInheritance) ? chain : [...chain, fallback];
}

function turnsOffInheritance({ attributes }: XmlElement): boolean {
  return (
    attributes.name === "net.sf.jasperreports.styles.inherit.from.default" && attributes.value === "false"
  );
}
