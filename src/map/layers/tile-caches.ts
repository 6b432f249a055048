// The tile services that OpenLayers 2 knew besides OSM's: TMS, TileCache's folders and ka-Map.
import { z } from "zod";
import type { Crs } from "../../geodesy/crs.js";
import { read } from "../../schema-reading.js";
import { METRES_PER_POINT } from "../../units.js";
import { footprintIn } from "../footprint.js";
import { eastFirst, RASTER_LAYER_FIELDS, TILE_SIZE, type LayerDrawer } from "./layer.js";
import { layerCrs, missedMap } from "./place-raster.js";
import { parametersOf, splitUrl, withParameters } from "./query.js";
import { coarsestSharpLevel, drawTileMatrix } from "./tile-matrix.js";

const tileSetSchema = z.object({
  ...RASTER_LAYER_FIELDS,
  maxExtent: z.array(z.number()).length(4),
  tileSize: TILE_SIZE.default([256, 256]),
  resolutions: z.array(z.number().positive()).min(1),
  resolutionTolerance: z.number().positive().default(1.9),
  tileOrigin: z.array(z.number()).length(2).optional(),
  extension: z.string().default("png"),
});

/** Columns count east from the grid's origin, and rows north. */
interface Tile {
  readonly level: number;
  readonly column: number;
  readonly row: number;
  readonly resolution: number;
  readonly crs: Crs;
}

type TileSetFields = z.output<typeof tileSetSchema>;

function tileCache<Layer extends TileSetFields>(
  schema: z.ZodType<Layer>,
  urlOf: (layer: Layer, tile: Tile) => string,
): LayerDrawer {
  return (spec, context) => {
    const layer = read(schema, spec, context.reading);
    const crs = layerCrs(layer, context);
    const wanted = footprintIn(crs, context.view)?.resolution;
    if (!wanted) return missedMap(crs, layer, context);
    const { level, resolution } = coarsestSharpLevel(layer.resolutions, wanted * layer.resolutionTolerance);

    const extent = eastFirst(layer.maxExtent, crs, context);
    const origin = layer.tileOrigin ? eastFirst(layer.tileOrigin, crs, context) : extent;
    const along = (axis: 0 | 1): { first: number; end: number; size: number } => {
      const size = layer.tileSize[axis] * resolution;
      // Extents are rounded, so less than half a pixel does not make another tile.
      const slack = resolution / 2;
      const first = Math.floor((extent[axis]! - origin[axis]! + slack) / size);
      return { first, end: Math.ceil((extent[axis + 2]! - origin[axis]! - slack) / size), size };
    };
    const [x, y] = [along(0), along(1)];
    const parameters = parametersOf(layer.customParams);
    return drawTileMatrix(
      {
        crs,
        resolution,
        topLeft: [origin[0]! + x.first * x.size, origin[1]! + y.end * y.size],
        tileSizePx: layer.tileSize,
        columns: x.end - x.first,
        rows: y.end - y.first,
        urlOf: (column, row) =>
          withParameters(
            urlOf(layer, { level, resolution, crs, column: x.first + column, row: y.end - 1 - row }),
            parameters,
          ),
      },
      layer,
      context,
    );
  };
}

function fileUrl({ baseURL, extension }: TileSetFields, ...steps: (string | number)[]): string {
  const { path, parameters } = splitUrl(baseURL);
  const file = [path.replace(/\/$/, ""), ...steps.filter((step) => step !== "")].join("/");
  return withParameters(`${file}.${extension.replace(/^(image\/|\.)/, "")}`, parameters);
}

export const tmsSchema = tileSetSchema.extend({
  layer: z.string().default(""),
  version: z.string().default("1.0.0"),
});

export const drawTms = tileCache(tmsSchema, (layer, { level, column, row }) =>
  fileUrl(layer, layer.version, layer.layer, level, column, row),
);

const inThousands = (index: number): string[] => String(index).padStart(9, "0").match(/.../g)!;

export const tileCacheSchema = tileSetSchema.extend({ layer: z.string() });

export const drawTileCache = tileCache(tileCacheSchema, (layer, { level, column, row }) =>
  fileUrl(layer, layer.layer, String(level).padStart(2, "0"), ...inThousands(column), ...inThousands(row)),
);

export const kaMapSchema = tileSetSchema.extend({
  map: z.string(),
  group: z.string().default(""),
  tileOrigin: z.array(z.number()).length(2).default([0, 0]),
});

/** ka-Map names a tile by its whole scale, and by its top left corner in pixels from the origin, going south. */
function kaMapPlace(
  { tileSize }: TileSetFields,
  tile: Tile,
): { scale: number; leftPx: number; topPx: number } {
  const metresPerPixel = tile.resolution * tile.crs.metresPerUnit;
  // Clients work their resolutions out with 39.37 inches to the metre, which puts a round scale 2 in a million off.
  const scale = Number((metresPerPixel / METRES_PER_POINT).toPrecision(5));
  return {
    scale: Math.round(scale),
    leftPx: tile.column * tileSize[0],
    topPx: (-1 - tile.row) * tileSize[1],
  };
}

export const drawKaMap = tileCache(kaMapSchema, (layer, tile) => {
  const { scale: s, leftPx: l, topPx: t } = kaMapPlace(layer, tile);
  const { map, group, extension: i } = layer;
  return withParameters(layer.baseURL, parametersOf({ map, i, ...(group && { g: group }), s, t, l }));
});

export const kaMapCacheSchema = kaMapSchema.extend({
  metaTileWidth: z.int().min(1),
  metaTileHeight: z.int().min(1),
});

export const drawKaMapCache = tileCache(kaMapCacheSchema, (layer, tile) => {
  const { scale, leftPx, topPx } = kaMapPlace(layer, tile);
  const metaTileStart = (px: number, sizePx: number): number => Math.floor(px / sizePx) * sizePx;
  return fileUrl(
    { ...layer, extension: layer.extension.toLowerCase().replace(/^(png\d+|dithered)$/, "png") },
    layer.map,
    scale,
    layer.group.replace(/\s/g, "_"),
    "def",
    `t${metaTileStart(topPx, layer.tileSize[1] * layer.metaTileHeight)}`,
    `l${metaTileStart(leftPx, layer.tileSize[0] * layer.metaTileWidth)}`,
    `t${topPx}l${leftPx}`,
  );
});
