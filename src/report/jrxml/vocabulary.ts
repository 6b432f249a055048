// The tags and attributes that the readers take in, or that do not change a print. JasperReports refuses any other;
// passing over one in silence would hide a misspelling.
import { raise } from "../../faults.js";
import type { Warnings } from "../../warnings.js";
import type { XmlElement } from "../../xml.js";
import { unsupported } from "./attributes.js";
import { SECTIONS } from "./template.js";

interface Role {
  readonly attributes: string;
  /** Each is `name`, or `name:role` if its role has another name. With a `*` it may occur more than once. */
  readonly tags?: string;
  /** Another tag may be something to print, and so is an error. */
  readonly holdsContent?: true;
}

const LOOK = `style mode forecolor backcolor fill radius scaleImage hImageAlign vImageAlign hTextAlign vTextAlign
  rotation markup pattern blankWhenNull fontName fontSize bold italic underline strikeThrough pdfFontName pdfEncoding
  pdfEmbedded`;
const ELEMENT = `${LOOK} kind uuid key x y width height positionType stretchType removeLineWhenBlank
  printRepeatedValues printInFirstWholeBand printWhenDetailOverflows printWhenGroupChanges textAdjust evaluationTime
  evaluationGroup linkType linkTarget bookmarkLevel onErrorType lazy usingCache direction overflowType runToBottom
  borderSplitType type`;
const DATASET = "name uuid scriptletClass resourceBundle whenResourceMissingType";

const PROPERTY_TAGS = "property* propertyExpression*";
const LOOK_TAGS = "box pen paragraph";
const ELEMENT_TAGS = `${PROPERTY_TAGS} ${LOOK_TAGS} printWhenExpression styleExpression`;
const BAND_TAGS = `${PROPERTY_TAGS} element* printWhenExpression returnValue*`;
const CALL_TAGS =
  "parameter:argument* parametersMapExpression dataSourceExpression connectionExpression returnValue*";
const DATASET_TAGS = `${PROPERTY_TAGS} scriptlet* parameter* query field* sortField* variable* filterExpression group*`;
const TABLE_TAGS = "property* column* groupHeader:tableGroup* groupFooter:tableGroup*";
const TABLE_SECTIONS = ["tableHeader", "columnHeader", "columnFooter", "tableFooter"];
const allAs = (role: string, names: readonly string[]): string =>
  names.map((name) => `${name}:${role}`).join(" ");

