// A WMTS layer's fields, and the addresses of its tiles.
import { z } from "zod";
import type { Bounds } from "../../drawing/bounds.js";
import type { Point } from "../../drawing/matrix.js";
import type { Crs } from "../../geodesy/crs.js";
import { quote } from "../../quoting.js";
import { below, errorAt, type Reading } from "../../schema-reading.js";
import { RASTER_LAYER_FIELDS, TILE_SIZE } from "./layer.js";
import { parametersOf, withParameters, type Parameter } from "./query.js";
import type { TileMatrix } from "./tile-matrix.js";

export const matrixSchema = z.object({
  identifier: z.string(),
  scaleDenominator: z.number().positive(),
  topLeftCorner: z.array(z.number()).length(2),
  tileSize: TILE_SIZE,
  matrixSize: z.array(z.int().min(1)).length(2),
});

export const wmtsSchema = z.object({
  ...RASTER_LAYER_FIELDS,
  layer: z.string(),
  matrixSet: z.string(),
  matrices: z.array(matrixSchema).min(1),
  requestEncoding: z.enum(["KVP", "REST"]).default("REST"),
  version: z.string().default("1.0.0"),
  style: z.string().default(""),
  imageFormat: z.string().default("image/png"),
  dimensions: z.array(z.string()).default([]),
  dimensionParams: z.record(z.string(), z.string()).default({}),
  mergeableParams: z.record(z.string(), z.unknown()).default({}),
});

export type WmtsLayer = Omit<z.output<typeof wmtsSchema>, "matrices">;

export interface WmtsMatrix extends Omit<z.output<typeof matrixSchema>, "topLeftCorner"> {
  /** East first. */
  readonly topLeft: Point;
  readonly limits?: Bounds;
}

/** All that it takes to ask for tiles, from the request or from the server's capabilities. */
export interface WmtsSource {
  readonly layer: WmtsLayer;
  readonly crs: Crs;
  readonly matrices: readonly WmtsMatrix[];
}

export function tileUrls(layer: WmtsLayer, matrixName: string, reading: Reading): TileMatrix["urlOf"] {
  return (layer.requestEncoding === "KVP" ? kvpUrls : restUrls)(layer, matrixName, reading);
}

function dimensionsOf({ dimensions, dimensionParams }: WmtsLayer, reading: Reading): Parameter[] {
  const values = new Map(Object.entries(dimensionParams));
  return dimensions.map((name) => {
    const value = values.get(name) ?? values.get(name.toUpperCase());
    if (value !== undefined) return [name, value];
    throw errorAt(
      below(reading, "dimensionParams"),
      `the dimension ${quote(name)} has no value`,
      "Give one, or take it out of dimensions",
    );
  });
}

function kvpUrls(layer: WmtsLayer, matrixName: string, reading: Reading): TileMatrix["urlOf"] {
  const standard = parametersOf({
    SERVICE: "WMTS",
    REQUEST: "GetTile",
    VERSION: layer.version,
    LAYER: layer.layer,
    STYLE: layer.style,
    TILEMATRIXSET: layer.matrixSet,
    TILEMATRIX: matrixName,
    FORMAT: layer.imageFormat,
  });
  const url = withParameters(
    layer.baseURL,
    parametersOf(layer.mergeableParams, layer.customParams),
    standard,
    dimensionsOf(layer, reading),
  );
  return (column, row) => withParameters(url, parametersOf({ TILEROW: row, TILECOL: column }));
}

function restUrls(layer: WmtsLayer, matrixName: string, reading: Reading): TileMatrix["urlOf"] {
  const atUrl = below(reading, "baseURL");
  const missing = ["TileMatrix", "TileRow", "TileCol"].find(
    (name) => !layer.baseURL.toLowerCase().includes(`{${name.toLowerCase()}}`),
  );
  if (missing)
    throw errorAt(
      atUrl,
      `the URL has no {${missing}}`,
      'Give the whole URL template, or set requestEncoding to "KVP"',
    );

  const standard = parametersOf({
    TileMatrixSet: layer.matrixSet,
    TileMatrix: matrixName,
    Style: layer.style,
    Layer: layer.layer,
  });
  const values = new Map(
    [...standard, ...dimensionsOf(layer, reading)].map(([name, value]) => [name.toLowerCase(), value]),
  );
  const template = layer.baseURL.replace(/\{([^{}]*)\}/g, (placeholder, name: string) => {
    if (/^tile(row|col)$/i.test(name)) return placeholder.toLowerCase();
    const value = values.get(name.toLowerCase());
    // A value may not end the path or start a placeholder. Names such as EPSG:3857 stay readable.
    if (value !== undefined) return value.replace(/[?#&{} ]/g, encodeURIComponent);
    throw errorAt(
      atUrl,
      `the placeholder ${placeholder} has no value`,
      "List it in dimensions, with a value in dimensionParams",
    );
  });
  return (column, row) =>
    template.replaceAll("{tilerow}", String(row)).replaceAll("{tilecol}", String(column));
}
