import {
  boundsAt,
  contains,
  heightOf,
  intersection,
  isEmpty,
  shifted,
  transformBounds,
  widthOf,
  type Bounds,
} from "../../drawing/bounds.js";
import { chain, scaling, translation, type Point } from "../../drawing/matrix.js";
import type { Crs } from "../../geodesy/crs.js";
import { requestError } from "../../print-error.js";
import { cellsUnder } from "../../raster/warp-geometry.js";
import { tileLoader, type TileSet } from "./layer-images.js";
import { layerPlace, type DrawnLayer, type LayerContext, type RasterLayerFields } from "./layer.js";
import { missedMap, placeRaster, shownParts } from "./place-raster.js";

/** One level of a tile set. */
export interface TileMatrix {
  readonly crs: Crs;
  readonly topLeft: Point;
  /** CRS units to a tile pixel. */
  readonly resolution: number;
  readonly tileSizePx: readonly [number, number];
  readonly columns: number;
  readonly rows: number;
  /** The columns and rows that have tiles, if not all. The maxima are one past the last. */
  readonly limits?: Bounds;
  /** Whether its owner gives the corner. Otherwise the whole extent is given. */
  readonly isPlacedByCorner?: boolean;
  urlOf(column: number, row: number): string;
}

// A tile set with no level near the map's scale would have us ask its server for millions of tiles.
const ALWAYS_ALLOWED_TILES = 2000;
const MOST_TILE_PIXELS_PER_MAP_PIXEL = 64;

/** Levels count from the coarsest. If none is as fine as `coarsestResolution`, the finest has to do. */
export function coarsestSharpLevel(
  resolutions: readonly number[],
  coarsestResolution: number,
): { level: number; resolution: number } {
  const descending = resolutions.toSorted((a, b) => b - a);
  const found = descending.findIndex((resolution) => resolution <= coarsestResolution);
  const level = found < 0 ? descending.length - 1 : found;
  return { level, resolution: descending[level]! };
}

export function drawTileMatrix(
  matrix: TileMatrix,
  layer: RasterLayerFields,
  context: LayerContext,
): DrawnLayer {
  const { view } = context;
  const [tileWidthPx, tileHeightPx] = matrix.tileSizePx;
  const [widthPx, heightPx] = [matrix.columns * tileWidthPx, matrix.rows * tileHeightPx];
  const toCrs = chain(scaling(matrix.resolution, -matrix.resolution), translation(...matrix.topLeft));
  const grid = { widthPx, heightPx, tileWidthPx, tileHeightPx, gutterPx: 0 };
  const { crs, limits = boundsAt(0, 0, matrix.columns, matrix.rows) } = matrix;
  const shownCells = shownParts({ source: { grid }, crs, toCrs }, view)
    .map((part) => intersection(cellsUnder(grid, part), limits))
    .filter((cells) => !isEmpty(cells));
  if (shownCells.length === 0) {
    const extent = transformBounds(chain(scaling(tileWidthPx, tileHeightPx), toCrs), limits);
    const [left, top] = matrix.topLeft;
    return missedMap(crs, layer, context, "tile grid", {
      extent,
      // A corner in the other axis order moves the grid, but does not turn it.
      swapped: matrix.isPlacedByCorner ? shifted(extent, top - left, left - top) : undefined,
    });
  }

  const tileCount = shownCells.reduce((count, cells) => count + widthOf(cells) * heightOf(cells), 0);
  const mostTiles =
    (MOST_TILE_PIXELS_PER_MAP_PIXEL * view.widthPx * view.heightPx) /
    Math.max(tileWidthPx * tileHeightPx, 128 * 128);
  if (tileCount > Math.max(ALWAYS_ALLOWED_TILES, mostTiles)) {
    throw requestError(
      layerPlace(context, layer),
      `the map would need ${tileCount} tiles of the nearest level`,
      "List coarser levels, or print a larger scale",
    );
  }
  context.fetcher.planTiles(tileCount, layerPlace(context, layer));
  const requestFor: TileSet["requestFor"] = (column, row) =>
    contains(limits, boundsAt(column, row, 1, 1)) ? { url: matrix.urlOf(column, row) } : undefined;
  const identity = (): unknown => [limits, matrix.urlOf(limits.minX, limits.minY)];
  const source = { grid, identity, loadTile: tileLoader({ requestFor, shownCells }, layer, context) };
  return placeRaster({ source, crs, toCrs }, layer, context, "tile grid");
}
