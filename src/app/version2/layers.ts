// A layer of a version 2 spec as a layer of ours. Fields with the same name in both pass as they are.
import { z } from "zod";
import { ogcMetresPerUnit, type Crs } from "../../geodesy/crs.js";
import { fieldOf, isJsonObject, type JsonObject } from "../../json.js";
import { typeOf } from "../../map/map-layer.js";
import { read, type Reading } from "../../schema-reading.js";
import { OGC_METRES_PER_PIXEL } from "../../units.js";
import type { OldApi } from "../config/service-keys.js";

interface Context {
  readonly crs: Crs;
  readonly oldApi: OldApi;
  readonly reading: Reading;
}

/** Gives the fields that differ. */
type Translation = (layer: JsonObject, context: Context) => JsonObject;

const text = z.string().optional();
const pair = z.array(z.number()).length(2);
const MERCATOR_HALF_WIDTH_M = 20037508.34;

const wmsFields = z.object({
  format: text,
  isTiled: z.boolean().default(false),
  layers: z.array(z.string()),
  styles: z.array(z.string()).default([]),
});

const wms: Translation = (layer, { oldApi, reading }) => {
  const { format, isTiled, layers, styles } = read(wmsFields, layer, reading);
  const inOrder = (values: string[]): string[] => (oldApi.wmsReverseLayers ? values.toReversed() : values);
  return {
    type: isTiled ? "tiledwms" : "wms",
    imageFormat: format,
    layers: inOrder(layers),
    styles: inOrder(layers.map((_, index) => styles[index] ?? "")),
  };
};

const xyzFields = z.object({
  baseURL: z.string(),
  extension: z.string().default("png"),
  path_format: text,
  maxExtent: z.array(z.number()).default([]),
});

