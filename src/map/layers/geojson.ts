import { z } from "zod";
import {
  boundsAround,
  boundsOfCoordinates,
  contains,
  overlaps,
  shifted,
  widthOf,
  type Bounds,
} from "../../drawing/bounds.js";
import { shownUrl } from "../../fetch/resource.js";
import { shiftsOnto } from "../../geodesy/world-copies.js";
import { parseJson, type JsonObject } from "../../json.js";
import { below, insideFile, provenanceOf, read, type Reading } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import { footprintIn } from "../footprint.js";
import { resolveStyle } from "../styles/resolve-style.js";
import { drawFeatures } from "../vector/draw-features.js";
import { verticesIn, type Feature } from "../vector/feature.js";
import { readGeoJson } from "../vector/geojson-reader.js";
import { LAYER_FIELDS, layerPlace, type DataContext, type LayerContext, type LayerDrawer } from "./layer.js";

const WORLD_IN_DEGREES = boundsAround([0, 0], 360, 180);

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
  if (!context.view.isAtlasPage) warnIfMisplaced(features, place, context);
  const failsOnError = layer.failOnError ?? context.settings.failOnError;
  return {
    marks: await drawFeatures({ features, style, opacity: layer.opacity, failsOnError, place }, context),
  };
};

/** Features off the map are ordinary. Those that look like one of the two common mistakes are not. */
function warnIfMisplaced(
  features: readonly Feature[],
  place: string,
  { view, warnings }: LayerContext,
): void {
  const crs = features[0]?.crs;
  const visible = crs && footprintIn(crs, view)?.bounds;
  if (!visible) return;
  const shows = (bounds: Bounds): boolean =>
    shiftsOnto(bounds, visible, crs.worldWidth).some((shift) => overlaps(shifted(bounds, shift, 0), visible));
  const bounds = boundsOfCoordinates(verticesIn(crs, features));
  if (!(widthOf(bounds) >= 0) || shows(bounds)) return;
  const { minX, minY, maxX, maxY } = bounds;
  const [south = NaN, west = NaN, north = NaN, east = NaN] = crs.toLonLat(
    Float64Array.of(minX, minY, maxX, maxY),
  );
  if (crs.kind !== "degrees" && contains(WORLD_IN_DEGREES, bounds)) {
    warnings.add(
      place,
      `no feature is on the map, and the coordinates look like degrees. Give them in ${crs.code}, or name their crs`,
    );
  } else if (shows(boundsOfCoordinates(crs.fromLonLat(Float64Array.of(west, south, east, north))))) {
    warnings.add(
      place,
      "no feature is on the map, but they would be with longitude and latitude swapped. Check longitudeFirst",
    );
  }
}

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
