// Where an atlas gets its features or its route from.
import { quote, quoteAll } from "../../quoting.js";
import { below, errorAt } from "../../schema-reading.js";
import { loadGeoJson } from "../layers/geojson.js";
import type { DataContext } from "../layers/layer.js";
import { featuresOf, isVectorLayer } from "../layers/vector-layer.js";
import { layerField, type MapLayer } from "../map-layer.js";
import { parseEcql } from "../styles/ecql.js";
import { isTrue } from "../styles/expression.js";
import { jtsReady } from "../styles/spatial/jts-loader.js";
import type { StyleContext } from "../styles/style-context.js";
import type { Feature } from "../vector/feature.js";

export interface FeatureSource {
  readonly geoJson?: unknown;
  /** It may be hidden, so that it steers the atlas without being drawn. */
  readonly layer?: string;
  /** ECQL. */
  readonly filter?: string;
}

/** `context.reading` stands at the source. */
export async function featuresFrom(
  source: FeatureSource,
  layers: readonly MapLayer[],
  context: DataContext & StyleContext,
): Promise<readonly Feature[]> {
  if (source.filter === undefined) return allFeatures(source, layers, context);
  const reading = below(context.reading, "filter");
  const test = parseEcql(source.filter, { ...context, reading });
  const [all] = await Promise.all([allFeatures(source, layers, context), jtsReady()]);
  const chosen = all.filter((feature) => isTrue(test(feature)));
  if (chosen.length > 0 || all.length === 0) return chosen;
  throw errorAt(reading, `none of the ${all.length} features passes it`, "Check its properties and values");
}

/** A layer's are read once, for this and for all sheets. */
async function allFeatures(
  { geoJson, layer: name }: FeatureSource,
  layers: readonly MapLayer[],
  context: DataContext,
): Promise<readonly Feature[]> {
  const { reading, longitudeFirst } = context;
  if ((geoJson === undefined) === (name === undefined))
    throw errorAt(
      reading,
      name === undefined ? "it has neither geoJson nor layer" : "it has geoJson and layer",
      "Give one: GeoJSON or its address, or the name of a vector layer of the map",
    );
  if (name === undefined)
    return loadGeoJson({ value: geoJson, reading: below(reading, "geoJson"), longitudeFirst }, context);

  const named = layers.filter((layer) => isVectorLayer(layer) && layerField(layer, "name") !== undefined);
  const nameOf = (layer: MapLayer): string => String(layerField(layer, "name"));
  const chosen = named.filter((layer) => nameOf(layer) === name);
  if (chosen.length === 0)
    throw errorAt(
      below(reading, "layer"),
      `the map has no vector layer named ${quote(name)}`,
      named.length > 0
        ? `Use one of ${quoteAll(named.map(nameOf))}`
        : "Give a geojson or gml layer that name",
    );
  return (await Promise.all(chosen.map((layer) => featuresOf(layer, context)))).flat();
}
