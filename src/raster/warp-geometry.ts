// Which filter a patch uses and how far it reaches. The job picks tiles by this, and the worker reads by it.
import {
  boundsAt,
  grown,
  heightOf,
  intersection,
  isEmpty,
  transformBounds,
  union,
  widthOf,
  type Bounds,
} from "../drawing/bounds.js";
import { inverse, type Matrix, type Point } from "../drawing/matrix.js";
import { extentOf, tileBounds, type Resampling, type TileGrid } from "../drawing/raster.js";
import type { Filter, Patch, TilePlace } from "./band-task.js";

/** Up to here bilinear sampling weighs every source pixel almost as averaging does, several times faster. */
const LEAST_AVERAGED_SHRINK = 1.05;
/** Beyond this, the window for even one step of the nearest kernel would be huge. */
const MOST_NEAREST_SHRINK = 64;

/** How many source columns and rows one output pixel spans. */
export function shrinkOf([duDx, dvDx, duDy, dvDy]: Matrix): Point {
  return [Math.hypot(duDx, duDy), Math.hypot(dvDx, dvDy)];
}

export function chooseFilter(resampling: Resampling, toSource: Matrix): Filter {
  const shrink = Math.max(...shrinkOf(toSource));
  if (resampling === "nearest" && shrink <= MOST_NEAREST_SHRINK) return "nearest";
  if (shrink > LEAST_AVERAGED_SHRINK) return "area";
  return resampling === "bicubic" ? "bicubic" : "bilinear";
}

/** Blending would blur a whole map only because its frame starts between two pixels. */
export function isPixelForPixel([a, b, c, d]: Matrix, bounds: Bounds): boolean {
  const fits = (scale: number, lengthPx: number): boolean =>
    Math.abs(scale - 1) * Math.max(lengthPx, 100) <= 1;
  return b === 0 && c === 0 && fits(a, widthOf(bounds)) && fits(d, heightOf(bounds));
}

/** The source pixels, inside the grid or not, that some output pixels are made from. */
export function sourceWindow(toSource: Matrix, bounds: Bounds): Bounds {
  return grown(transformBounds(toSource, bounds), ...filterReach(toSource));
}

/** The bicubic filter's two pixels, or half an averaging box. */
function filterReach(toSource: Matrix): Point {
  const [across, down] = shrinkOf(toSource);
  return [Math.max(2, across / 2 + 1), Math.max(2, down / 2 + 1)];
}

/** The columns and rows of the tiles under some source pixels. The maxima are one past the last. */
export function cellsUnder(grid: TileGrid, sourceBounds: Bounds): Bounds {
  const covered = intersection(sourceBounds, extentOf(grid));
  if (isEmpty(covered)) return boundsAt(0, 0, 0, 0);
  return {
    minX: Math.floor(covered.minX / grid.tileWidthPx),
    minY: Math.floor(covered.minY / grid.tileHeightPx),
    maxX: Math.ceil(covered.maxX / grid.tileWidthPx),
    maxY: Math.ceil(covered.maxY / grid.tileHeightPx),
  };
}

/** The tiles that show in the patches. Testing in both spaces leaves out the corners of a rotated view's box. */
export function tilesShowingIn(grid: TileGrid, patches: readonly Omit<Patch, "filter">[]): TilePlace[] {
  const places = new Map<string, TilePlace>();
  for (const { toSource, bounds } of patches) {
    const [toOutput, margins] = [inverse(toSource), filterReach(toSource)];
    const cells = cellsUnder(grid, sourceWindow(toSource, bounds));
    for (let row = cells.minY; row < cells.maxY; row++) {
      for (let column = cells.minX; column < cells.maxX; column++) {
        const reach = intersection(
          transformBounds(toOutput, grown(tileBounds(grid, column, row), ...margins)),
          bounds,
        );
        if (isEmpty(reach)) continue;
        const key = `${column},${row}`;
        places.set(key, { column, row, reach: union(reach, places.get(key)?.reach ?? reach) });
      }
    }
  }
  return [...places.values()];
}
