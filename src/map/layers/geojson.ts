import { z } from "zod";
import { shownUrl } from "../../fetch/resource.js";
import { parseJson } from "../../json.js";
import { below, insideFile, provenanceOf, read, type Reading } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import { resolveStyle } from "../styles/resolve-style.js";
import { drawFeatures } from "../vector/draw-features.js";
import { readGeoJson } from "../vector/geojson-reader.js";
import { LAYER_FIELDS, layerPlace, type LayerContext, type LayerDrawer } from "./layer.js";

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
  const [document, reading] = await loadDocument(layer.geoJson, context);
  const features = readGeoJson(document, reading, context);
  const style = await resolveStyle(layer.style, features, {
    ...context,
    reading: below(context.reading, "style"),
  });
  const failsOnError = layer.failOnError ?? context.settings.failOnError;
  return {
    marks: await drawFeatures({ features, style, opacity: layer.opacity, failsOnError, place }, context),
  };
};

async function loadDocument(geoJson: unknown, context: LayerContext): Promise<[unknown, Reading]> {
  const reading = below(context.reading, "geoJson");
  if (typeof geoJson !== "string") return [geoJson, reading];
  if (/^\s*[{[]/.test(geoJson)) return [parseJson(geoJson, provenanceOf(reading)), reading];

  const bytes = await context.fetcher.read(geoJson.trim(), provenanceOf(reading));
  const file = insideFile(reading, shownUrl(geoJson));
  return [parseJson(decodeText(bytes, provenanceOf(file)), provenanceOf(file)), file];
}
