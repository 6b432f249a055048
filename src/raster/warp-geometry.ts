// Which filter a warp uses and how far it reaches. The job picks tiles by this, and the worker reads by it.
import {
  boundsAt,
  grown,
  heightOf,
  intersection,
  isEmpty,
  overlaps,
  transformBounds,
  widthOf,
  type Bounds,
} from "../drawing/bounds.js";
import { inverse, type Matrix, type Point } from "../drawing/matrix.js";
import type { Resampling, TileGrid } from "../drawing/raster.js";
import type { Filter, TilePlace, Warp } from "./band-task.js";

/** Up to here bilinear sampling weighs every source pixel almost as averaging does, several times faster. */
const LEAST_AVERAGED_SHRINK = 1.05;
/** Beyond this, the window for even one step of the nearest kernel would be huge. */
const MOST_NEAREST_SHRINK = 64;

/** How many source columns and rows one output pixel spans. */
export function shrinkOf(transform: Matrix): Point {
  const [duDx, dvDx, duDy, dvDy] = inverse(transform);
  return [Math.hypot(duDx, duDy), Math.hypot(dvDx, dvDy)];
}

export function chooseFilter(resampling: Resampling, transform: Matrix, bounds: Bounds): Filter {
  const shrink = Math.max(...shrinkOf(transform));
  if (resampling === "nearest" && shrink <= MOST_NEAREST_SHRINK) return "nearest";
  if (resampling === "auto" && isPixelForPixel(transform, bounds)) return "nearest";
  if (shrink > LEAST_AVERAGED_SHRINK) return "area";
  return resampling === "bicubic" ? "bicubic" : "bilinear";
}

/** Blending would blur a whole map only because its frame starts between two pixels. */
function isPixelForPixel([a, b, c, d]: Matrix, bounds: Bounds): boolean {
  const fits = (scale: number, lengthPx: number): boolean =>
    Math.abs(scale - 1) * Math.max(lengthPx, 100) <= 1;
  return b === 0 && c === 0 && fits(a, widthOf(bounds)) && fits(d, heightOf(bounds));
}

/** The source pixels, inside the grid or not, that the output pixels in `bounds` are made from. */
export function sourceWindow({ transform }: Warp, bounds: Bounds): Bounds {
  return grown(transformBounds(inverse(transform), bounds), ...filterReach(transform));
}

/** The bicubic filter's two pixels, or half an averaging box. */
function filterReach(transform: Matrix): Point {
  const [across, down] = shrinkOf(transform);
  return [Math.max(2, across / 2 + 1), Math.max(2, down / 2 + 1)];
}

export function extentOf(grid: TileGrid): Bounds {
  return boundsAt(0, 0, grid.widthPx, grid.heightPx);
}

export function tileBounds(grid: TileGrid, column: number, row: number): Bounds {
  const { tileWidthPx, tileHeightPx } = grid;
  return intersection(
    boundsAt(column * tileWidthPx, row * tileHeightPx, tileWidthPx, tileHeightPx),
    extentOf(grid),
  );
}

/** The columns and rows of the tiles under some source pixels. */
export function* cellsUnder(grid: TileGrid, sourceBounds: Bounds): Generator<readonly [number, number]> {
  const covered = intersection(sourceBounds, extentOf(grid));
  if (isEmpty(covered)) return;
  for (
    let row = Math.floor(covered.minY / grid.tileHeightPx);
    row * grid.tileHeightPx < covered.maxY;
    row++
  ) {
    const firstColumn = Math.floor(covered.minX / grid.tileWidthPx);
    for (let column = firstColumn; column * grid.tileWidthPx < covered.maxX; column++) yield [column, row];
  }
}

/** The tiles that show in `bounds`. Testing in both spaces leaves out the corners of a rotated view's box. */
export function tilesShowingIn(warp: Warp, bounds: Bounds): TilePlace[] {
  const reachPx = filterReach(warp.transform);
  return [...cellsUnder(warp.grid, sourceWindow(warp, bounds))]
    .map(([column, row]) => {
      const reach = transformBounds(warp.transform, grown(tileBounds(warp.grid, column, row), ...reachPx));
      return { column, row, reach };
    })
    .filter(({ reach }) => overlaps(reach, bounds));
}
