// Rewrites a case's template in dialect 6. JasperReports 6 checks the result against its schema.
import { parseXml, type XmlElement } from "../../../src/xml.js";
import { java, tag, type Attributes } from "./markup.js";

const NAMESPACE = "http://jasperreports.sourceforge.net/jasperreports";
const schemaOf = (prefix: string, path: string, file: string) => ({
  [prefix]: NAMESPACE + path,
  "xsi:schemaLocation": `${NAMESPACE}${path} http://jasperreports.sourceforge.net/xsd/${file}.xsd`,
});

const names = (list: string) => list.split(/\s+/);
const ONE_BAND = names(
  "background title pageHeader columnHeader columnFooter pageFooter lastPageFooter summary noData",
);
const DATASET_ORDER = "parameter query field sortField variable filterExpression group";
const SECTION_ORDER =
  "background title pageHeader columnHeader detail columnFooter pageFooter lastPageFooter summary noData";
const CELL_ORDER = "tableHeader tableFooter groupHeader groupFooter columnHeader columnFooter detailCell";
/** The schema wants children in these orders. */
const ORDERS: Record<string, string[]> = {
  jasperReport: names(`property style dataset ${DATASET_ORDER} ${SECTION_ORDER}`),
  dataset: names(DATASET_ORDER),
  band: names("printWhenExpression element returnValue"),
  column: names(`printWhenExpression ${CELL_ORDER} column`),
  component: names(
    "datasetRun column tableHeader tableFooter groupHeader groupFooter columnHeader columnFooter detail noData " +
      "parametersMapExpression parameter returnValue expression contents",
  ),
  datasetRun: names("parametersMapExpression parameter dataSourceExpression returnValue"),
  element: names(
    "parametersMapExpression parameter dataSourceExpression returnValue text expression anchorNameExpression",
  ),
};
const FLAGS = names(
  `default bold italic blankWhenNull removeLineWhenBlank printRepeatedValues printInFirstWholeBand
  printWhenDetailOverflows startNewPage startNewColumn resetPageNumber reprintHeaderOnEachPage
  reprintHeaderOnEachColumn titleNewPage summaryNewPage summaryWithPageHeaderAndFooter floatColumnFooter ignorePagination`,
);
const PLACEMENT = names(
  `key x y width height style mode forecolor backcolor positionType stretchType isRemoveLineWhenBlank
  isPrintRepeatedValues isPrintInFirstWholeBand isPrintWhenDetailOverflows printWhenGroupChanges`,
);

function ordered({ name, children }: XmlElement, order = ORDERS[name] ?? []) {
  return children.toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
}

function attributesOf({ attributes }: XmlElement): Attributes {
  const spelled = (name: string) =>
    FLAGS.includes(name) ? `is${name[0].toUpperCase()}${name.slice(1)}` : name;
  const kept = Object.entries(attributes).filter(([name]) => name !== "kind");
  return Object.fromEntries(kept.map(([name, value]) => [spelled(name), value]));
}

function rewriteElement(element: XmlElement): string {
  const { kind } = element.attributes;
  if (kind === "elementGroup") return tag(kind, {}, ...element.children.map(rewriteElement));
  const { fontName, fontSize, isBold, hTextAlign, vTextAlign, markup, rotation, ...rest } =
    attributesOf(element);
  const attributes = (isPlacement: boolean) =>
    Object.fromEntries(Object.entries(rest).filter(([name]) => PLACEMENT.includes(name) === isPlacement));
  const left = ordered(element);
  const take = (...wanted: string[]) =>
    wanted
      .flatMap((name) => left.filter((child) => child.name === name))
      .map((child) => {
        left.splice(left.indexOf(child), 1);
        return rewrite(child, kind);
      });
  const head = [
    tag("reportElement", attributes(true), ...take("property", "printWhenExpression")),
    ...take("box"),
  ];
  if (kind === "textField" || kind === "staticText") {
    const layout = { textAlignment: hTextAlign, verticalAlignment: vTextAlign, markup, rotation };
    head.push(
      tag("textElement", layout, tag("font", { fontName, size: fontSize, isBold }), ...take("paragraph")),
    );
  }
  const name = kind === "component" ? "componentElement" : kind;
  return tag(name, attributes(false), ...head, ...left.map((child) => rewrite(child, kind)));
}

function rewriteComponent(component: XmlElement) {
  const { kind } = component.attributes;
  const attributes = attributesOf(component);
  if (kind === "subreportPart") {
    const children = ordered(component).map((child) => rewrite(child, "subreport"));
    return tag("p:subreportPart", { ...schemaOf("xmlns:p", "/parts", "parts"), ...attributes }, ...children);
  }
  const own = (child: XmlElement): string => {
    if (/^(datasetRun|printWhenExpression|element|box)$/.test(child.name)) return rewrite(child, kind);
    const name =
      child.attributes.kind === "group" ? "columnGroup" : child.name.replace("contents", "listContents");
    return tag(`jr:${name}`, attributesOf(child), ...ordered(child).map(own));
  };
  const schema = schemaOf("xmlns:jr", "/components", "components");
  return tag(`jr:${kind}`, { ...schema, ...attributes }, ...ordered(component).map(own));
}

function rewrite(node: XmlElement, parent: string): string {
  const { name } = node;
  if (name === "element") return rewriteElement(node);
  if (name === "component") return rewriteComponent(node);
  if (name === "expression") return java(`${parent}Expression`, node.text);
  if (node.text.trim()) return java(name, node.text);
  const isArgument = name === "parameter" && (parent === "subreport" || parent === "datasetRun");
  const renamed = isArgument
    ? `${parent.replace("Run", "")}Parameter`
    : name.replace(/^dataset$/, "subDataset");
  const attributes = attributesOf(node);
  const children = ordered(node).map((child) => rewrite(child, renamed));
  if (name === "conditionalStyle")
    return tag(name, {}, children[0], tag("style", attributes, ...children.slice(1)));
  const holdsParts = node.children.some((child) => child.name === "part");
  if (ONE_BAND.includes(name) && !holdsParts) return tag(name, {}, tag("band", attributes, ...children));
  if (name !== "jasperReport") return tag(renamed, attributes, ...children);
  const schema = {
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    ...schemaOf("xmlns", "", "jasperreport"),
  };
  return tag(name, { ...schema, ...attributes }, ...children);
}

export const asDialect6 = (template: string) =>
  rewrite(parseXml(template, { origin: "app", place: "case" }), "");
