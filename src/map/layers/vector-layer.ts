// What geojson and gml layers have in common: all but how their features are read.
import { z } from "zod";
import { below, read } from "../../schema-reading.js";
import { typeOf, type Given, type MapLayer } from "../map-layer.js";
import { resolveStyle } from "../styles/resolve-style.js";
import { drawFeatures, type VectorLayer } from "../vector/draw-features.js";
import type { Feature } from "../vector/feature.js";
import { unprojectedIfMapIsMisnamed, warnIfMisplaced } from "../vector/misplaced-features.js";
import { warnIfUnstyled } from "../vector/unstyled-features.js";
import { loadGeoJson } from "./geojson.js";
import { loadGml } from "./gml.js";
import { LAYER_FIELDS, layerPlace, type DataContext, type DrawnLayer, type LayerContext } from "./layer.js";

export const VECTOR_TYPES = ["geojson", "vector", "gml"];

const VECTOR_FIELDS = {
  ...LAYER_FIELDS,
  style: z.unknown().optional(),
  /** Has no effect, since vectors always stay vectors. */
  renderAsSvg: z.boolean().optional(),
};
export const geoJsonSchema = z.object({ ...VECTOR_FIELDS, geoJson: z.unknown().default([]) });
export const gmlSchema = z.object({ ...VECTOR_FIELDS, url: z.string().trim().min(1) });

export function isVectorLayer({ given }: MapLayer): boolean {
  return VECTOR_TYPES.includes(typeOf(given.value));
}

function fieldsOf({ value, reading }: Given): z.output<typeof geoJsonSchema | typeof gmlSchema> {
  return read(typeOf(value) === "gml" ? gmlSchema : geoJsonSchema, value, reading);
}

/** `context.reading` stands at the layer. */
export async function styledLayerOf(layer: MapLayer, context: LayerContext): Promise<VectorLayer> {
  const fields = fieldsOf(layer.given);
  const place = layerPlace(context, fields);
  const loaded = await featuresOf(layer, context);
  const features =
    "url" in fields && !layer.features ? unprojectedIfMapIsMisnamed(loaded, place, context) : loaded;
  const { value, reading } = layer.style ?? { value: fields.style, reading: below(context.reading, "style") };
  const style = await resolveStyle(value, features, { ...context, reading });
  const failsOnError = fields.failOnError ?? context.settings.failOnError;
  return { features, style, opacity: fields.opacity, failsOnError, place };
}

export async function drawVectorLayer(layer: MapLayer, context: LayerContext): Promise<DrawnLayer> {
  const styled = await styledLayerOf(layer, context);
  if (!context.view.isAtlasPage)
    warnIfMisplaced(styled.features, layer.features?.reading.placeOf() ?? styled.place, context);
  const marks = await drawFeatures(styled, context);
  if (marks.length === 0) warnIfUnstyled(styled, context);
  return { marks };
}

/**
 * Features are read once for zoomToFeatures, the map, its overview and all its pages. What they mean depends on the
 * map's axes, and one static layer may be added to maps that differ in them.
 */
const featuresBySource = new WeakMap<Given, Map<string, Promise<Feature[]>>>();

export function featuresOf(layer: MapLayer, context: DataContext): Promise<Feature[]> {
  const source = layer.features ?? layer.given;
  const byAxes = featuresBySource.get(source) ?? new Map<string, Promise<Feature[]>>();
  const axes = [context.crs.identity, context.crs.isNorthFirst, context.longitudeFirst].join();
  const features = byAxes.get(axes) ?? loadFeatures(layer, context);
  featuresBySource.set(source, byAxes.set(axes, features));
  return features;
}

async function loadFeatures({ given, features }: MapLayer, context: DataContext): Promise<Feature[]> {
  if (features) return loadGeoJson(features, context);
  const fields = fieldsOf(given);
  if ("url" in fields) return loadGml({ value: fields.url, reading: below(given.reading, "url") }, context);
  const { longitudeFirst } = context;
  return loadGeoJson(
    { value: fields.geoJson, reading: below(given.reading, "geoJson"), longitudeFirst },
    context,
  );
}
