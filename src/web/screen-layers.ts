// A request's layers as the browser can show them, to frame by. Vector styles are the print's business.
import GeoJSON from "ol/format/GeoJSON.js";
import WMTSCapabilities from "ol/format/WMTSCapabilities.js";
import ImageLayer from "ol/layer/Image.js";
import type Layer from "ol/layer/Layer.js";
import TileLayer from "ol/layer/Tile.js";
import VectorLayer from "ol/layer/Vector.js";
import { equivalent, get as findProjection, type Projection } from "ol/proj.js";
import ImageWMS from "ol/source/ImageWMS.js";
import VectorSource from "ol/source/Vector.js";
import WMTS, { optionsFromCapabilities } from "ol/source/WMTS.js";
import XYZ from "ol/source/XYZ.js";
import { Circle, Stroke, Style } from "ol/style.js";
import TileGrid from "ol/tilegrid/TileGrid.js";
import WMTSTileGrid from "ol/tilegrid/WMTS.js";
import { isJsonObject } from "../json-values.js";
import { OGC_METRES_PER_PIXEL } from "../units.js";
import { isWebAddress, withQuery } from "./layer-address.js";
import { asList, asNumber, asText, valueAt } from "./request-json.js";
import { fetchCapabilities } from "./server-capabilities.js";

const WEB_MERCATOR = findProjection("EPSG:3857")!;
/** As far as the print's standard grid goes. */
const DEEPEST_LEVEL = 18;

const OUTLINE = new Stroke({ color: "#b0247a", width: 1.5 });
const PLAIN_STYLE = new Style({
  stroke: OUTLINE,
  image: new Circle({ radius: 4, stroke: OUTLINE }),
});

const textOf = (spec: unknown, field: string): string => asText(valueAt(spec, [field]));
const numbersOf = (spec: unknown, field: string): number[] => asList(valueAt(spec, [field])).map(Number);

function parametersOf(spec: unknown, ...fields: string[]): Record<string, string> {
  const entries = fields.flatMap((field) => Object.entries(valueAt(spec, [field]) ?? {}));
  return Object.fromEntries(entries.map(([name, value]) => [name, [value].flat().map(asText).join()]));
}

export function isVectorLayer(spec: unknown): boolean {
  return /^(geojson|vector|gml|grid)$/i.test(textOf(spec, "type"));
}

/** Undefined for what only the service can draw: the app's own files, and systems that the browser does not know. */
export async function screenLayerOf(spec: unknown, mapProjection: string): Promise<Layer | undefined> {
  const layer = await layerOf(spec, mapProjection);
  layer?.setOpacity(asNumber(valueAt(spec, ["opacity"])) ?? 1);
  return layer;
}

async function layerOf(spec: unknown, mapProjection: string): Promise<Layer | undefined> {
  const type = textOf(spec, "type").toLowerCase();
  if (type === "geojson" || type === "vector") return featureLayer(valueAt(spec, ["geoJson"]), mapProjection);
  const address = textOf(spec, "capabilitiesURL") || textOf(spec, "baseURL");
  if (!isWebAddress(address)) return undefined;
  if (type === "wms" || type === "tiledwms") return wmsLayer(spec, address);
  const projection = projectionOf(textOf(spec, "projection") || mapProjection);
  const isMercator = projection !== undefined && equivalent(projection, WEB_MERCATOR);
  if (type === "osm") return xyzLayer(spec, address, isMercator);
  if (type !== "wmts") return undefined;
  if (!valueAt(spec, ["matrices"])) return describedWmtsLayer(spec, address);
  return isMercator ? wmtsLayer(spec, address) : undefined;
}

function projectionOf(code: string): Projection | undefined {
  return findProjection(code.trim().toUpperCase()) ?? undefined;
}

