// The wms and tiledwms layers, which differ only in how a picture is cut into requests.
import { z } from "zod";
import {
  boundsAround,
  heightOf,
  intersection,
  shifted,
  transformBounds,
  widthOf,
} from "../../drawing/bounds.js";
import { IDENTITY } from "../../drawing/matrix.js";
import { extentOf, tileImageBounds, type TileGrid } from "../../drawing/raster.js";
import type { ResourceRequest } from "../../fetch/resource.js";
import type { Crs } from "../../geodesy/crs.js";
import { shiftsOnto, xOfMeridian } from "../../geodesy/world-copies.js";
import { limitOn, orRaise } from "../../limits.js";
import { cellsUnder } from "../../raster/warp-geometry.js";
import { below, errorAt, read } from "../../schema-reading.js";
import { footprintIn, liesFlat } from "../footprint.js";
import { uprightCanvas, type View } from "../view.js";
import { pictureLoader, tileLoader } from "./layer-images.js";
import { TILE_SIZE, type DrawnLayer, type LayerContext, type LayerDrawer } from "./layer.js";
import { layerCrs, missedMap, placeRaster, stretchedOver, type GeoRaster } from "./place-raster.js";
import { getMap, wmsSchema, type WmsLayer } from "./wms-request.js";

export const tiledWmsSchema = wmsSchema.extend({
  tileSize: TILE_SIZE,
  tileBufferSize: z.array(z.int().min(0).max(8192)).length(2).default([0, 0]),
});

type Picture = ReturnType<typeof uprightCanvas>;
type Pieces = Pick<TileGrid, "tileWidthPx" | "tileHeightPx" | "gutterPx">;

/** For a picture that is too large for its server. Pieces of this size also keep it out of memory. */
const PIECE_SIZE = { tileWidthPx: 2048, tileHeightPx: 1024 };
/** Lets a symbol or label that crosses the edge of a piece be drawn in both. */
const OVERLAP_PX = 128;
/** Above this, the labels of a server that is told the dpi outgrow that overlap. */
const OVERLAP_DPI = 150;
/** Near a pole or its outline, a projection stretches without end. */
const MOST_SIDES_OF_SHEET = 4;
const ROUNDING_NOISE = 1e-9;

export const drawWms: LayerDrawer = (spec, context) => {
  const { view, reading } = context;
  const layer = read(wmsSchema, spec, reading);
  const largestSidePx = context.fetcher.largestWmsSidePx;
  const gutterPx = Math.round(OVERLAP_PX * (layer.serverType ? Math.max(view.dpi / OVERLAP_DPI, 1) : 1));
  return drawPictures(layer, context, {
    role: "image",
    isTurnedByServer: canTurnOnServer(layer, view, largestSidePx),
    gridOver: ({ widthPx, heightPx }) => ({
      widthPx,
      heightPx,
      ...(Math.max(widthPx, heightPx) <= largestSidePx
        ? { tileWidthPx: widthPx, tileHeightPx: heightPx, gutterPx: 0 }
        : fittedInto(largestSidePx, { ...PIECE_SIZE, gutterPx })),
    }),
  });
};

export const drawTiledWms: LayerDrawer = (spec, context) => {
  const { reading } = context;
  const layer = read(tiledWmsSchema, spec, reading);
  const pieces = fittedInto(context.fetcher.largestWmsSidePx, {
    tileWidthPx: layer.tileSize[0],
    tileHeightPx: layer.tileSize[1],
    gutterPx: Math.max(...layer.tileBufferSize),
  });
  return drawPictures(layer, context, {
    role: "tile",
    isTurnedByServer: false,
    flatPicture({ bounds, widthPx }) {
      // As in MapFish Print: pixels are square in the system's units, and whole rows stand on the bottom edge.
      const rowHeight = (pieces.tileHeightPx * widthOf(bounds)) / widthPx;
      const rows = Math.ceil(heightOf(bounds) / rowHeight - ROUNDING_NOISE);
      const maxY = bounds.minY + rows * rowHeight;
      return { bounds: { ...bounds, maxY }, widthPx, heightPx: rows * pieces.tileHeightPx };
    },
    gridOver({ widthPx, heightPx }) {
      const tileCount = Math.ceil(widthPx / pieces.tileWidthPx) * Math.ceil(heightPx / pieces.tileHeightPx);
      if (tileCount > limitOn("wmsTiles"))
        throw errorAt(
          below(reading, "tileSize"),
          `the map would need ${tileCount} tiles`,
          orRaise("wmsTiles", "Give a larger size"),
        );
      context.fetcher.planTiles(tileCount, reading.placeOf());
      return { widthPx, heightPx, ...pieces };
    },
  });
};

