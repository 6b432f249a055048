// The processors that change the layers of a map or an overview, for the processors after them.
import { z } from "zod";
import { fieldOf, isJsonObject, type JsonObject } from "../../json.js";
import { isVectorLayer } from "../../map/layers/vector-layer.js";
import { typeOf, type MapLayer, type Rewrite } from "../../map/map-layer.js";
import { appError } from "../../print-error.js";
import { provenanceOf } from "../../schema-reading.js";
import { defineProcessor, type ProcessorType } from "./processor.js";

export const ANY_MAP = ["map", "overviewMap"] as const;

function addingLayers(
  join: (own: readonly MapLayer[], added: readonly MapLayer[]) => MapLayer[],
): ProcessorType {
  return (keys, reading, wiring) =>
    defineProcessor({
      keys: {},
      inputs: { map: ANY_MAP, staticLayers: "staticLayers" },
      outputs: {},
      run({ map, staticLayers }, { warnings }, _, table) {
        // MapFish Print reads the whole list anew here, and apps print what comes of that.
        if (map.layers.some(({ style, features, rewrites }) => style ?? features ?? rewrites))
          warnings.add(
            reading.placeOf(),
            "adding layers undoes the !set… processors before it. Move them after it",
          );
        const own = map.layers.map(({ given }) => ({ given }));
        table.replaceInput("map", { ...map, layers: join(own, staticLayers) });
        return {};
      },
    })(keys, reading, wiring);
}

export const addOverlayLayers = addingLayers((own, added) => [...added, ...own]);
export const addBackgroundLayers = addingLayers((own, added) => [...own, ...added]);

export const setStyle = defineProcessor({
  keys: {},
  inputs: { map: ANY_MAP, style: "style" },
  outputs: {},
  async run({ map, style }, { fetcher }, _, table) {
    const { value, reading } = style;
    // A layer's own style may be a name, and has a default to fall back on. This one has to be there.
    if (typeof value === "string" && !/^\s*[<{]/.test(value))
      await fetcher.read(value.trim().replace(/##\d+$/, ""), provenanceOf(reading));
    const layers = map.layers.map((layer) => (isVectorLayer(layer) ? { ...layer, style } : layer));
    table.replaceInput("map", { ...map, layers });
    return {};
  },
});

export const setFeatures = defineProcessor({
  keys: {},
  inputs: { map: ANY_MAP, features: "features" },
  outputs: {},
  run({ map, features }, { warnings }, _, table) {
    if (!map.layers.some(isVectorLayer))
      warnings.add(
        features.reading.placeOf(),
        "the map has no layer to show them in. Give it a geojson layer",
      );
    const layers = map.layers.map((layer) => (isVectorLayer(layer) ? { ...layer, features } : layer));
    table.replaceInput("map", { ...map, layers });
    return {};
  },
});

export const setWmsCustomParam: ProcessorType = (keys, reading, wiring) =>
  defineProcessor({
    keys: { paramName: z.string().min(1) },
    inputs: { map: ANY_MAP, value: "plain" },
    outputs: {},
    run({ map, value }, _, { paramName }, table) {
      if (typeof value !== "string")
        throw appError(
          reading.placeOf(),
          "its input value is not text",
          "Declare that attribute as a !string",
        );
      const layers = map.layers.map((layer) =>
        /^(tiled)?wms$/.test(typeOf(layer.given.value))
          ? rewritten(layer, (spec) => withCustomParam(spec, paramName, value))
          : layer,
      );
      table.replaceInput("map", { ...map, layers });
      return {};
    },
  })(keys, reading, wiring);

/** Beside any value that is there already. */
function withCustomParam(spec: JsonObject, name: string, value: string): JsonObject {
  const given = fieldOf(spec, "customParams") ?? {};
  if (!isJsonObject(given)) return spec;
  const earlier = Object.hasOwn(given, name) ? (given[name] ?? []) : [];
  return withFields(spec, { customParams: { ...given, [name]: [earlier, value].flat() } });
}

export function rewritten(layer: MapLayer, rewrite: Rewrite): MapLayer {
  return { ...layer, rewrites: [...(layer.rewrites ?? []), rewrite] };
}

/** They replace the layer's own in any letter case. */
export function withFields(spec: JsonObject, fields: JsonObject): JsonObject {
  const kept = Object.entries(spec).filter(([name]) => fieldOf(fields, name) === undefined);
  return { ...Object.fromEntries(kept), ...fields };
}
