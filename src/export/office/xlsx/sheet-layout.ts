// All pages on the columns of one sheet.
import { boundsAt, type Bounds } from "../../../drawing/bounds.js";
import type { PrintedPage } from "../../../drawing/printed.js";
import { ascending, gridOf, subdivided, type Grid } from "../layout/grid.js";
import { placePieces, type Placement } from "../layout/placement.js";

/** Excel's limits. */
const MOST_COLUMNS = 16_384;
const TALLEST_ROW_PT = 409;
const WIDEST_COLUMN_PT = 1300;
/** Real paper is a little smaller than a template says: A4 is 841.89 points high. */
const EDGE_ROOM_PT = 2;

export class SheetLayout {
  /** The first is the left margin. */
  readonly columnEdgesPt: number[];
  readonly topMarginPt: number;

  /** Pages are placed once here and again when they are written, so that only one is ever held. */
  constructor(pages: readonly PrintedPage[]) {
    const edgesPt = new Set<number>();
    let [leftPt, rightPt, topPt] = [Infinity, 0, Infinity];
    for (const page of pages) {
      const { inGrid, floats } = placementOf(page);
      for (const { bounds } of inGrid) edgesPt.add(bounds.minX).add(bounds.maxX);
      for (const { bounds } of [...inGrid, ...floats]) {
        leftPt = Math.min(leftPt, bounds.minX);
        rightPt = Math.max(rightPt, Math.min(bounds.maxX, areaOf(page).maxX));
        topPt = Math.min(topPt, bounds.minY);
      }
    }
    const margin = (lengthPt: number): number =>
      Number.isFinite(lengthPt) ? Math.max(Math.floor(lengthPt), 0) : 0;
    edgesPt.add(margin(leftPt)).add(Math.max(Math.ceil(rightPt), margin(leftPt) + 1));
    this.columnEdgesPt = subdivided(ascending(edgesPt), WIDEST_COLUMN_PT);
    this.topMarginPt = margin(topPt);
  }

  /** Its rows reach from the margin to below the lowest float. An empty page has one. */
  gridOf(page: PrintedPage): Grid {
    const placement = placementOf(page);
    const bottomPt = [...placement.inGrid, ...placement.floats].reduce(
      (lowest, { bounds }) => Math.max(lowest, Math.ceil(Math.min(bounds.maxY, areaOf(page).maxY))),
      this.topMarginPt + 1,
    );
    return gridOf(placement, {
      columnEdgesPt: this.columnEdgesPt,
      rowEdgesPt: [this.topMarginPt, bottomPt],
      tallestRowPt: TALLEST_ROW_PT,
    });
  }
}

function areaOf({ widthPt, heightPt }: PrintedPage): Bounds {
  return boundsAt(0, 0, Math.floor(widthPt) - EDGE_ROOM_PT, Math.floor(heightPt) - EDGE_ROOM_PT);
}

function placementOf(page: PrintedPage): Placement {
  return placePieces(page, { area: areaOf(page), mostColumns: MOST_COLUMNS });
}

/** Of the last of some ascending edges that is not past a point, or 0. */
export function indexAt(edgesPt: readonly number[], atPt: number): number {
  let [low, high] = [0, edgesPt.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (edgesPt[middle]! <= atPt) low = middle;
    else high = middle;
  }
  return low;
}

/** Both count from 0. */
export function addressOf(column: number, row: number, dollar = ""): string {
  let letters = "";
  for (let rest = column; rest >= 0; rest = Math.floor(rest / 26) - 1)
    letters = String.fromCharCode(65 + (rest % 26)) + letters;
  return `${dollar}${letters}${dollar}${row + 1}`;
}
