import { z } from "zod";
import { shownUrl } from "../../fetch/resource.js";
import { parseJson, type JsonObject } from "../../json.js";
import { below, insideFile, provenanceOf, read, type Reading } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import { resolveStyle } from "../styles/resolve-style.js";
import { drawFeatures } from "../vector/draw-features.js";
import type { Feature } from "../vector/feature.js";
import { readGeoJson } from "../vector/geojson-reader.js";
import { LAYER_FIELDS, layerPlace, type DataContext, type LayerDrawer } from "./layer.js";

const geoJsonSchema = z.object({
  ...LAYER_FIELDS,
  geoJson: z.unknown().default([]),
  style: z.unknown().optional(),
  /** Has no effect, since vectors always stay vectors. */
  renderAsSvg: z.boolean().optional(),
});

export const drawGeoJson: LayerDrawer = async (spec, context) => {
  const layer = read(geoJsonSchema, spec, context.reading);
  const place = layerPlace(context, layer);
  const features = await featuresOf(spec, context);
  const style = await resolveStyle(layer.style, features, {
    ...context,
    reading: below(context.reading, "style"),
  });
  const failsOnError = layer.failOnError ?? context.settings.failOnError;
  return {
    marks: await drawFeatures({ features, style, opacity: layer.opacity, failsOnError, place }, context),
  };
};

/** Read once, though zoomToFeatures asks before the layer is drawn. */
const featuresBySpec = new WeakMap<JsonObject, Promise<Feature[]>>();

export function featuresOf(spec: JsonObject, context: DataContext): Promise<Feature[]> {
  const load = async (): Promise<Feature[]> => {
    const [document, reading] = await loadDocument(
      read(geoJsonSchema, spec, context.reading).geoJson,
      context,
    );
    return readGeoJson(document, reading, context);
  };
  if (!featuresBySpec.has(spec)) featuresBySpec.set(spec, load());
  return featuresBySpec.get(spec)!;
}

async function loadDocument(geoJson: unknown, context: DataContext): Promise<[unknown, Reading]> {
  const reading = below(context.reading, "geoJson");
  if (typeof geoJson !== "string") return [geoJson, reading];
  if (/^\s*[{[]/.test(geoJson)) return [parseJson(geoJson, provenanceOf(reading)), reading];

  const bytes = await context.fetcher.read(geoJson.trim(), provenanceOf(reading));
  const file = insideFile(reading, shownUrl(geoJson));
  return [parseJson(decodeText(bytes, provenanceOf(file)), provenanceOf(file)), file];
}
