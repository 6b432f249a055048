import { z } from "zod";
import { chain, scaling } from "../../drawing/matrix.js";
import { provenanceOfContent } from "../../fetch/resource.js";
import { PrintError, type Provenance } from "../../print-error.js";
import { crsOfGeoKeys, UnusableGeoKeys, type FileCrs, type GeoKeys } from "../../raster/geotiff/geo-keys.js";
import { read } from "../../schema-reading.js";
import {
  LAYER_FIELDS,
  layerPlace,
  RASTER_LAYER_FIELDS,
  type LayerContext,
  type LayerDrawer,
} from "./layer.js";
import { shrinkOnSheet } from "./picture-scale.js";
import { layerCrs, placeRaster } from "./place-raster.js";

export const geoTiffSchema = z.object({
  ...LAYER_FIELDS,
  url: RASTER_LAYER_FIELDS.baseURL,
  style: RASTER_LAYER_FIELDS.rasterStyle,
  projection: RASTER_LAYER_FIELDS.projection,
  resampling: RASTER_LAYER_FIELDS.resampling,
});

export const drawGeoTiff: LayerDrawer = async (spec, context) => {
  const layer = read(geoTiffSchema, spec, context.reading);
  const place = layerPlace(context, layer);
  const givenCrs = layer.projection ? layerCrs(layer, context) : undefined;
  const from = provenanceOfContent(layer.url, place);

  // Loaded here, so that other prints do not wait for the TIFF library.
  const { openGeoTiff } = await import("../../raster/geotiff/geotiff-file.js");
  const file = await openGeoTiff(await context.fetcher.open(layer.url, { origin: "request", place }), from);
  const { crs, crsUnitsPerFileUnit } = givenCrs
    ? { crs: givenCrs, crsUnitsPerFileUnit: 1 }
    : crsOfFile(file.geoKeys, from, context);
  const fullToCrs = chain(file.toModel, scaling(crsUnitsPerFileUnit));
  const shrink = shrinkOnSheet(fullToCrs, crs, context.view);
  const { source: tiles, toFullPixels } = await file.tilesFor(shrink, layer.resampling === "nearest");
  const source = Object.assign(tiles, { identity: () => layer.url });
  return placeRaster({ source, crs, toCrs: chain(toFullPixels, fullToCrs) }, layer, context);
};

function crsOfFile(keys: GeoKeys, from: Provenance, { findCrs }: LayerContext): FileCrs {
  const fix = "Give the layer a projection";
  try {
    return crsOfGeoKeys(keys, (name) => findCrs(name, from));
  } catch (thrown) {
    if (thrown instanceof UnusableGeoKeys)
      throw new PrintError({ ...from, problem: `the GeoTIFF ${thrown.message}`, fix });
    if (thrown instanceof PrintError) throw new PrintError({ ...from, problem: thrown.problem, fix });
    throw thrown;
  }
}
