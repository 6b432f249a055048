// A table is a subreport in other words: its rows are bands, and its cells are frames that stretch together.
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";
import { Attributes } from "./attributes.js";
import { datasetOf, NO_MARGINS, sharedTags } from "./dataset-run.js";
import { placeOf, type Source } from "./source.js";

interface Column {
  readonly tag: XmlElement;
  readonly xPt: number;
  /** Without the columns in it that are hidden. */
  readonly widthPt: number;
  readonly declaredWidthPt: number;
  readonly columns: readonly Column[];
}

/** A kind of row, such as the header of one group. */
interface Row {
  /** Has the row's splitType and condition. */
  readonly tag: XmlElement | undefined;
  readonly cellOf: (column: XmlElement) => XmlElement | undefined;
  /** The cell of a column group is then below those of its columns. */
  readonly isFooter: boolean;
}

interface PlacedCell {
  readonly tag: XmlElement;
  readonly column: Column;
  /** From the row's top; in a footer, from its bottom. */
  readonly offsetPt: number;
  readonly heightPt: number;
  /** The cells that end in one tier stretch together. Tiers count from the same side as the offset. */
  readonly lastTier: number;
}

const SECTIONS_OF_ROWS = {
  tableHeader: "title",
  columnHeader: "columnHeader",
  columnFooter: "pageFooter",
  tableFooter: "summary",
};
const WHEN_NO_DATA = {
  Blank: "NoPages",
  AllSectionsNoDetail: "AllSectionsNoDetail",
  NoDataCell: "NoDataSection",
};
/** A subreport's pages are as high as the room that it is given, whatever it declares. */
const PAGE_HEIGHT_PT = 1_000_000;

/** The columns that have a printWhenExpression, which is of the report around the table and not of its dataset. */
export function conditionalColumns(tag: XmlElement): XmlElement[] {
  return childrenNamed(childNamed(tag, "component") ?? tag, "column").flatMap((column) => [
    ...(childNamed(column, "printWhenExpression")?.text.trim() ? [column] : []),
    ...conditionalColumns(column),
  ]);
}

/**
 * The root of a report that prints what the table prints, once it is given the data and the parameters of the table's
 * datasetRun. `tag` is the element that holds the component. Columns close up over those in `hidden`.
 */
export function tableAsReport(
  tag: XmlElement,
  source: Source,
  hidden: readonly XmlElement[] = [],
): XmlElement {
  const table = childNamed(tag, "component")!;

  const dataset = datasetOf(table, source);
  checkGroupNames(table, childrenNamed(dataset, "group"), source);
  const columns = placeColumns(table, 0, hidden, source);
  const widthPt = Math.max(1, totalWidthPt(columns), sizeOf(tag, "width", source));
  const bandOf = (name: string, row: Row): XmlElement[] => rowAsBand(name, row, columns, table, source);

  const sections = Object.entries(SECTIONS_OF_ROWS).flatMap(([name, section]) =>
    bandOf(section, {
      tag: childNamed(table, name),
      cellOf: (column) => childNamed(column, name),
      isFooter: name.endsWith("Footer"),
    }),
  );
  const detail = bandOf("band", {
    tag: childNamed(table, "detail"),
    cellOf: (column) => childNamed(column, "detailCell"),
    isFooter: false,
  });
  const withRows = (group: XmlElement): XmlElement => {
    const bands = ["groupHeader", "groupFooter"].map((name) => {
      const ofGroup = (parent: XmlElement): XmlElement | undefined =>
        childrenNamed(parent, name).find(({ attributes }) => attributes.groupName === group.attributes.name);
      const row = {
        tag: childNamed(ofGroup(table), "row"),
        cellOf: (column: XmlElement) => childNamed(ofGroup(column), "cell"),
        isFooter: name === "groupFooter",
      };
      return made(table, name, {}, bandOf("band", row));
    });
    return { ...group, children: [...group.children, ...bands] };
  };

  const whenNoData = new Attributes(source.file, [table]).choice("whenNoDataType", [
    "Blank",
    "AllSectionsNoDetail",
    "NoDataCell",
  ]);
  const attributes = {
    ...dataset.attributes,
    ...{ pageWidth: widthPt, columnWidth: widthPt, pageHeight: PAGE_HEIGHT_PT },
    ...NO_MARGINS,
    whenNoDataType: WHEN_NO_DATA[whenNoData],
  };
  return made(table, "jasperReport", attributes, [
    ...sharedTags(source),
    ...lastColumnFooter(sections, widthPt),
    ...dataset.children.map((child) => (child.name === "group" ? withRows(child) : child)),
    ...sections,
    made(table, "detail", {}, detail),
    ...noDataBand(table, widthPt, source),
  ]);
}

