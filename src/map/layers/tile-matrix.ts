import { boundsAt, heightOf, intersection, isEmpty, transformBounds, widthOf } from "../../drawing/bounds.js";
import { chain, inverse, scaling, translation, type Point } from "../../drawing/matrix.js";
import type { TileSource } from "../../drawing/raster.js";
import { requestError } from "../../print-error.js";
import { toMapPixels, visibleBounds } from "../view.js";
import { failOrWarn, imageLoader } from "./layer-images.js";
import { layerPlace, type DrawnLayer, type LayerContext, type RasterLayerFields } from "./layer.js";

/** One level of a tile set, in the map's CRS. */
export interface TileMatrix {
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
  const place = layerPlace(context, layer);

  const shown = intersection(
    transformBounds(inverse(toCrs), visibleBounds(view)),
    boundsAt(0, 0, widthPx, heightPx),
  );
  if (isEmpty(shown)) {
    const fix = `Check that its extent or topLeftCorner is in ${view.crs.code}, with the axes in the map's order`;
    failOrWarn(
      requestError(place, "the tile grid lies wholly outside the map", fix),
      "outside",
      layer,
      context,
    );
    return { marks: [] };
  }
  const tileCount = Math.ceil(widthOf(shown) / tileWidthPx) * Math.ceil(heightOf(shown) / tileHeightPx);
  const mostTiles =
    (MOST_TILE_PIXELS_PER_MAP_PIXEL * view.widthPx * view.heightPx) /
    Math.max(tileWidthPx * tileHeightPx, 128 * 128);
  if (tileCount > Math.max(ALWAYS_ALLOWED_TILES, mostTiles)) {
    throw requestError(
      place,
      `the map would need ${tileCount} tiles of the nearest level`,
      "List coarser levels, or print a larger scale",
    );
  }

  const load = imageLoader("tile", layer, context);
  const source: TileSource = {
    grid: { widthPx, heightPx, tileWidthPx, tileHeightPx, gutterPx: 0 },
    loadTile: (column, row) => load({ url: matrix.urlOf(column, row) }),
  };
  return {
    raster: {
      source,
      transform: chain(toCrs, toMapPixels(view)),
      opacity: layer.opacity,
      resampling: layer.resampling,
    },
  };
}
