// JRXML 6 says what JRXML 7 says, in more tags. Rewriting it leaves one reader for both.
import { descendants, type XmlElement } from "../../xml.js";

type AttributeValues = Record<string, string>;

const ELEMENT_TAG =
  /^(staticText|textField|image|line|rectangle|ellipse|frame|subreport|break|elementGroup|componentElement|crosstab|genericElement|\w+Chart)$/;
const ELEMENT_KINDS = new Map([
  ["componentElement", "component"],
  ["genericElement", "generic"],
]);
/** Their attributes and children belong to their parent in JRXML 7. */
const WRAPPER_TAGS = new Set(["reportElement", "textElement", "graphicElement", "font"]);
const ONE_BAND_SECTION =
  /^(background|title|pageHeader|columnHeader|columnFooter|pageFooter|lastPageFooter|summary|noData)$/;
/** What a part holds beside its component. */
const PART_TAG = /^(property|propertyExpression|printWhenExpression|partNameExpression|component)$/;
const BARCODE4J_TAG =
  /^(QRCode|DataMatrix|PDF417|Code128|Code39|Codabar|EAN8|EAN13|EAN128|UPCA|UPCE|Interleaved2Of5|POSTNET|RoyalMailCustomer|USPSIntelligentMail)$/;

const TAG_NAMES = new Map(
  Object.entries({
    textFieldExpression: "expression",
    imageExpression: "expression",
    subreportExpression: "expression",
    subreportParameterExpression: "expression",
    datasetParameterExpression: "expression",
    hyperlinkParameterExpression: "expression",
    variableExpression: "expression",
    groupExpression: "expression",
    subreportParameter: "parameter",
    datasetParameter: "parameter",
    parameterDescription: "description",
    fieldDescription: "description",
    variableDescription: "description",
    scriptletDescription: "description",
    queryString: "query",
    subDataset: "dataset",
    listContents: "contents",
  }),
);

const ATTRIBUTE_NAMES = new Map(
  Object.entries({
    textAlignment: "hTextAlign",
    verticalAlignment: "vTextAlign",
    hyperlinkType: "linkType",
    hyperlinkTarget: "linkTarget",
  }),
);

const STRETCH_TYPES = new Map([
  ["RelativeToTallestObject", "ElementGroupHeight"],
  ["RelativeToBandHeight", "ContainerHeight"],
]);

/** Pens had names before they had widths. */
const NAMED_PENS = new Map<string | undefined, AttributeValues>([
  ["None", { lineWidth: "0", lineStyle: "Solid" }],
  ["Thin", { lineWidth: "0.5", lineStyle: "Solid" }],
  ["1Point", { lineWidth: "1", lineStyle: "Solid" }],
  ["2Point", { lineWidth: "2", lineStyle: "Solid" }],
  ["4Point", { lineWidth: "4", lineStyle: "Solid" }],
  ["Dotted", { lineWidth: "1", lineStyle: "Dashed" }],
]);
const BOX_ATTRIBUTE = /^(top|left|bottom|right)?(padding|border|borderColor)$/i;

export function isDialect6(root: XmlElement): boolean {
  if ("xmlns" in root.attributes) return true;
  // Templates from before the namespace have none either.
  for (const { name } of descendants(root)) if (WRAPPER_TAGS.has(name) || TAG_NAMES.has(name)) return true;
  return false;
}

/** Of a report or of a style template. */
export function asDialect7(root: XmlElement): XmlElement {
  return rewritten(root, "");
}

function rewritten(tag: XmlElement, parentName: string): XmlElement {
  const attributes = renamedAttributes(tag);
  const children: XmlElement[] = [];
  let { line } = tag;
  for (const child of tag.children) {
    const inner = rewritten(child, tag.name);
    const isBand = child.name === "band" && ONE_BAND_SECTION.test(tag.name);
    if (isBand) line = child.line;
    if (
      isBand ||
      WRAPPER_TAGS.has(child.name) ||
      (child.name === "style" && tag.name === "conditionalStyle")
    ) {
      Object.assign(attributes, inner.attributes);
      children.push(...inner.children);
    } else children.push(inner);
  }
  const { name, kind } = identityOf(tag.name, parentName);
  if (kind) attributes.kind = kind;
  // Release 7 came to continue the short cells of a split row.
  if (kind === "table") attributes.endsShortCells = "true";
  const result = { name, attributes, children, line, text: tag.text };
  if (name === "import") result.text = attributes.value ?? tag.text;
  if (name === "element" || name === "style" || name === "box") moveOldAttributesToTags(result);
  return result;
}

