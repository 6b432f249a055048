// JRXML 6 says what JRXML 7 says, in more tags. Rewriting it leaves one reader for both.
import { descendants, type XmlElement } from "../../xml.js";

const ELEMENT_TAG =
  /^(staticText|textField|image|line|rectangle|ellipse|frame|subreport|break|elementGroup|componentElement|crosstab|genericElement|\w+Chart)$/;
/** Their attributes and children belong to their parent in JRXML 7. */
const WRAPPER_TAGS = new Set(["reportElement", "textElement", "graphicElement", "font"]);

const TAG_NAMES: Readonly<Record<string, string>> = {
  textFieldExpression: "expression",
  imageExpression: "expression",
  subreportExpression: "expression",
  subreportParameterExpression: "expression",
  variableExpression: "expression",
  subreportParameter: "parameter",
  parameterDescription: "description",
  fieldDescription: "description",
  queryString: "query",
  subDataset: "dataset",
};

const ATTRIBUTE_NAMES: Readonly<Record<string, readonly string[]>> = {
  textAlignment: ["hTextAlign"],
  verticalAlignment: ["vTextAlign"],
  hAlign: ["hTextAlign", "hImageAlign"],
  vAlign: ["vTextAlign", "vImageAlign"],
  size: ["fontSize"],
};

export function isDialect6(root: XmlElement): boolean {
  // Templates from before the namespace have none either.
  return "xmlns" in root.attributes || [...descendants(root)].some(({ name }) => name === "reportElement");
}

export function asDialect7(element: XmlElement): XmlElement {
  const attributes = renamedAttributes(element);
  const children: XmlElement[] = [];
  for (const child of element.children.map(asDialect7)) {
    const isWrapper = WRAPPER_TAGS.has(child.name);
    if (isWrapper) Object.assign(attributes, child.attributes);
    children.push(...(isWrapper ? child.children : [child]));
  }
  if (attributes.stretchWithOverflow === "true") attributes.textAdjust ??= "StretchHeight";
  if (ELEMENT_TAG.test(element.name))
    return { ...element, name: "element", attributes: { ...attributes, kind: element.name }, children };
  return {
    ...element,
    name: Object.hasOwn(TAG_NAMES, element.name) ? TAG_NAMES[element.name]! : element.name,
    attributes,
    children,
  };
}

function renamedAttributes({ attributes }: XmlElement): Record<string, string> {
  return Object.fromEntries(
    Object.entries(attributes).flatMap(([name, value]) => {
      const plain = name.replace(/^is([A-Z])/, (_, initial: string) => initial.toLowerCase());
      return (Object.hasOwn(ATTRIBUTE_NAMES, name) ? ATTRIBUTE_NAMES[name]! : [plain]).map((renamed) => [
        renamed,
        value,
      ]);
    }),
  );
}
