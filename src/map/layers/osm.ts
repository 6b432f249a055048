import { z } from "zod";
import { below, errorAt, provenanceOf, read } from "../../schema-reading.js";
import { footprintIn } from "../footprint.js";
import { eastFirst, RASTER_LAYER_FIELDS, TILE_SIZE, type LayerDrawer } from "./layer.js";
import { layerCrs, missedMap } from "./place-raster.js";
import { parametersOf, withParameters } from "./query.js";
import { coarsestSharpLevel, drawTileMatrix } from "./tile-matrix.js";

const WORLD_HALF_WIDTH_M = 20037508.34;
const WORLD_EXTENT = [-WORLD_HALF_WIDTH_M, -WORLD_HALF_WIDTH_M, WORLD_HALF_WIDTH_M, WORLD_HALF_WIDTH_M];
const WORLD_RESOLUTIONS = Array.from({ length: 19 }, (_, level) => 156543.03390625 / 2 ** level);

export const osmSchema = z.object({
  ...RASTER_LAYER_FIELDS,
  imageExtension: z.string().default("png"),
  maxExtent: z.array(z.number()).length(4).optional(),
  tileSize: TILE_SIZE.default([256, 256]),
  resolutions: z.array(z.number().positive()).min(1).optional(),
  resolutionTolerance: z.number().positive().default(1.9),
  /** Clients send it, and it has no effect in MapFish Print either. */
  dpi: z.number().optional(),
});

export const drawOsm: LayerDrawer = (spec, context) => {
  const { view, reading } = context;
  const layer = read(osmSchema, spec, reading);
  const hasOwnGrid = layer.maxExtent !== undefined || layer.resolutions !== undefined;
  const usualCrs = hasOwnGrid ? context.crs : context.findCrs("EPSG:3857", provenanceOf(reading));
  const crs = layerCrs(layer, context, usualCrs);
  if (crs.kind !== "web-mercator" && !hasOwnGrid) {
    const problem = `tiles in ${crs.code} have no standard grid`;
    throw errorAt(reading, problem, "Give their maxExtent and resolutions, or leave projection out");
  }
  const footprint = footprintIn(crs, view);
  if (!footprint) return missedMap(crs, layer, context);
  const template = urlTemplate(layer.baseURL, layer.imageExtension);
  const stray = /\{(?!(?:[xyz]|-y)\})[^{}]*\}/.exec(template)?.[0];
  if (stray)
    throw errorAt(
      below(reading, "baseURL"),
      `the placeholder ${stray} is not known`,
      "Use only {z}, {x} and {y} or {-y}",
    );

  const { level, resolution } = coarsestSharpLevel(
    layer.resolutions ?? WORLD_RESOLUTIONS,
    footprint.resolution * layer.resolutionTolerance,
  );

  const [minX = 0, minY = 0, maxX = 0, maxY = 0] = eastFirst(layer.maxExtent ?? WORLD_EXTENT, crs, context);
  const [tileWidth, tileHeight] = [layer.tileSize[0] * resolution, layer.tileSize[1] * resolution];
  // The grid stands on the bottom of the extent, but its rows count from the top.
  const rows = Math.max(Math.round((maxY - minY) / tileHeight), 1);
  const columns = Math.ceil((maxX - minX) / tileWidth - 0.5 / layer.tileSize[0]);
  const customParameters = parametersOf(layer.customParams);
  const urlOf = (column: number, row: number): string => {
    // A grid of its own may have more rows than the world's has at that level.
    const rowFromBottom = Math.max(2 ** level, rows) - 1 - row;
    const values: Record<string, number> = { z: level, x: column, y: row, "-y": rowFromBottom };
    return withParameters(
      template.replace(/\{([xyz]|-y)\}/g, (_, name: string) => String(values[name])),
      customParameters,
    );
  };
  const topLeft = [minX, minY + rows * tileHeight] as const;
  return drawTileMatrix(
    { crs, topLeft, resolution, tileSizePx: layer.tileSize, columns, rows, urlOf },
    layer,
    context,
  );
};

function urlTemplate(baseUrl: string, extension: string): string {
  if (baseUrl.includes("{z}") && baseUrl.includes("{x}") && /\{-?y\}/.test(baseUrl)) return baseUrl;
  const [, path = "", query = ""] = /^([^?]*?)\/?(\?.*)?$/s.exec(baseUrl) ?? [];
  return `${path}/{z}/{x}/{y}.${extension.replace(/^\./, "")}${query}`;
}