function featureLayer(given: unknown, mapProjection: string): Layer | undefined {
  const geoJson: unknown = typeof given === "string" && /^\s*\{/.test(given) ? JSON.parse(given) : given;
  if (!isJsonObject(geoJson)) return undefined;
  const named = valueAt(geoJson, ["crs", "properties", "name"]);
  const dataProjection = typeof named === "string" ? findProjection(named) : projectionOf(mapProjection);
  if (!dataProjection) return undefined;
  const features = new GeoJSON().readFeatures(geoJson, { dataProjection, featureProjection: WEB_MERCATOR });
  return new VectorLayer({ source: new VectorSource({ features }), style: PLAIN_STYLE });
}

function wmsLayer(spec: unknown, url: string): Layer {
  const listOf = (field: string): string =>
    asList(valueAt(spec, [field]))
      .map(asText)
      .join();
  const own = Object.entries(parametersOf(spec, "mergeableParams", "customParams"));
  const params = {
    LAYERS: listOf("layers"),
    STYLES: listOf("styles"),
    VERSION: textOf(spec, "version") || "1.1.1",
    ...Object.fromEntries(own.map(([name, value]) => [name.toUpperCase(), value])),
  };
  return new ImageLayer({ source: new ImageWMS({ url, params, ratio: 1.2 }) });
}

function xyzLayer(spec: unknown, address: string, isMercator: boolean): Layer | undefined {
  const extension = textOf(spec, "imageExtension").replace(/^\./, "") || "png";
  const template = address.includes("{z}")
    ? address
    : address.replace(/\/?(?=\?|$)/, `/{z}/{x}/{y}.${extension}`);
  const url = withQuery(template, parametersOf(spec, "customParams"));
  const [extent, resolutions] = [numbersOf(spec, "maxExtent"), numbersOf(spec, "resolutions")];
  if (extent.length + resolutions.length === 0)
    return new TileLayer({ source: new XYZ({ url, maxZoom: DEEPEST_LEVEL }) });
  if (!isMercator || resolutions.length === 0) return undefined;

  const [width = 256, height = 256] = numbersOf(spec, "tileSize");
  const bounds = extent.length === 4 ? extent : WEB_MERCATOR.getExtent();
  const [minX = 0, minY = 0, , maxY = 0] = bounds;
  resolutions.sort((a, b) => b - a);
  // As in the print, the grid stands on the bottom of the extent, and its rows count from the top.
  const origins = resolutions.map((resolution) => {
    const tileHeight = height * resolution;
    return [minX, minY + Math.max(Math.round((maxY - minY) / tileHeight), 1) * tileHeight];
  });
  const tileGrid = new TileGrid({ extent: bounds, origins, resolutions, tileSize: [width, height] });
  return new TileLayer({ source: new XYZ({ url, tileGrid }) });
}

async function describedWmtsLayer(spec: unknown, address: string): Promise<Layer | undefined> {
  const capabilities = await fetchCapabilities(
    "WMTS",
    withQuery(address, parametersOf(spec, "customParams")),
  );
  const [matrixSet, style] = [textOf(spec, "matrixSet"), textOf(spec, "style")];
  const options = optionsFromCapabilities(new WMTSCapabilities().read(capabilities) as object, {
    layer: textOf(spec, "layer"),
    ...(matrixSet ? { matrixSet } : { projection: WEB_MERCATOR.getCode() }),
    ...(style && { style }),
  });
  if (!options?.projection) return undefined;
  const dimensions = { ...(options.dimensions as object), ...parametersOf(spec, "dimensionParams") };
  const urls = options.urls?.map((url) =>
    withQuery(url.replace(/[?&]$/, ""), parametersOf(spec, "customParams")),
  );
  return new TileLayer({ source: new WMTS({ ...options, urls, dimensions }) });
}

function wmtsLayer(spec: unknown, address: string): Layer {
  const denominatorOf = (matrix: unknown): number => Number(textOf(matrix, "scaleDenominator"));
  const matrices = asList(valueAt(spec, ["matrices"])).toSorted(
    (a, b) => denominatorOf(b) - denominatorOf(a),
  );
  const tileGrid = new WMTSTileGrid({
    matrixIds: matrices.map((matrix) => textOf(matrix, "identifier")),
    resolutions: matrices.map((matrix) => denominatorOf(matrix) * OGC_METRES_PER_PIXEL),
    origins: matrices.map((matrix) => numbersOf(matrix, "topLeftCorner")),
    tileSizes: matrices.map((matrix) => numbersOf(matrix, "tileSize")),
    sizes: matrices.map((matrix) => numbersOf(matrix, "matrixSize")),
  });
  const source = new WMTS({
    url: withQuery(address, parametersOf(spec, "mergeableParams", "customParams")),
    layer: textOf(spec, "layer"),
    style: textOf(spec, "style"),
    matrixSet: textOf(spec, "matrixSet"),
    format: textOf(spec, "imageFormat") || "image/png",
    requestEncoding: textOf(spec, "requestEncoding").toUpperCase() === "KVP" ? "KVP" : "REST",
    dimensions: parametersOf(spec, "dimensionParams"),
    projection: WEB_MERCATOR,
    tileGrid,
  });
  return new TileLayer({ source });
}
