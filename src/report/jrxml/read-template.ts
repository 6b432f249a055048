import { appError } from "../../print-error.js";
import type { Warnings } from "../../warnings.js";
import { childNamed, childrenNamed, parseXml, type XmlElement } from "../../xml.js";
import { Attributes, unsupported } from "./attributes.js";
import { asDialect7, isDialect6 } from "./dialect6.js";
import { readElements } from "./read-elements.js";
import { expressionIn, placeOf, propertiesOf, type Source } from "./source.js";
import { sidesFrom } from "./read-styles.js";
import { BUILT_IN_PARAMETERS, BUILT_IN_VARIABLES, SECTIONS } from "./template.js";
import type { Band, Section, Template, Variable } from "./template.js";

/** Tags that are read below, or that matter only to something that is refused where it stands. */
const KNOWN_TAGS = new Set<string>([
  ...SECTIONS,
  "parameter",
  "field",
  "variable",
  "style",
  "property",
  "propertyExpression",
  "import",
  "dataset",
]);

/** Reads JRXML 6 or 7. What cannot be printed is an error here, with its line, and never skipped. */
export function readTemplate(text: string, file: string, warnings: Warnings): Template {
  const document = parseXml(text, { origin: "app", place: file });
  if (document.name !== "jasperReport") {
    throw appError(
      `${file}:${document.line}`,
      `the root is <${document.name}>`,
      "Give a JRXML file, whose root is <jasperReport>",
    );
  }
  const root = isDialect6(document) ? asDialect7(document) : document;
  const namesOf = (tagName: string, builtIn: readonly string[] = []): Set<string> =>
    new Set([...builtIn, ...childrenNamed(root, tagName).map(({ attributes }) => attributes.name ?? "")]);
  const declarations = {
    P: namesOf("parameter", BUILT_IN_PARAMETERS),
    F: namesOf("field"),
    V: namesOf("variable", BUILT_IN_VARIABLES),
  };
  const source: Source = { file, root, declarations, warnings };
  const report = new Attributes(file, [root]);
  refuseUnsupported(report, source);
  const [pageWidthPt, pageHeightPt] = [report.size("pageWidth") ?? 595, report.size("pageHeight") ?? 842];
  if (!(pageWidthPt >= 1 && pageHeightPt >= 1))
    throw appError(placeOf(source, root), "the page has no size", "Give pageWidth and pageHeight in points");

  return {
    name: report.text("name") ?? "",
    properties: propertiesOf(root),
    file,
    pageWidthPt,
    pageHeightPt,
    marginPt: sidesFrom(
      (side) => report.size(`${side}Margin`) ?? (side === "top" || side === "bottom" ? 30 : 20),
    ),
    parameters: childrenNamed(root, "parameter").map((tag) => ({
      name: tag.attributes.name ?? "",
      className: tag.attributes.class ?? "java.lang.String",
      place: placeOf(source, tag),
      defaultValue: expressionIn(tag, "defaultValueExpression", source),
    })),
    fields: childrenNamed(root, "field").map((tag) => ({
      name: tag.attributes.name ?? "",
      className: tag.attributes.class ?? "java.lang.String",
      place: placeOf(source, tag),
      description: childNamed(tag, "description")?.text.trim(),
      properties: propertiesOf(tag),
    })),
    variables: childrenNamed(root, "variable").map((tag) => readVariable(tag, source)),
    sections: Object.fromEntries(
      SECTIONS.map((name) => [name, readSection(childNamed(root, name), source)]),
    ) as Record<Section, Band[]>,
    whenNoData: report.choice("whenNoDataType", [
      "NoPages",
      "BlankPage",
      "AllSectionsNoDetail",
      "NoDataSection",
    ]),
    titleHasOwnPage: report.flag("titleNewPage"),
    summaryHasOwnPage: report.flag("summaryNewPage"),
    summaryHasHeaderAndFooter: report.flag("summaryWithPageHeaderAndFooter"),
    columnFooterFloats: report.flag("floatColumnFooter"),
    ignoresPagination: report.flag("ignorePagination"),
  };
}

function refuseUnsupported(report: Attributes, source: Source): void {
  const place = placeOf(source, source.root);
  const language = report.text("language") ?? "java";
  if (language !== "java") source.warnings.add(place, `expressions in ${language} are read as Java`);
  if (report.text("scriptletClass")) source.warnings.add(place, "the scriptlet is not run");
  if (report.text("sectionType") === "Part") throw unsupported(place, "a report made of parts");
  if ((report.size("columnCount") ?? 1) > 1) throw unsupported(place, "more than one column");
  for (const tag of source.root.children) {
    const isEmptyQuery = tag.name === "query" && !tag.text.trim();
    if (!KNOWN_TAGS.has(tag.name) && !isEmptyQuery) throw unsupported(placeOf(source, tag), `<${tag.name}>`);
  }
}

function readVariable(tag: XmlElement, source: Source): Variable {
  const { name = "", calculation = "Nothing", resetType = "Report" } = tag.attributes;
  if (calculation !== "Nothing") throw unsupported(placeOf(source, tag), `the calculation ${calculation}`);
  if (resetType !== "Report") throw unsupported(placeOf(source, tag), `the reset type ${resetType}`);
  return {
    name,
    value: expressionIn(tag, "expression", source),
    initialValue: expressionIn(tag, "initialValueExpression", source),
  };
}

/** In JRXML 7, a section that can have only one band is that band. */
function readSection(section: XmlElement | undefined, source: Source): Band[] {
  if (!section) return [];
  const bands = childrenNamed(section, "band");
  return (bands.length > 0 ? bands : [section]).map((band) => ({
    place: placeOf(source, band),
    heightPt: new Attributes(source.file, [band]).size("height") ?? 0,
    printWhen: expressionIn(band, "printWhenExpression", source),
    elements: readElements(band, source),
  }));
}
