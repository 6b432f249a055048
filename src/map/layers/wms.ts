import { z } from "zod";
import {
  boundsAround,
  heightOf,
  intersection,
  shifted,
  transformBounds,
  widthOf,
  type Bounds,
} from "../../drawing/bounds.js";
import { chain, IDENTITY, scaling, translation } from "../../drawing/matrix.js";
import { tileImageBounds, type TileGrid, type TileSource } from "../../drawing/raster.js";
import type { ResourceRequest } from "../../fetch/resource.js";
import type { Crs } from "../../geodesy/crs.js";
import { shiftsOnto, xOfMeridian } from "../../geodesy/world-copies.js";
import { below, errorAt, read } from "../../schema-reading.js";
import { roundedDegrees } from "../../units.js";
import { footprintIn, liesFlat } from "../footprint.js";
import { uprightCanvas, type View } from "../view.js";
import { imageLoader } from "./layer-images.js";
import { RASTER_LAYER_FIELDS, type LayerDrawer } from "./layer.js";
import { layerCrs, missedMap, placeRaster, type GeoRaster } from "./place-raster.js";
import {
  findParameter,
  formatQuery,
  mergeParameters,
  parametersOf,
  splitUrl,
  type Parameter,
} from "./query.js";

const wmsSchema = z.object({
  ...RASTER_LAYER_FIELDS,
  layers: z.array(z.string()).min(1),
  styles: z.array(z.string()).default([]),
  version: z.enum(["1.0.0", "1.1.0", "1.1.1", "1.3.0"]).default("1.1.1"),
  imageFormat: z.string().default("image/png"),
  serverType: z.enum(["mapserver", "geoserver", "qgisserver"]).optional(),
  useNativeAngle: z.boolean().default(true),
  method: z.enum(["GET", "POST"]).default("GET"),
  mergeableParams: z.record(z.string(), z.unknown()).default({}),
});

type WmsLayer = z.output<typeof wmsSchema>;

/** MapServer's default limit. A larger map is asked for in pieces, which also keeps it out of memory. */
const LARGEST_IMAGE_SIDE_PX = 4096;
/** The gutter lets a symbol or label that crosses the edge of a piece be drawn in both. */
const PIECES = { tileWidthPx: 2048, tileHeightPx: 1024, gutterPx: 128 };
/** Near a pole or its outline, a projection stretches without end. */
const MOST_SIDES_OF_SHEET = 4;

export const drawWms: LayerDrawer = (spec, context) => {
  const { view, reading } = context;
  const layer = read(wmsSchema, spec, reading);
  if (layer.styles.join("") !== "" && layer.styles.length !== layer.layers.length) {
    const problem = `there are ${layer.styles.length} styles for ${layer.layers.length} layers`;
    throw errorAt(below(reading, "styles"), problem, "Give one for each layer, or none");
  }

  const crs = layerCrs(layer, context);
  const { opacity, resampling } = layer;
  const load = imageLoader("image", layer, context);
  const rasterOf = ({ bounds, widthPx, heightPx }: Picture, isTurnedByServer = false): GeoRaster => {
    const toCrs = chain(
      scaling(widthOf(bounds) / widthPx, -heightOf(bounds) / heightPx),
      translation(bounds.minX, bounds.maxY),
    );
    const isWhole = Math.max(widthPx, heightPx) <= LARGEST_IMAGE_SIDE_PX;
    const grid: TileGrid = {
      widthPx,
      heightPx,
      ...(isWhole ? { tileWidthPx: widthPx, tileHeightPx: heightPx, gutterPx: 0 } : PIECES),
    };
    const loadTile: TileSource["loadTile"] = (column, row) => {
      const pixels = tileImageBounds(grid, column, row);
      return load(getMap(layer, crs, view, transformBounds(toCrs, pixels), pixels, isTurnedByServer));
    };
    return { source: { grid, loadTile }, crs, toCrs };
  };

  if (liesFlat(crs, view)) {
    if (!canTurnOnServer(layer, view)) return placeRaster(rasterOf(uprightCanvas(view)), layer, context);
    return { rasters: [{ source: rasterOf(view, true).source, transform: IDENTITY, opacity, resampling }] };
  }
  const placed = picturesToWarp(crs, view).map((picture) => placeRaster(rasterOf(picture), layer, context));
  if (placed.length === 0) return missedMap(crs, layer, context);
  return { rasters: placed.flatMap((drawn) => ("rasters" in drawn ? drawn.rasters : [])) };
};

type Picture = ReturnType<typeof uprightCanvas>;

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
function canTurnOnServer({ useNativeAngle, serverType }: WmsLayer, view: View): boolean {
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
    longestSidePx <= LARGEST_IMAGE_SIDE_PX
  );
}

function getMap(
  layer: WmsLayer,
  crs: Crs,
  view: View,
  bounds: Bounds,
  pixels: Bounds,
  isTurnedByServer: boolean,
): ResourceRequest {
  const { path, parameters } = splitUrl(layer.baseURL);
  const extra = mergeParameters(parameters, parametersOf(layer.mergeableParams, layer.customParams));
  // Clients often give the version here, and it decides the axis order.
  const version = findParameter(extra, "VERSION") ?? layer.version;
  const { minX, minY, maxX, maxY } = bounds;
  const preferences = parametersOf({
    STYLES: layer.layers.map((_, index) => layer.styles[index]?.trim() ?? "").join(","),
    FORMAT: layer.imageFormat.includes("/") ? layer.imageFormat : `image/${layer.imageFormat}`,
    ...(isTurnedByServer && { ANGLE: roundedDegrees(view.rotationRad) }),
  });
  const essentials = parametersOf({
    SERVICE: "WMS",
    REQUEST: version === "1.0.0" ? "map" : "GetMap",
    VERSION: version,
    ...(version === "1.0.0" && { WMTVER: version }),
    LAYERS: layer.layers.join(","),
    [version === "1.3.0" ? "CRS" : "SRS"]: crs.code,
    BBOX: (version === "1.3.0" && (crs.isCodeNorthFirst ?? crs.isNorthFirst)
      ? [minY, minX, maxY, maxX]
      : [minX, minY, maxX, maxY]
    ).join(","),
    WIDTH: widthOf(pixels),
    HEIGHT: heightOf(pixels),
  });
  const query = formatQuery(
    mergeParameters(preferences, extra, resolutionParameters(layer, view, extra), essentials),
  );
  return layer.method === "POST" ? { url: path, form: query } : { url: `${path}?${query}` };
}

/** Tells the server the dpi, so that its symbols keep their size on paper, unless the request already does. */
function resolutionParameters(
  { serverType }: WmsLayer,
  view: View,
  extra: readonly Parameter[],
): Parameter[] {
  const dpi = String(Math.round(view.dpi));
  if (serverType === undefined) return [];
  if (serverType === "geoserver") {
    const options = findParameter(extra, "FORMAT_OPTIONS");
    return options?.includes("dpi:")
      ? []
      : [["FORMAT_OPTIONS", options ? `${options};dpi:${dpi}` : `dpi:${dpi}`]];
  }
  const name = serverType === "mapserver" ? "MAP_RESOLUTION" : "DPI";
  return findParameter(extra, name) === undefined ? [[name, dpi]] : [];
}
