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
import { extentOf, tileBounds, type Resampling, type TileGrid } from "../drawing/raster.js";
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

/** Gives the source pixels, inside the grid or not, that some output pixels are made from. */
export function sourceWindows({ transform }: Warp): (bounds: Bounds) => Bounds {
  const toSource = inverse(transform);
  const [acrossPx, downPx] = filterReach(transform);
  return (bounds) => grown(transformBounds(toSource, bounds), acrossPx, downPx);
}

/** The bicubic filter's two pixels, or half an averaging box. */
function filterReach(transform: Matrix): Point {
  const [across, down] = shrinkOf(transform);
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

/** The tiles that show in `bounds`. Testing in both spaces leaves out the corners of a rotated view's box. */
export function tilesShowingIn(warp: Warp, bounds: Bounds): TilePlace[] {
  const [acrossPx, downPx] = filterReach(warp.transform);
  const cells = cellsUnder(warp.grid, sourceWindows(warp)(bounds));
  const places: TilePlace[] = [];
  for (let row = cells.minY; row < cells.maxY; row++) {
    for (let column = cells.minX; column < cells.maxX; column++) {
      const reach = transformBounds(
        warp.transform,
        grown(tileBounds(warp.grid, column, row), acrossPx, downPx),
      );
      if (overlaps(reach, bounds)) places.push({ column, row, reach });
    }
  }
  return places;
}