/** A tag with no role here is not looked into. */
const ROLES: Readonly<Record<string, Role>> = {
  jasperReport: {
    attributes: `${DATASET} language pageWidth pageHeight orientation leftMargin rightMargin topMargin bottomMargin
      columnCount columnWidth columnSpacing columnDirection printOrder sectionType whenNoDataType titleNewPage
      summaryNewPage summaryWithPageHeaderAndFooter floatColumnFooter ignorePagination`,
    tags: `${DATASET_TAGS} import* template* style* dataset* detail:sequence ${allAs("section", SECTIONS)}`,
    holdsContent: true,
  },
  jasperTemplate: { attributes: "", tags: "template* style*" },

  dataset: { attributes: DATASET, tags: DATASET_TAGS, holdsContent: true },
  parameter: {
    attributes: "name class nestedType forPrompting evaluationTime",
    tags: "property* description defaultValueExpression",
  },
  field: { attributes: "name class", tags: `${PROPERTY_TAGS} description` },
  sortField: { attributes: "name order type" },
  variable: {
    attributes:
      "name class calculation resetType resetGroup incrementType incrementGroup incrementerFactoryClass",
    tags: "description expression initialValueExpression",
  },
  group: {
    attributes: `name startNewPage startNewColumn resetPageNumber reprintHeaderOnEachPage reprintHeaderOnEachColumn
      minHeightToStartNewPage minDetailsToStartFromTop footerPosition keepTogether preventOrphanFooter`,
    tags: "expression groupHeader:sequence groupFooter:sequence",
  },

  style: { attributes: `${LOOK} name default`, tags: `${LOOK_TAGS} conditionalStyle*` },
  conditionalStyle: { attributes: `${LOOK} name default`, tags: `${LOOK_TAGS} conditionExpression` },
  box: {
    attributes: "style padding topPadding leftPadding bottomPadding rightPadding",
    tags: `pen ${allAs("pen", ["topPen", "leftPen", "bottomPen", "rightPen"])}`,
  },
  pen: { attributes: "lineWidth lineStyle lineColor" },
  paragraph: {
    attributes: `style lineSpacing lineSpacingSize leftIndent rightIndent firstLineIndent spacingBefore spacingAfter
      tabStopWidth`,
    tags: "tabStop*",
  },
  tabStop: { attributes: "position alignment" },

  section: { attributes: "height splitType", tags: `${BAND_TAGS} band`, holdsContent: true },
  sequence: { attributes: "height splitType", tags: `${BAND_TAGS} band* part*`, holdsContent: true },
  band: { attributes: "height splitType", tags: BAND_TAGS, holdsContent: true },
  part: {
    attributes: "uuid evaluationTime evaluationGroup",
    tags: `${PROPERTY_TAGS} printWhenExpression partNameExpression component`,
  },

  leaf: {
    attributes: ELEMENT,
    tags: `${ELEMENT_TAGS} expression text patternExpression anchorNameExpression bookmarkLevelExpression
      hyperlinkWhenExpression hyperlinkReferenceExpression hyperlinkAnchorExpression hyperlinkPageExpression
      hyperlinkTooltipExpression hyperlinkParameter*`,
    holdsContent: true,
  },
  frame: { attributes: ELEMENT, tags: `${ELEMENT_TAGS} element*`, holdsContent: true },
  subreport: { attributes: ELEMENT, tags: `${ELEMENT_TAGS} ${CALL_TAGS} expression`, holdsContent: true },
  componentHolder: { attributes: ELEMENT, tags: `${ELEMENT_TAGS} component`, holdsContent: true },

  subreportPart: { attributes: "kind usingCache", tags: `${CALL_TAGS} expression` },
  datasetRun: { attributes: "subDataset uuid", tags: `${CALL_TAGS} property*` },
  argument: { attributes: "name", tags: "expression" },
  returnValue: { attributes: "toVariable fromVariable subreportVariable calculation", tags: "expression" },
  list: { attributes: "kind printOrder ignoreWidth", tags: "datasetRun contents:cell", holdsContent: true },
  table: {
    attributes: "kind whenNoDataType endsShortCells",
    tags: `${TABLE_TAGS} datasetRun noData:cell ${allAs("row", [...TABLE_SECTIONS, "detail"])}`,
    holdsContent: true,
  },
  column: {
    attributes: "kind uuid width",
    tags: `${TABLE_TAGS} propertyExpression* printWhenExpression ${allAs("cell", [...TABLE_SECTIONS, "detailCell"])}`,
    holdsContent: true,
  },
  tableGroup: { attributes: "groupName", tags: "row cell", holdsContent: true },
  row: { attributes: "splitType", tags: "printWhenExpression" },
  cell: { attributes: "width height rowSpan style", tags: `${ELEMENT_TAGS} element*`, holdsContent: true },
};

/** The reader refuses an element of another kind, and looks over a barcode itself. */
const ROLES_OF_KINDS = new Map([
  ...["staticText", "textField", "image", "line", "rectangle", "ellipse", "break"].map(
    (kind) => [`element ${kind}`, "leaf"] as const,
  ),
  ["element frame", "frame"],
  ["element elementGroup", "frame"],
  ["element subreport", "subreport"],
  ["element component", "componentHolder"],
  ["component subreportPart", "subreportPart"],
  ["component list", "list"],
  ["component table", "table"],
]);

const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

const VOCABULARIES = new Map(
  Object.entries(ROLES).map(([name, { attributes, tags = "", holdsContent }]) => {
    const children = wordsOf(tags).map((word) => {
      const [tagName = "", role = tagName] = word.replace("*", "").split(":");
      return [tagName, { role, mayRepeat: word.endsWith("*") }] as const;
    });
    return [name, { attributes: new Set(wordsOf(attributes)), tags: new Map(children), holdsContent }];
  }),
);

/** Of a report or a style template, in JRXML 7's words. */
export function checkVocabulary(root: XmlElement, file: string, warnings: Warnings): void {
  const check = (tag: XmlElement, role: string): void => {
    const known = VOCABULARIES.get(ROLES_OF_KINDS.get(`${role} ${tag.attributes.kind}`) ?? role);
    if (!known) return;
    const warnOfUnknown = ({ line }: XmlElement, what: string): void =>
      warnings.add(`${file}:${line}`, `${what} is not known, and has no effect. Check its spelling`);

    for (const name of Object.keys(tag.attributes))
      if (!known.attributes.has(name) && !name.includes(":")) warnOfUnknown(tag, `the attribute ${name}`);

    const seen = new Set<string>();
    for (const child of tag.children) {
      const [entry, place] = [known.tags.get(child.name), `${file}:${child.line}`];
      if (!entry && known.holdsContent) raise(unsupported(place, `<${child.name}>`));
      else if (!entry) warnOfUnknown(child, `<${child.name}>`);
      else if (seen.has(child.name) && !entry.mayRepeat)
        warnings.add(place, `only the first <${child.name}> counts, so this one is left out. Merge the two`);
      else check(child, entry.role);
      seen.add(child.name);
    }
  };
  check(root, root.name);
}
