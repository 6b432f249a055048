// The one worksheet, on which the pages follow one another.
import type { PrintedPage } from "../../../drawing/printed.js";
import { requestError } from "../../../print-error.js";
import type { Printout } from "../../printout.js";
import type { Cell, Row } from "../layout/grid.js";
import type { TextPiece } from "../layout/pieces.js";
import { startTag, tag } from "../markup.js";
import { Relationships, RELATIONSHIPS } from "../ooxml-package.js";
import type { Targets } from "../targets.js";
import { Cells } from "./cells.js";
import { pageSetupXml } from "./page-setup.js";
import type { SheetDrawing, SheetPosition } from "./sheet-drawing.js";
import { addressOf, indexAt, SheetLayout } from "./sheet-layout.js";
import { DIGIT_WIDTH_PT, SPREADSHEETML, type Styles } from "./styles.js";

/** Excel's limits. */
const MOST_ROWS = 1_048_576;
const MOST_BREAKS = 1023;
const MOST_LINKS = 65_530;
const LONGEST_URL = 2079;
const LAST_COLUMN = 16_383;

export class Sheet {
  readonly relationships = new Relationships();
  /** The address of each bookmark, once `xml` has run. */
  readonly bookmarks = new Map<string, string>();
  readonly #layout: SheetLayout;
  readonly #cells: Cells;
  readonly #merges: string[] = [];
  readonly #links: string[] = [];
  #rowCount = 0;

  constructor(
    private readonly printout: Printout,
    styles: Styles,
    private readonly targets: Targets,
    private readonly drawing: SheetDrawing,
  ) {
    this.#layout = new SheetLayout(printout.pages);
    this.#cells = new Cells(styles, printout.warnings);
  }

  /** Once `xml` has run. Without it, a line on the last column's edge would print another page. */
  get printArea(): string {
    return `$A$1:${addressOf(this.#layout.columnEdgesPt.length - 2, Math.max(this.#rowCount - 1, 0), "$")}`;
  }

  *xml(drawingId: string): Generator<string> {
    const { pages, warnings } = this.printout;
    const { columnEdgesPt: edges, topMarginPt } = this.#layout;
    yield startTag("worksheet", { xmlns: SPREADSHEETML, "xmlns:r": RELATIONSHIPS });
    yield '<sheetViews><sheetView showGridLines="0" workbookViewId="0"/></sheetViews><cols>';
    for (let column = 1; column < edges.length; column++) {
      const width = ((edges[column]! - edges[column - 1]!) / DIGIT_WIDTH_PT).toFixed(4);
      yield tag("col", { min: column, max: column, width, customWidth: 1 });
    }
    yield "</cols><sheetData>";
    const breaks: string[] = [];
    for (const [index, page] of pages.entries()) {
      if (index > MOST_BREAKS)
        warnings.add("output", `Excel takes ${MOST_BREAKS} page breaks, and finds the later ones itself`);
      else if (index > 0) breaks.push(tag("brk", { id: this.#rowCount, max: LAST_COLUMN, man: 1 }));
      yield* this.#pageXml(page, index + 1);
    }
    yield "</sheetData>";
    yield* listXml("mergeCells", this.#merges, { count: this.#merges.length });
    yield* listXml("hyperlinks", this.#links);
    yield pageSetupXml(pages, edges[0]!, topMarginPt, warnings);
    yield* listXml("rowBreaks", breaks, { count: breaks.length, manualBreakCount: breaks.length });
    yield `${tag("drawing", { "r:id": drawingId })}</worksheet>`;
  }

  *#pageXml(page: PrintedPage, number: number): Generator<string> {
    const { rows, floats, columnEdgesPt } = this.#layout.gridOf(page);
    const firstRow = this.#rowCount;
    this.#rowCount += rows.length;
    if (this.#rowCount > MOST_ROWS) {
      throw requestError(
        "outputFormat",
        `page ${number} goes past the ${MOST_ROWS} rows of a sheet`,
        "Print fewer rows, or another format",
      );
    }
    const [lefts, tops] = [columnEdgesPt.slice(0, -1), rows.map(({ topPt }) => topPt)];
    const positionOf = (xPt: number, yPt: number): SheetPosition => {
      const [column, row] = [indexAt(lefts, xPt), indexAt(tops, yPt)];
      return {
        column,
        row: firstRow + row,
        rightPt: Math.max(xPt - lefts[column]!, 0),
        downPt: Math.max(yPt - tops[row]!, 0),
      };
    };
    for (const float of floats) this.drawing.add(float, positionOf(float.bounds.minX, float.bounds.minY));
    for (const { name, xPt, yPt } of this.targets.bookmarksOn(number)) {
      const { column, row } = positionOf(Math.round(xPt), Math.round(yPt));
      this.bookmarks.set(name, addressOf(column, row, "$"));
    }
    for (const row of rows) yield this.#rowXml(row, firstRow + row.index);
  }

  #rowXml({ index, heightPt, cells }: Row, sheetRow: number): string {
    let content = "";
    for (const cell of cells) {
      const { column, columnSpan } = cell;
      const startsHere = cell.row === index;
      if (startsHere && cell.text) this.#noteText(cell, cell.text, sheetRow);
      for (let offset = 0; offset < columnSpan; offset++) {
        const address = addressOf(column + offset, sheetRow);
        content +=
          startsHere && offset === 0
            ? this.#cells.xml(partOf(cell, 0), address)
            : this.#cells.blankXml(partOf(cell, offset), address);
      }
    }
    return tag("row", { r: sheetRow + 1, ht: heightPt, customHeight: 1 }, content);
  }

  /** Keeps what must be written after the rows. */
  #noteText(
    { column, columnSpan, rowSpan }: Cell,
    { element, link, place }: TextPiece,
    sheetRow: number,
  ): void {
    const { warnings } = this.printout;
    const ref = addressOf(column, sheetRow);
    if (columnSpan > 1 || rowSpan > 1) {
      this.#merges.push(
        tag("mergeCell", { ref: `${ref}:${addressOf(column + columnSpan - 1, sheetRow + rowSpan - 1)}` }),
      );
    }
    const links = [...element.spans.map(({ style }) => style.link), link].filter((one) => one !== undefined);
    if (new Set(links.map((one) => JSON.stringify(one))).size > 1)
      warnings.add(place, "a cell has one link, so only the first is kept");
    const target = this.targets.of(links[0], place);
    if (!target) return;
    if (this.#links.length >= MOST_LINKS || (target.url?.length ?? 0) > LONGEST_URL) {
      warnings.add(
        place,
        `a link is left out, since Excel takes only ${MOST_LINKS} of up to ${LONGEST_URL} characters`,
      );
      return;
    }
    const id = target.url && this.relationships.add("hyperlink", target.url);
    this.#links.push(
      tag("hyperlink", { ref, "r:id": id, location: target.bookmark, tooltip: target.tooltip }),
    );
  }
}

/** Blank cells are not merged, so each of their columns has only the borders that it touches. */
function partOf(cell: Cell, offset: number): Cell {
  if (cell.text || cell.columnSpan === 1) return cell;
  const { top, right, bottom, left } = cell.borders;
  return {
    ...cell,
    borders: {
      top,
      bottom,
      left: offset === 0 ? left : undefined,
      right: offset === cell.columnSpan - 1 ? right : undefined,
    },
  };
}

/** The schema allows no empty list. */
function* listXml(name: string, entries: readonly string[], attributes = {}): Generator<string> {
  if (entries.length === 0) return;
  yield startTag(name, attributes);
  yield* entries;
  yield `</${name}>`;
}
