import { z } from "zod";
import { layerField, typeOf, type MapLayer, type Rewrite } from "../../map/map-layer.js";
import { below, read } from "../../schema-reading.js";
import { readMatchers } from "../config/matchers.js";
import { ANY_MAP, rewritten, withFields } from "./layer-processors.js";
import { defineProcessor, type ProcessorType } from "./processor.js";

/** The most that a tiledwms layer takes, for a tile's side and for its buffer. */
const LARGEST_TILE_PX = 8192;

const sidePx = z.int().min(256);
const bufferPx = z.int().min(0).max(LARGEST_TILE_PX).default(0);
const configSchema = z.object({
  maxWidth: sidePx,
  maxHeight: sidePx,
  tileBufferWidth: bufferPx,
  tileBufferHeight: bufferPx,
  matchers: z.array(z.unknown()).optional(),
});

/** The fewest tiles that keep to the limit, all of one size. */
export function evenTileSidePx(mapPx: number, mostPx: number): number {
  return Math.ceil(mapPx / Math.ceil(mapPx / Math.min(mostPx, LARGEST_TILE_PX)));
}

/** Makes wms layers tiledwms ones, on any map that is larger than their server draws. */
export const setTiledWms: ProcessorType = (keys, reading, wiring) => {
  const { maxWidth, maxHeight, tileBufferWidth, tileBufferHeight, matchers } = read(
    configSchema,
    keys,
    reading,
  );
  const accepts = readMatchers(matchers, below(reading, "matchers"));
  const tile: Rewrite = (spec, { widthPx, heightPx }) =>
    typeOf(spec) === "wms" && (widthPx > maxWidth || heightPx > maxHeight)
      ? withFields(spec, {
          type: "tiledwms",
          tileSize: [evenTileSidePx(widthPx, maxWidth), evenTileSidePx(heightPx, maxHeight)],
          tileBufferSize: [tileBufferWidth, tileBufferHeight],
        })
      : spec;
  const tiledIfMatched = async (layer: MapLayer): Promise<MapLayer> => {
    const url = layerField(layer, "baseURL");
    const isWms = typeOf(layer.given.value) === "wms" && typeof url === "string" && URL.canParse(url);
    return isWms && (await accepts(new URL(url))) ? rewritten(layer, tile) : layer;
  };
  return defineProcessor({
    keys: {},
    inputs: { map: ANY_MAP },
    outputs: {},
    async run({ map }, _job, _config, table) {
      table.replaceInput("map", { ...map, layers: await Promise.all(map.layers.map(tiledIfMatched)) });
      return {};
    },
  })({}, reading, wiring);
};
