// Rows of cells over an area, in a plane in which the sheets stand upright and y points up.
import { boundsAt, type Bounds } from "../../drawing/bounds.js";
import { limitOn } from "../../limits.js";
import type { Coordinates, Geometry } from "../vector/feature.js";
import type { ViewRequest } from "../view.js";
import { tooManySheets, type Paging } from "./page.js";

/** Empty rows count too, as those between two far-off points. */
export const MOST_ROWS = 50_000;

/** Equal cells, side by side from `minX` on. They overlap if they are wider than the step. */
export interface Row {
  readonly minX: number;
  readonly minY: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
  readonly step: number;
  readonly columnCount: number;
}

export interface Cell {
  readonly column: number;
  readonly box: Bounds;
}

/** From the bottom up, each with the cells that get a sheet, from the left. */
export type Grid = readonly {
  readonly row: Row;
  readonly cells: readonly (Cell & { readonly sheet: ViewRequest })[];
}[];

/** How many steps it takes to cover a length. One that they fit exactly needs no more for its rounding error. */
export function stepsOver(length: number, step: number): number {
  return Math.max(1, Math.ceil(length / step - 1e-9));
}

/** The row's cells that the area meets or touches. The work follows the area, and not the cells that it misses. */
export function cellsOn(area: Geometry, row: Row, paging: Paging): Cell[] {
  const { minX, minY, cellWidth, cellHeight, step, columnCount } = row;
  const columns = new Set<number>();
  visitSpans(area, minY, minY + cellHeight, (fromX, toX) => {
    const first = Math.max(Math.ceil((fromX - minX - cellWidth) / step), 0);
    const last = Math.min(Math.floor((toX - minX) / step), columnCount - 1);
    if (last - first >= limitOn("sheets")) throw tooManySheets(paging);
    for (let offset = 0; offset <= last - first; offset++) columns.add(first + offset);
    if (columns.size > limitOn("sheets")) throw tooManySheets(paging);
  });
  return [...columns]
    .sort((a, b) => a - b)
    .map((column) => ({ column, box: boundsAt(minX + column * step, minY, cellWidth, cellHeight) }));
}

/**
 * The stretches of x over which the area has a point between two heights. An upright line across that strip meets
 * a polygon only if it meets an edge or starts inside, so the edges and the strip's bottom tell it all.
 */
function visitSpans(
  { points, lines, polygons }: Geometry,
  minY: number,
  maxY: number,
  visit: (fromX: number, toX: number) => void,
): void {
  /** Gives the x of each place where the part crosses the bottom. */
  const visitEdges = (part: Coordinates, isRing: boolean): number[] => {
    const crossings: number[] = [];
    for (let index = 0; index < part.length; index += 2) {
      const next = index + 2 < part.length ? index + 2 : isRing ? 0 : index;
      const y1 = part[index + 1]!;
      const y2 = part[next + 1]!;
      if (Math.max(y1, y2) < minY || Math.min(y1, y2) > maxY) continue;
      const [x1, x2] = [part[index]!, part[next]!];
      const xNearest = (y: number): number =>
        x1 + ((x2 - x1) * (Math.max(minY, Math.min(y, maxY)) - y1)) / (y2 - y1);
      const ends = y1 === y2 ? [x1, x2] : [xNearest(y1), xNearest(y2)];
      visit(Math.min(...ends), Math.max(...ends));
      if (y1 > minY !== y2 > minY) crossings.push(xNearest(minY));
    }
    return crossings;
  };
  for (const part of [...points, ...lines]) visitEdges(part, false);
  for (const rings of polygons) {
    const crossings = rings.flatMap((ring) => visitEdges(ring, true)).sort((a, b) => a - b);
    for (let index = 0; index < crossings.length; index += 2) visit(crossings[index]!, crossings[index + 1]!);
  }
}