/**
 * A page footer follows the summary, but a table's last column footer comes before its table footer. So that one is
 * the footer of a group around all rows, and is left out of a page that has no rows.
 */
function lastColumnFooter(sections: readonly XmlElement[], widthPt: number): XmlElement[] {
  const footer = sections.find(({ name }) => name === "pageFooter");
  if (!footer || !sections.some(({ name }) => name === "summary")) return [];
  const { height = 0, splitType = "" } = footer.attributes;
  const hasRows = { ...made(footer, "printWhenExpression", {}, []), text: "$V{PAGE_COUNT} > 0" };
  const placement = { kind: "frame", x: 0, y: 0, width: widthPt, height, removeLineWhenBlank: "true" };
  const frame = made(footer, "element", placement, [hasRows, ...childrenNamed(footer, "element")]);
  const band = made(footer, "band", { height, splitType }, [
    ...childrenNamed(footer, "printWhenExpression"),
    frame,
  ]);
  return [
    made(footer, "group", { name: "the whole table" }, [made(footer, "groupFooter", {}, [band])]),
    made(footer, "lastPageFooter", { height: 0 }, []),
  ];
}

function checkGroupNames(parent: XmlElement, groups: readonly XmlElement[], source: Source): void {
  for (const child of parent.children) {
    const { groupName = "" } = child.attributes;
    if (child.name === "column") checkGroupNames(child, groups, source);
    else if (
      child.name.startsWith("group") &&
      !groups.some(({ attributes }) => attributes.name === groupName)
    ) {
      const problem = `the table's dataset has no group ${quote(groupName)}`;
      throw appError(
        placeOf(source, child),
        problem,
        "Declare the group in the dataset, or correct groupName",
      );
    }
  }
}

function placeColumns(
  parent: XmlElement,
  leftPt: number,
  hidden: readonly XmlElement[],
  source: Source,
): Column[] {
  const placed: Column[] = [];
  for (const tag of childrenNamed(parent, "column")) {
    const xPt = leftPt + totalWidthPt(placed);
    const columns = placeColumns(tag, xPt, hidden, source);
    const isGroup = childNamed(tag, "column") !== undefined;
    if (hidden.includes(tag) || (isGroup && columns.length === 0)) continue;
    const declaredWidthPt = sizeOf(tag, "width", source);
    placed.push({
      tag,
      xPt,
      columns,
      declaredWidthPt,
      widthPt: isGroup ? totalWidthPt(columns) : declaredWidthPt,
    });
  }
  return placed;
}

function totalWidthPt(columns: readonly Column[]): number {
  return columns.reduce((sum, { widthPt }) => sum + widthPt, 0);
}

/** In painting order, which is from the top down. */
function placeCells(
  row: Row,
  columns: readonly Column[],
  offsetPt: number,
  tier: number,
  source: Source,
): PlacedCell[] {
  return columns.flatMap((column) => {
    const tag = row.cellOf(column.tag);
    if (!tag) return placeCells(row, column.columns, offsetPt, tier, source);
    const heightPt = sizeOf(tag, "height", source);
    const nextTier = tier + (sizeOf(tag, "rowSpan", source) || 1);
    const cell = { tag, column, offsetPt, heightPt, lastTier: nextTier - 1 };
    const inner = placeCells(row, column.columns, offsetPt + heightPt, nextTier, source);
    return row.isFooter ? [...inner, cell] : [cell, ...inner];
  });
}

