// Orders and names the sheets of a grid, and finds their neighbours.
import { centreOf } from "../../drawing/bounds.js";
import { columnLetters } from "../../column-letters.js";
import type { Feature } from "../vector/feature.js";
import type { ViewFrame } from "../view.js";
import type { Grid, Row } from "./grid.js";
import { nominalGrid } from "./nominal-grid.js";
import { checkOverlap, isTrueAtlas, NO_PAGE, type AtlasPage, type Paging } from "./page.js";
import { trueGrid } from "./true-grid.js";

export interface GridPaging extends Paging {
  /** The top row comes first. In MapFish Print the bottom one does. */
  readonly isInReadingOrder?: boolean;
}

/** Of a sheet's border. Cells that meet only at a corner share a rounding error. */
const LEAST_SHARE = 1e-3;
/** A name in the margin would mislead if that sheet had only a sliver of the border. */
const LEAST_NAMED_SHARE = 0.1;

interface NumberedRow {
  readonly row: Row;
  readonly numbersByColumn: ReadonlyMap<number, number>;
}

/** The sheets of one frame that it takes to cover an area. */
export function gridPages(area: Feature, frame: ViewFrame, paging: GridPaging): AtlasPage[] {
  checkOverlap(frame, paging);
  const grid = (isTrueAtlas(frame) ? trueGrid : nominalGrid)(area, frame, paging);
  return paging.isInReadingOrder
    ? pagesOf(grid.toReversed(), -1, LEAST_NAMED_SHARE)
    : pagesOf(grid, 1, LEAST_SHARE);
}

/** `upward` is the step in `grid` from a row to the one above it. */
function pagesOf(grid: Grid, upward: 1 | -1, leastShare: number): AtlasPage[] {
  let count = 0;
  const rows = grid.map(({ row, cells }): NumberedRow => ({
    row,
    numbersByColumn: new Map(cells.map(({ column }) => [column, count++])),
  }));
  const hasSheets = ({ cells }: Grid[number]): boolean => cells.length > 0;
  const topIndex = upward > 0 ? grid.findLastIndex(hasSheets) : grid.findIndex(hasSheets);
  const firstColumn = Math.min(...grid.filter(hasSheets).map(({ cells }) => cells[0]!.column));

  return grid.flatMap(({ row, cells }, rowIndex) =>
    cells.map(({ sheet, column, box }) => {
      const inRow = (offset: number): number =>
        rows[rowIndex]!.numbersByColumn.get(column + offset) ?? NO_PAGE;
      const [middleX] = centreOf(box);
      return {
        sheet,
        number: inRow(0),
        name: `${columnLetters(column - firstColumn)}${Math.abs(rowIndex - topIndex) + 1}`,
        neighbours: {
          left: inRow(-1),
          right: inRow(1),
          top: facing(rows[rowIndex + upward], middleX, row.step, leastShare),
          bottom: facing(rows[rowIndex - upward], middleX, row.step, leastShare),
        },
      };
    }),
  );
}

/** Rows of different widths are staggered. The neighbour is then the one that shares most of the border. */
function facing(other: NumberedRow | undefined, middleX: number, step: number, leastShare: number): number {
  if (!other) return NO_PAGE;
  const { row, numbersByColumn } = other;
  const firstMiddleX = row.minX + row.cellWidth / 2;
  const reach = (step + row.step) / 2;
  let best = { number: NO_PAGE, shared: step * leastShare };
  const first = Math.ceil((middleX - reach - firstMiddleX) / row.step);
  for (let column = first; firstMiddleX + column * row.step < middleX + reach; column++) {
    const number = numbersByColumn.get(column);
    const shared = reach - Math.abs(firstMiddleX + column * row.step - middleX);
    if (number !== undefined && shared > best.shared) best = { number, shared };
  }
  return best.number;
}