const xyz: Translation = (layer, { reading }) => {
  const { baseURL, extension, path_format: path, maxExtent } = read(xyzFields, layer, reading);
  const template = path?.replaceAll("${extension}", () => extension).replace(/\$(?=\{)/g, "");
  const slash = /[/=_-]$/.test(baseURL) || template?.startsWith("/") ? "" : "/";
  // Clients send this grid whatever the map's system.
  const isWorld =
    maxExtent.length > 0 && maxExtent.every((edge) => Math.abs(Math.abs(edge) - MERCATOR_HALF_WIDTH_M) < 1);
  return {
    type: "osm",
    imageExtension: extension,
    baseURL: template ? baseURL + slash + template : baseURL,
    projection: isWorld ? "EPSG:3857" : undefined,
  };
};

const tms: Translation = (layer) => {
  const origin = fieldOf(layer, "tileOrigin");
  return {
    extension: fieldOf(layer, "format"),
    tileOrigin: isJsonObject(origin) ? [origin.x ?? origin.lon, origin.y ?? origin.lat] : origin,
  };
};

const wmtsFields = z.object({
  baseURL: z.string(),
  requestEncoding: z.string().default("REST"),
  version: z.string().default("1.0.0"),
  format: text,
  formatSuffix: text,
  dimensions: z.array(z.string()).default([]),
  params: z.record(z.string(), z.string()).default({}),
  customParams: z.record(z.string(), z.unknown()).default({}),
  matrixIds: z.array(z.record(z.string(), z.unknown())).optional(),
});

const wmts: Translation = (layer, { crs, reading }) => {
  const fields = read(wmtsFields, layer, reading);
  const { dimensions, params, format, formatSuffix } = fields;
  const suffix = formatSuffix ?? format?.replace("image/", "") ?? "png";
  const isRest = /^REST/i.test(fields.requestEncoding);
  const version = fieldOf(fields.customParams, "version") ?? fields.version;
  // Browsers and clients encode the braces of a template.
  const baseURL = fields.baseURL.replace(/%7B|%7D/gi, decodeURIComponent);
  const steps = ["Layer", "Style", ...dimensions, "TileMatrixSet", "TileMatrix", "TileRow", "TileCol"];
  const usualPath = `/${fields.version}/${steps.map((name) => `{${name}}`).join("/")}.${suffix}`;
  const matrices = fields.matrixIds ?? regularMatrices(layer, reading);
  return {
    baseURL: isRest && !baseURL.includes("{") ? baseURL.replace(/\/?(?=\?|$)/, () => usualPath) : baseURL,
    requestEncoding: isRest ? "REST" : fields.requestEncoding,
    version,
    imageFormat: format?.includes("/") ? format : `image/${format ?? suffix.replace("jpg", "jpeg")}`,
    // MapStore lists the style as a dimension, and leaves its value out if the layer has none.
    dimensions: dimensions.filter((name) => name.toLowerCase() !== "style"),
    dimensionParams: params,
    matrices: matrices.map((matrix) => ({
      ...matrix,
      scaleDenominator:
        matrix.scaleDenominator ??
        ((Number(matrix.resolution) * ogcMetresPerUnit(crs)) / OGC_METRES_PER_PIXEL || undefined),
    })),
  };
};

const regularGridFields = z.object({
  tileOrigin: pair,
  tileSize: pair,
  maxExtent: z.array(z.number()).length(4),
  resolutions: z.array(z.number().positive()),
  zoomOffset: z.int().default(0),
});

/** The short form, in which all levels share a corner and are named by number. */
function regularMatrices(layer: JsonObject, reading: Reading): JsonObject[] {
  const { tileOrigin, tileSize, maxExtent, resolutions, zoomOffset } = read(
    regularGridFields,
    layer,
    reading,
  );
  const spans = [maxExtent[2]! - tileOrigin[0]!, tileOrigin[1]! - maxExtent[1]!];
  return resolutions.map((resolution, level) => ({
    identifier: level + zoomOffset,
    resolution,
    topLeftCorner: tileOrigin,
    tileSize,
    matrixSize: spans.map((span, axis) => Math.ceil((span / resolution - 0.5) / tileSize[axis]!)),
  }));
}

const vectorFields = z.object({
  styleProperty: z.string().default("_style"),
  styles: z.record(z.string(), z.unknown()).default({}),
});

const vector: Translation = (layer, { reading }) => {
  const { styleProperty, styles } = read(vectorFields, layer, reading);
  const geoJson = fieldOf(layer, "geoJson");
  const namesByStyle = new Map<string, string>();
  // A feature may hold its style, or several, in place of a name.
  const withStyleNamed = (feature: unknown): unknown[] => {
    const properties = isJsonObject(feature) && isJsonObject(feature.properties) ? feature.properties : {};
    const own = properties[styleProperty];
    if (typeof own !== "object" || own === null) return [feature];
    return [own].flat().map((style: unknown) => {
      const key = JSON.stringify(style);
      const name = namesByStyle.get(key) ?? `own style ${namesByStyle.size + 1}`;
      namesByStyle.set(key, name);
      styles[name] = style;
      return { ...(feature as JsonObject), properties: { ...properties, [styleProperty]: name } };
    });
  };
  const features =
    isJsonObject(geoJson) && Array.isArray(geoJson.features) && geoJson.features.flatMap(withStyleNamed);
  const entries = Object.entries(styles).map(([name, style]) => [name, withPlainLabel(style)] as const);
  return {
    type: "geojson",
    geoJson: features ? { ...geoJson, features } : geoJson,
    style: entries.length > 0 ? { ...Object.fromEntries(entries), version: "1", styleProperty } : undefined,
  };
};

/** MapStore writes a label's property as `{properties.name}`. */
function withPlainLabel(style: unknown): unknown {
  if (!isJsonObject(style) || typeof style.label !== "string") return style;
  return { ...style, label: style.label.replace(/^\{properties\.(\w+)\}$/, "$${$1}") };
}

const TRANSLATIONS = new Map(Object.entries({ wms, osm: xyz, xyz, tms, wmts, vector }));

/** What is no layer of version 2 passes unchanged, to be drawn or refused as one of ours. */
export function translateLayer(layer: unknown, context: Context): unknown {
  const translate = TRANSLATIONS.get(typeOf(layer));
  if (!translate || !isJsonObject(layer)) return layer;
  const changes = Object.entries(translate(layer, context)).filter(([, value]) => value !== undefined);
  return { ...layer, ...Object.fromEntries(changes) };
}

/** Our names for a layer's fields, and what the caller wrote. */
export const OLD_FIELD_NAMES: ReadonlyMap<PropertyKey, string> = new Map([
  ["imageFormat", "format"],
  ["imageExtension", "extension"],
  ["matrices", "matrixIds"],
  ["dimensionParams", "params"],
  ["style", "styles"],
]);
