// SLD 1.0, and SLD 1.1 with Symbology Encoding.
import { recovering } from "../../../faults.js";
import { quote } from "../../../quoting.js";
import { errorAt } from "../../../schema-reading.js";
import { childNamed, childrenNamed, descendants, type XmlElement } from "../../../xml.js";
import { toNumber } from "../../to-number.js";
import { isTrue, literal } from "../expression.js";
import type { StyleContext } from "../style-context.js";
import type { Rule, Style, Symbolizer } from "../style.js";
import { faultAt, skip, type SldContext } from "./document.js";
import { readFilter } from "./filters.js";
import { readSymbolizer } from "./symbolizers.js";

const PASS_NAME = /^(FeatureTypeStyle|CoverageStyle)$/;

export function isSld({ name }: XmlElement): boolean {
  return /^(StyledLayerDescriptor|NamedLayer|UserLayer|UserStyle)$/.test(name) || PASS_NAME.test(name);
}

/** The chosen style's FeatureTypeStyles. `styleNumber` counts from 1, and is needed if there are several styles. */
export function passesOf(
  root: XmlElement,
  styleNumber: number | undefined,
  context: StyleContext,
): XmlElement[] {
  if (PASS_NAME.test(root.name)) return [root];
  const styles = [...descendants(root)].filter(({ name }) => name === "UserStyle");
  const style = styleNumber === undefined && styles.length > 1 ? undefined : styles[(styleNumber ?? 1) - 1];
  if (!style) {
    const fix =
      styles.length > 0
        ? `Choose one by adding ##1 to ##${styles.length} to its name`
        : "Give an SLD with a UserStyle";
    throw errorAt(context.reading, `the document has ${styles.length} UserStyle elements`, fix);
  }
  for (const child of style.children) if (!PASS_NAME.test(child.name)) skip(child, context);
  const passes = style.children.filter(({ name }) => PASS_NAME.test(name));
  if (!passes.some((pass) => childNamed(pass, "Rule")))
    throw faultAt(style, context, "the style has no rule", "Put a Rule in a FeatureTypeStyle");
  return passes;
}

export function readSld(passes: readonly XmlElement[], context: SldContext): Style {
  return passes.map((pass) => {
    const evaluation = pass.children.find(({ attributes }) => attributes.name === "ruleEvaluation");
    for (const child of pass.children)
      if (child.name !== "Rule" && child !== evaluation) skip(child, context);
    const isFinal = evaluation?.text.trim() === "first";
    return childrenNamed(pass, "Rule").flatMap((rule) =>
      recovering(() => [{ ...readRule(rule, context), isFinal }], []),
    );
  });
}

function readRule(rule: XmlElement, context: SldContext): Rule {
  const symbolizers: Symbolizer[] = [];
  for (const child of rule.children) {
    const symbolizer = readSymbolizer(child, context);
    if (symbolizer) symbolizers.push(symbolizer);
    else if (!/^((Else)?Filter|M(in|ax)ScaleDenominator)$/.test(child.name)) skip(child, context);
  }
  const filter = childNamed(rule, "Filter");
  const test = filter ? readFilter(filter, context) : literal(true);
  const title = childNamed(childNamed(rule, "Description") ?? rule, "Title") ?? childNamed(rule, "Name");
  return {
    title: title?.text.trim() || undefined,
    ...scaleLimitsOf(rule, context),
    matches: (feature) => isTrue(test(feature)),
    equality: test.equality,
    isElse: childNamed(rule, "ElseFilter") !== undefined,
    symbolizers,
  };
}

export function scaleLimitsOf(rule: XmlElement, context: StyleContext): Pick<Rule, "minScale" | "maxScale"> {
  const limitOf = (name: string, fallback: number): number => {
    const element = childNamed(rule, name);
    const limit = element ? toNumber(element.text) : fallback;
    if (element && Number.isNaN(limit))
      throw faultAt(element, context, `${quote(element.text)} is not a number`, "Give a scale denominator");
    return limit;
  };
  return { minScale: limitOf("MinScaleDenominator", 0), maxScale: limitOf("MaxScaleDenominator", Infinity) };
}
