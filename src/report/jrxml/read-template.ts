import { appError } from "../../print-error.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";
import { Attributes } from "./attributes.js";
import { readPart, readReturnTarget } from "./read-calls.js";
import { declarationsOf, readDataset } from "./read-dataset.js";
import { readElements } from "./read-elements.js";
import { sidesFrom } from "./read-styles.js";
import { expressionIn, placeOf, type Source } from "./source.js";
import { SECTIONS, type Band, type Columns, type Group, type Sequence, type Template } from "./template.js";

/** Of a file's root, or of the one that stands for a list or a table. */
export function readReport(root: XmlElement, within: Omit<Source, "root" | "declarations">): Template {
  const source: Source = { ...within, root, declarations: declarationsOf(root) };
  const { file } = source;
  const report = new Attributes(file, [root]);
  warnOfForeignCode(report, source);
  const [pageWidthPt, pageHeightPt] = [report.size("pageWidth") ?? 595, report.size("pageHeight") ?? 842];
  if (!(pageWidthPt >= 1 && pageHeightPt >= 1))
    throw appError(placeOf(source, root), "the page has no size", "Give pageWidth and pageHeight in points");

  return {
    ...readDataset(source),
    name: report.text("name") ?? "",
    file,
    pageWidthPt,
    pageHeightPt,
    marginPt: sidesFrom(
      (side) => report.size(`${side}Margin`) ?? (side === "top" || side === "bottom" ? 30 : 20),
    ),
    columns: readColumns(report),
    isMadeOfParts: isMadeOfParts(source),
    sections: Object.fromEntries(SECTIONS.map((name) => [name, readSection(childNamed(root, name), source)])),
    detail: readSequence(childNamed(root, "detail"), source),
    groups: childrenNamed(root, "group").map((tag) => readGroup(tag, source)),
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

function isMadeOfParts({ file, root }: Source): boolean {
  return new Attributes(file, [root]).choice("sectionType", ["Band", "Part"]) === "Part";
}

function warnOfForeignCode(report: Attributes, source: Source): void {
  const place = placeOf(source, source.root);
  const language = report.text("language") ?? "java";
  if (language !== "java") source.warnings.add(place, `expressions in ${language} are read as Java`);
  if (report.text("scriptletClass") || childNamed(source.root, "scriptlet"))
    source.warnings.add(place, "the scriptlet is not run");
}

function readColumns(report: Attributes): Columns {
  return {
    count: Math.max(1, Math.trunc(report.size("columnCount") ?? 1)),
    widthPt: report.size("columnWidth") ?? 555,
    spacingPt: report.size("columnSpacing") ?? 0,
    order: report.choice("printOrder", ["Vertical", "Horizontal"]) === "Vertical" ? "down" : "across",
    runsRightToLeft: report.choice("columnDirection", ["LTR", "RTL"]) === "RTL",
  };
}

function readGroup(tag: XmlElement, source: Source): Group {
  const own = new Attributes(source.file, [tag]);
  const name = own.text("name") ?? "";
  const resetsPageNumber = own.flag("resetPageNumber");
  const unitOf = (onPage: boolean, onColumn: boolean): Group["startsOn"] =>
    onPage ? "page" : onColumn ? "column" : undefined;
  const reprintsOnColumn = own.flag("reprintHeaderOnEachColumn");
  return {
    name,
    period: `Group ${name}`,
    key: expressionIn(tag, "expression", source),
    header: readSequence(childNamed(tag, "groupHeader"), source),
    footer: readSequence(childNamed(tag, "groupFooter"), source),
    startsOn: unitOf(resetsPageNumber || own.flag("startNewPage"), own.flag("startNewColumn")),
    resetsPageNumber,
    reprintsHeaderOn: unitOf(own.flag("reprintHeaderOnEachPage") && !reprintsOnColumn, reprintsOnColumn),
    leastRoomPt: own.size("minHeightToStartNewPage") ?? 0,
    leastDetails: own.size("minDetailsToStartFromTop") ?? 0,
    keepsTogether: own.flag("keepTogether"),
    preventsOrphanFooter: own.flag("preventOrphanFooter"),
    footerPosition: own.choice("footerPosition", [
      "Normal",
      "StackAtBottom",
      "ForceAtBottom",
      "CollateAtBottom",
    ]),
  };
}

function readSequence(section: XmlElement | undefined, source: Source): Sequence {
  const [wanted, other] = isMadeOfParts(source) ? ["part", "band"] : ["band", "part"];
  const stray = childNamed(section, other);
  if (stray)
    throw appError(
      placeOf(source, stray),
      `a ${other} stands in a report of ${wanted}s`,
      "Correct the report's sectionType",
    );
  return {
    bands: (holdsElements(section, source) ? [section] : childrenNamed(section, "band")).map((band) =>
      readBand(band, source),
    ),
    parts: childrenNamed(section, "part").map((part) => readPart(part, source)),
  };
}

/** In JRXML 7, a section that can have only one band is that band. */
function readSection(section: XmlElement | undefined, source: Source): Band | undefined {
  if (!section) return undefined;
  const band = readBand(
    holdsElements(section, source) ? section : (childNamed(section, "band") ?? section),
    source,
  );
  if (band.elements.length > 0 && isMadeOfParts(source))
    source.warnings.add(band.place, "a report of parts does not print this band. Move it into a part");
  return band;
}

function holdsElements(section: XmlElement | undefined, source: Source): section is XmlElement {
  const element = childNamed(section, "element");
  if (element && childNamed(section, "band"))
    throw appError(placeOf(source, element), "the element stands beside a band", "Move it into the band");
  return element !== undefined;
}

function readBand(tag: XmlElement, source: Source): Band {
  const own = new Attributes(source.file, [tag]);
  const heightPt = own.size("height") ?? 0;
  const elements = readElements(tag, source);
  const splitType = own.choice("splitType", ["Stretch", "Prevent", "Immediate"]);
  return {
    place: placeOf(source, tag),
    heightPt,
    breakHeightPt:
      splitType === "Immediate"
        ? elements.reduce((least, element) => Math.min(least, element.yPt + element.heightPt), heightPt)
        : heightPt,
    preventsSplit: splitType === "Prevent",
    printWhen: expressionIn(tag, "printWhenExpression", source),
    elements,
    returnValues: childrenNamed(tag, "returnValue").map((returned) => ({
      ...readReturnTarget(returned, source),
      value: expressionIn(returned, "expression", source),
    })),
  };
}
