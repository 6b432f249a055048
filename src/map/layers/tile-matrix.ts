import { heightOf, widthOf } from "../../drawing/bounds.js";
import { chain, scaling, translation, type Point } from "../../drawing/matrix.js";
import type { TileSource } from "../../drawing/raster.js";
import type { Crs } from "../../geodesy/crs.js";
import { requestError } from "../../print-error.js";
import { imageLoader } from "./layer-images.js";
import { layerPlace, type DrawnLayer, type LayerContext, type RasterLayerFields } from "./layer.js";
import { placeRaster, shownParts } from "./place-raster.js";

/** One level of a tile set. */
export interface TileMatrix {
  readonly crs: Crs;
  readonly topLeft: Point;
  /** CRS units to a tile pixel. */
  readonly resolution: number;
  readonly tileSizePx: readonly [number, number];
  readonly columns: number;
  readonly rows: number;
  urlOf(column: number, row: number): string;
}

// A tile set with no level near the map's scale would have us ask its server for millions of tiles.
const ALWAYS_ALLOWED_TILES = 2000;
const MOST_TILE_PIXELS_PER_MAP_PIXEL = 64;

export function drawTileMatrix(
  matrix: TileMatrix,
  layer: RasterLayerFields,
  context: LayerContext,
): DrawnLayer {
  const { view } = context;
  const [tileWidthPx, tileHeightPx] = matrix.tileSizePx;
  const [widthPx, heightPx] = [matrix.columns * tileWidthPx, matrix.rows * tileHeightPx];
  const toCrs = chain(scaling(matrix.resolution, -matrix.resolution), translation(...matrix.topLeft));
  const load = imageLoader("tile", layer, context);
  const source: TileSource = {
    grid: { widthPx, heightPx, tileWidthPx, tileHeightPx, gutterPx: 0 },
    loadTile: (column, row) => load({ url: matrix.urlOf(column, row) }),
  };
  const raster = { source, crs: matrix.crs, toCrs };

  const tileCount = shownParts(raster, view).reduce(
    (count, part) =>
      count + Math.ceil(widthOf(part) / tileWidthPx) * Math.ceil(heightOf(part) / tileHeightPx),
    0,
  );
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
  return placeRaster(raster, layer, context, "tile grid");
}