/** The nearest pieces whose images, overlap included, a server will draw. */
function fittedInto(largestSidePx: number, pieces: Pieces): Pieces {
  const gutterPx = Math.min(pieces.gutterPx, Math.floor(largestSidePx / 4));
  const roomPx = largestSidePx - 2 * gutterPx;
  return {
    tileWidthPx: Math.min(pieces.tileWidthPx, roomPx),
    tileHeightPx: Math.min(pieces.tileHeightPx, roomPx),
    gutterPx,
  };
}

interface Cutting {
  readonly role: "image" | "tile";
  readonly isTurnedByServer: boolean;
  /** What to ask for where the layer needs no warping. Default: the canvas itself. */
  flatPicture?(canvas: Picture): Picture;
  gridOver(picture: Picture): TileGrid;
}

function drawPictures(layer: WmsLayer, context: LayerContext, cutting: Cutting): DrawnLayer {
  const { view, reading } = context;
  if (layer.styles.join("") !== "" && layer.styles.length !== layer.layers.length) {
    const problem = `there are ${layer.styles.length} styles for ${layer.layers.length} layers`;
    throw errorAt(below(reading, "styles"), problem, "Give one for each layer, or none");
  }

  const crs = layerCrs(layer, context);
  const isFlat = liesFlat(crs, view);
  const isTurnedByServer = isFlat && cutting.isTurnedByServer;
  const rasterOf = (picture: Picture): GeoRaster => {
    const { bounds, widthPx, heightPx } = picture;
    const grid = cutting.gridOver(picture);
    const toCrs = stretchedOver(bounds, widthPx, heightPx);
    const requestFor = (column: number, row: number): ResourceRequest => {
      const pixels = tileImageBounds(grid, column, row);
      return getMap(layer, crs, view, transformBounds(toCrs, pixels), pixels, isTurnedByServer);
    };
    const loadTile =
      cutting.role === "tile"
        ? tileLoader({ requestFor, shownCells: [cellsUnder(grid, extentOf(grid))] }, layer, context)
        : pictureLoader(requestFor, layer, context);
    return { source: { grid, loadTile, identity: () => requestFor(0, 0) }, crs, toCrs };
  };

  if (isTurnedByServer) {
    const { opacity, resampling } = layer;
    return { rasters: [{ source: rasterOf(view).source, transform: IDENTITY, opacity, resampling }] };
  }
  const canvas = uprightCanvas(view);
  const pictures = isFlat ? [cutting.flatPicture?.(canvas) ?? canvas] : picturesToWarp(crs, view);
  if (pictures.length === 0) return missedMap(crs, layer, context);
  const placed = pictures.map((picture) => placeRaster(rasterOf(picture), layer, context));
  return { rasters: placed.flatMap((drawn) => ("rasters" in drawn ? drawn.rasters : [])) };
}

/** No server need draw past the edge of the world, so a sheet across it takes a picture from each side. */
function picturesToWarp(crs: Crs, view: View): Picture[] {
  const footprint = footprintIn(crs, view);
  if (!footprint) return [];
  const { bounds, resolutions } = footprint;
  const { worldWidth } = crs;
  // Web Mercator is endless north and south, but servers stop where it is square.
  const served =
    worldWidth &&
    boundsAround([xOfMeridian(crs), 0], worldWidth, crs.kind === "web-mercator" ? worldWidth : Infinity);
  const parts = served
    ? shiftsOnto(bounds, served, worldWidth).map((shift) => intersection(shifted(bounds, shift, 0), served))
    : [bounds];
  const mostPx = MOST_SIDES_OF_SHEET * Math.max(view.widthPx, view.heightPx);
  return parts
    .map((part) => ({
      bounds: part,
      widthPx: Math.min(Math.round(widthOf(part) / resolutions[0]), mostPx),
      heightPx: Math.min(Math.round(heightOf(part) / resolutions[1]), mostPx),
    }))
    .filter(({ widthPx, heightPx }) => widthPx > 0 && heightPx > 0);
}

/** A server turns its picture in square CRS units, so a true-scale or stretched view is turned here instead. */
function canTurnOnServer(
  { useNativeAngle, serverType }: WmsLayer,
  view: View,
  largestSidePx: number,
): boolean {
  const [a, b, c, d] = view.toPaper;
  const longestSidePx = Math.max(view.widthPx, view.heightPx);
  const skewPx = (Math.hypot(a + d, b - c) / Math.hypot(a, b)) * longestSidePx;
  const hasAngle = serverType === "mapserver" || serverType === "geoserver";
  return (
    useNativeAngle &&
    hasAngle &&
    !view.crs.isTurnedHalfRound &&
    view.rotationRad !== 0 &&
    skewPx < 1 &&
    longestSidePx <= largestSidePx
  );
}
