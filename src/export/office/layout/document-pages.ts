// Pages for a word processor: each is a paragraph that holds the floats, and then one table.
import { shifted } from "../../../drawing/bounds.js";
import type { PrintedPage } from "../../../drawing/printed.js";
import type { Warnings } from "../../../warnings.js";
import { gridOf, type Grid, type Row } from "./grid.js";
import { placePieces } from "./placement.js";

export interface DocumentPage extends Grid {
  readonly widthPt: number;
  readonly heightPt: number;
  /** Of the printed page that starts here, from 1. */
  readonly number?: number;
}

/** Of the paragraphs before and after a table, which no document can do without. */
export const SPACER_HEIGHT_PT = 1;
/** For the last paragraph and the table's lowest border, or they would start another page. */
const FOOT_ROOM_PT = 3;
/** Word's limits. It reads ODT too. */
export const LONGEST_WORD_SIDE_PT = 22 * 72;
const MOST_COLUMNS = 63;
/** Only a report that ignores pagination is longer. */
const LONGEST_PAGE_PT = 200 * 72;
const CUT_MARGIN_PT = 20;

export function* documentPages(pages: readonly PrintedPage[], warnings: Warnings): Generator<DocumentPage> {
  for (const [index, page] of pages.entries()) {
    const { widthPt, heightPt } = page;
    const area = {
      minX: 0,
      minY: SPACER_HEIGHT_PT,
      maxX: Math.floor(widthPt),
      maxY: Math.floor(heightPt) - FOOT_ROOM_PT,
    };
    const grid = gridOf(placePieces(page, { area, mostColumns: MOST_COLUMNS }), {
      tallestRowPt: LONGEST_WORD_SIDE_PT / 2,
    });
    const whole = { ...grid, widthPt, heightPt, number: index + 1 };
    if (heightPt > LONGEST_PAGE_PT && grid.rows.length > 0) {
      warnings.add("output", "a page is too long for a document, and is cut into several");
      yield* cutBetweenRows(whole);
    } else {
      yield whole;
    }
  }
}

function* cutBetweenRows(page: DocumentPage): Generator<DocumentPage> {
  const parts: Row[][] = [];
  for (const row of page.rows) {
    const part = parts.at(-1);
    const isFull =
      !part || row.topPt + row.heightPt - part[0]!.topPt > LONGEST_WORD_SIDE_PT - 2 * CUT_MARGIN_PT;
    if (isFull && row.cells.every((cell) => cell.row === row.index)) parts.push([row]);
    else part!.push(row);
  }
  for (const [index, rows] of parts.entries()) {
    const fromPt = index === 0 ? -Infinity : rows[0]!.topPt;
    const toPt = parts[index + 1]?.[0]!.topPt ?? Infinity;
    const risePt = Math.max(fromPt - CUT_MARGIN_PT, 0);
    const floats = page.floats.filter(({ bounds }) => bounds.minY >= fromPt && bounds.minY < toPt);
    const last = rows.at(-1)!;
    const bottomPt = floats.reduce(
      (lowest, { bounds }) => Math.max(lowest, bounds.maxY),
      last.topPt + last.heightPt,
    );
    yield {
      ...page,
      number: index === 0 ? page.number : undefined,
      heightPt: Math.max(LONGEST_WORD_SIDE_PT, bottomPt - risePt + FOOT_ROOM_PT),
      rows: rows.map((row) => ({ ...row, topPt: row.topPt - risePt })),
      floats: floats.map((float) => ({ ...float, bounds: shifted(float.bounds, 0, -risePt) })),
    };
  }
}