function rowAsBand(
  name: string,
  row: Row,
  columns: readonly Column[],
  table: XmlElement,
  source: Source,
): XmlElement[] {
  const cells = placeCells(row, columns, 0, 0, source);
  if (!cells[0]) return [];
  const height = Math.max(...cells.map(({ offsetPt, heightPt }) => offsetPt + heightPt));
  const tiers = [...new Set(cells.map(({ lastTier }) => lastTier))].sort((a, b) =>
    row.isFooter ? b - a : a - b,
  );
  const origin = row.tag ?? cells[0].tag;
  const followsSplitRow = String(table.attributes.endsShortCells !== "true");
  const elementGroups = tiers.map((tier) => {
    const elements = cells
      .filter(({ lastTier }) => lastTier === tier)
      .map(({ tag, column, offsetPt, heightPt }) =>
        cellAsElement(tag, column, row.isFooter ? height - offsetPt - heightPt : offsetPt, source),
      )
      .map((cell) => made(cell, cell.name, { ...cell.attributes, followsSplitRow }, cell.children));
    return made(origin, "element", { kind: "elementGroup" }, elements);
  });
  const splitType = row.tag?.attributes.splitType ?? "Prevent";
  const condition = childrenNamed(row.tag, "printWhenExpression");
  return [made(origin, name, { height, splitType }, [...condition, ...elementGroups])];
}

function noDataBand(table: XmlElement, widthPt: number, source: Source): XmlElement[] {
  return childrenNamed(table, "noData").map((tag) => {
    const element = cellAsElement(tag, { xPt: 0, widthPt, declaredWidthPt: widthPt }, 0, source);
    return made(tag, "noData", { height: sizeOf(tag, "height", source) }, [element]);
  });
}

function cellAsElement(
  cell: XmlElement,
  { xPt, widthPt, declaredWidthPt }: Pick<Column, "xPt" | "widthPt" | "declaredWidthPt">,
  yPt: number,
  source: Source,
): XmlElement {
  const heightPt = sizeOf(cell, "height", source);
  const placement = {
    ...{ x: xPt, y: yPt, width: widthPt, height: heightPt },
    ...{ positionType: "Float", stretchType: "ElementGroupBottom" },
  };
  const { style } = cell.attributes;
  const [only, ...others] = cell.children.filter(({ name }) => name !== "property");
  // An element that is the whole cell needs no frame, and is itself stretched to the row's height.
  const isWholeCell =
    style === undefined &&
    others.length === 0 &&
    only?.name === "element" &&
    [0, 0, declaredWidthPt, heightPt].every(
      (wanted, index) => Number(only.attributes[["x", "y", "width", "height"][index]!] ?? 0) === wanted,
    );
  if (isWholeCell) return made(only, "element", { ...only.attributes, ...placement }, only.children);
  const share = declaredWidthPt > 0 ? widthPt / declaredWidthPt : 1;
  const children = share === 1 ? cell.children : cell.children.map((child) => narrowed(child, share, source));
  return made(cell, "element", { kind: "frame", ...placement, ...(style && { style }) }, children);
}

/** For the cell of a column group that has lost columns. */
function narrowed(tag: XmlElement, share: number, source: Source): XmlElement {
  if (tag.name !== "element") return tag;
  const children = tag.children.map((child) => narrowed(child, share, source));
  if (tag.attributes.kind === "elementGroup") return { ...tag, children };
  const scaled = (name: string): number =>
    Math.round((new Attributes(source.file, [tag]).number(name) ?? 0) * share);
  return made(tag, tag.name, { ...tag.attributes, x: scaled("x"), width: scaled("width") }, children);
}

function sizeOf(tag: XmlElement, name: string, source: Source): number {
  return new Attributes(source.file, [tag]).size(name) ?? 0;
}

/** Errors in it are reported at the line of `origin`. */
function made(
  origin: XmlElement,
  name: string,
  values: Readonly<Record<string, string | number>>,
  children: XmlElement[],
): XmlElement {
  const attributes = Object.fromEntries(Object.entries(values).map(([key, value]) => [key, String(value)]));
  return { name, attributes, children, text: "", line: origin.line };
}