/** Many tags of JRXML 6 are kinds of one tag in JRXML 7. */
function identityOf(name: string, parentName: string): { name: string; kind?: string } {
  const isComponent =
    parentName === "componentElement"
      ? name !== "reportElement"
      : parentName === "part" && !PART_TAG.test(name);
  if (isComponent) return { name: "component", kind: BARCODE4J_TAG.test(name) ? `barcode4j:${name}` : name };
  if (ELEMENT_TAG.test(name)) return { name: "element", kind: ELEMENT_KINDS.get(name) ?? name };
  if (name === "column") return { name, kind: "single" };
  if (name === "columnGroup") return { name: "column", kind: "group" };
  return { name: TAG_NAMES.get(name) ?? name };
}

function renamedAttributes(tag: XmlElement): AttributeValues {
  const renamed: AttributeValues = {};
  const implied: AttributeValues = {};
  for (const [name, value] of Object.entries(tag.attributes)) {
    if (/^xmlns(:|$)|:(schemaLocation|noNamespaceSchemaLocation)$/.test(name)) continue;
    if (name === "hAlign" || name === "vAlign") {
      if (tag.name !== "image") implied[`${name[0]}TextAlign`] = value;
      implied[`${name[0]}ImageAlign`] = value;
    } else if (name === "isStretchWithOverflow") {
      if (value === "true") implied.textAdjust = "StretchHeight";
    } else if (name === "isStyledText") implied.markup = value === "true" ? "styled" : "none";
    else if (name === "isSplitAllowed") implied.splitType = value === "false" ? "Prevent" : "Stretch";
    else if (name === "stretchType") renamed[name] = STRETCH_TYPES.get(value) ?? value;
    else if (name === "size" && tag.name === "font") renamed.fontSize = value;
    else {
      const plain = name.replace(/^is([A-Z])/, (_, initial: string) => initial.toLowerCase());
      renamed[ATTRIBUTE_NAMES.get(name) ?? plain] = value;
    }
  }
  return { ...implied, ...renamed };
}

/** Attributes that JRXML 6 still takes for what has since become a tag. The tag wins where both are given. */
function moveOldAttributesToTags(tag: XmlElement & { attributes: AttributeValues }): void {
  const take = (name: string): string | undefined => {
    const value = tag.attributes[name];
    Reflect.deleteProperty(tag.attributes, name);
    return value;
  };
  const lineSpacing = take("lineSpacing");
  if (lineSpacing) addDefaults(tag, "paragraph", { lineSpacing });
  addDefaults(tag, "pen", NAMED_PENS.get(take("pen")) ?? {});
  if (tag.name === "style") {
    const names = Object.keys(tag.attributes).filter((name) => BOX_ATTRIBUTE.test(name));
    const box = addDefaults(tag, "box", Object.fromEntries(names.map((name) => [name, take(name)!])));
    if (box) moveOldAttributesToTags(box);
  }
  if (tag.name !== "box") return;
  for (const side of ["", "top", "left", "bottom", "right"]) {
    const border = side ? `${side}Border` : "border";
    const lineColor = take(`${border}Color`);
    addDefaults(tag, side ? `${side}Pen` : "pen", {
      ...NAMED_PENS.get(take(border)),
      ...(lineColor && { lineColor }),
    });
  }
}

function addDefaults(parent: XmlElement, name: string, defaults: AttributeValues): XmlElement | undefined {
  if (Object.keys(defaults).length === 0) return undefined;
  const index = parent.children.findIndex((child) => child.name === name);
  const given = parent.children[index] ?? { name, attributes: {}, children: [], text: "", line: parent.line };
  const child = { ...given, attributes: { ...defaults, ...given.attributes } };
  parent.children[index < 0 ? parent.children.length : index] = child;
  return child;
}
