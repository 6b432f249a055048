// Makes a dynamic table's subreport from a model. It is told only the table's shape: headings and cells reach it
// as the values of fields, so nothing that a request says can become part of a template.
import { appError } from "../../print-error.js";
import { quote, quoteAll } from "../../quoting.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";

export interface TableColumn {
  /** Its position in the request, which numbers its fields: `heading_2`, `col_2` and `image_2`. */
  readonly position: number;
  readonly hasPictures: boolean;
}

export interface ColumnStyles {
  readonly first: string;
  readonly middle: string;
  readonly last: string;
}

export interface TableShape {
  readonly columns: readonly TableColumn[];
  readonly widthPt: number;
  readonly headerStyles: ColumnStyles;
  readonly detailStyles: ColumnStyles;
}

/** Less would not hold two letters. More columns than fit go on in further lines of the same row. */
const NARROWEST_COLUMN_PT = 18;

export function columnGrid(widthPt: number, columnCount: number): { perLine: number; columnWidthPt: number } {
  const mostPerLine = Math.max(1, Math.floor(widthPt / NARROWEST_COLUMN_PT));
  const perLine = Math.ceil(columnCount / Math.ceil(columnCount / mostPerLine)) || 1;
  return { perLine, columnWidthPt: Math.floor(widthPt / perLine) };
}

/** The model's column header and first detail band get a cell for each column. Its other bands stay. */
export function tableTemplate(model: XmlElement, file: string, shape: TableShape): XmlElement {
  const { columns, widthPt, headerStyles, detailStyles } = shape;
  checkStyles(model, file, shape);
  const header = childNamed(model, "columnHeader");
  const headerBand = modelBand(childNamed(header, "band") ?? header, "columnHeader", file);
  const detailBand = modelBand(childNamed(childNamed(model, "detail"), "band"), "detail", file);
  const replacements = new Map([
    [headerBand, withCells(headerBand, shape, headerStyles, ({ position }) => [text(`heading_${position}`)])],
    [detailBand, withCells(detailBand, shape, detailStyles, detailCell)],
  ]);
  const replaced = (element: XmlElement): XmlElement =>
    replacements.get(element) ?? { ...element, children: element.children.map(replaced) };

  const fields = columns.flatMap(({ position }) => [
    tag("field", { name: `heading_${position}`, class: "java.lang.String" }),
    tag("field", { name: `col_${position}`, class: "java.lang.Object" }),
    tag("field", { name: `image_${position}`, class: "java.awt.Image" }),
  ]);
  const { pageWidth, columnWidth, leftMargin = 20, rightMargin = 20 } = model.attributes;
  const keepsWidth = Number(pageWidth) === widthPt && columnWidth !== undefined;
  const widths = {
    pageWidth: String(widthPt),
    columnWidth: keepsWidth ? columnWidth : String(widthPt - Number(leftMargin) - Number(rightMargin)),
  };
  return {
    ...model,
    attributes: { ...model.attributes, ...widths },
    children: [...fields, ...model.children.filter(({ name }) => name !== "field").map(replaced)],
  };
}

function checkStyles(model: XmlElement, file: string, { headerStyles, detailStyles }: TableShape): void {
  // A style may also come from a style template, which the template's reader looks into.
  if (childNamed(model, "template")) return;
  const known = childrenNamed(model, "style").map(({ attributes }) => attributes.name ?? "");
  const wanted = [headerStyles, detailStyles].flatMap(({ first, middle, last }) => [first, middle, last]);
  const missing = wanted.find((name) => !known.includes(name));
  if (missing === undefined) return;
  const fix =
    known.length > 0 ? `Define it, or have !prepareTable name one of ${quoteAll(known)}` : "Define it";
  throw appError(file, `the table's model has no style ${quote(missing)}`, fix);
}

function modelBand(band: XmlElement | undefined, section: string, file: string): XmlElement {
  if (band && childNamed(band, "element")) return band;
  throw appError(
    file,
    `the table's model has no ${section} band with an element`,
    "Add one: the band gives the height of the cells, and its first element their position",
  );
}

function withCells(
  band: XmlElement,
  { columns, widthPt }: TableShape,
  styles: ColumnStyles,
  cellOf: (column: TableColumn) => XmlElement[],
): XmlElement {
  const { x = 0, y = 0 } = childNamed(band, "element")!.attributes;
  const heightPt = Number(band.attributes.height ?? 0);
  const { perLine, columnWidthPt } = columnGrid(widthPt, columns.length);
  const lines: XmlElement[] = [];
  for (const [index, column] of columns.entries()) {
    const line = Math.floor(index / perLine);
    const placement = {
      x: String(Number(x) + (index % perLine) * columnWidthPt),
      y: String(Number(y) + line * heightPt),
      width: String(columnWidthPt),
      height: String(heightPt),
      style: index === 0 ? styles.first : index === columns.length - 1 ? styles.last : styles.middle,
      positionType: "Float",
      stretchType: "ElementGroupHeight",
    };
    (lines[line] ??= tag("element", { kind: "elementGroup" })).children.push(
      ...cellOf(column).map((cell) => ({ ...cell, attributes: { ...cell.attributes, ...placement } })),
    );
  }
  return {
    ...band,
    attributes: { ...band.attributes, height: String(heightPt * Math.max(1, lines.length)) },
    children: [...band.children.filter(({ name }) => name !== "element"), ...lines],
  };
}

function detailCell({ position, hasPictures }: TableColumn): XmlElement[] {
  if (!hasPictures) return [text(`col_${position}`)];
  const when = (test: string): XmlElement => tag("printWhenExpression", {}, `$F{image_${position}} ${test}`);
  const picture = tag("element", { kind: "image", scaleImage: "RetainShape", hImageAlign: "Left" });
  picture.children.push(when("!= null"), tag("expression", {}, `$F{image_${position}}`));
  return [text(`col_${position}`, when("== null")), picture];
}

function text(field: string, ...more: XmlElement[]): XmlElement {
  const element = tag("element", { kind: "textField", hTextAlign: "Left", textAdjust: "StretchHeight" });
  element.children.push(...more, tag("expression", {}, `$F{${field}}`));
  return element;
}

function tag(name: string, attributes: Record<string, string>, text = ""): XmlElement {
  return { name, attributes, children: [], text, line: 1 };
}
