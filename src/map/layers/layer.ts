import { z } from "zod";
import type { FontLibrary } from "../../drawing/fonts/font-library.js";
import type { Color, Mark } from "../../drawing/marks.js";
import { RESAMPLINGS, type RasterLayer } from "../../drawing/raster.js";
import type { Fetcher } from "../../fetch/fetcher.js";
import { datumWithoutShift, type Crs, type CrsFinder } from "../../geodesy/crs.js";
import type { JsonObject } from "../../json.js";
import type { PrintError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import type { Reading } from "../../schema-reading.js";
import type { Warnings } from "../../warnings.js";
import type { View } from "../view.js";

/** What the app's config says about all layers. */
export interface LayerSettings {
  readonly failOnError: boolean;
  /** Stands in for a tile that failed. */
  readonly tileErrorColor: Color;
  /** Stands in for a whole image that failed. */
  readonly imageErrorColor: Color;
  readonly namedStyles: ReadonlyMap<string, string>;
  /** Replacements for built-in styles, by the names of default-styles.ts. */
  readonly defaultStyles?: ReadonlyMap<string, unknown>;
}

/** What it takes to read a layer's data, which may have to come before the view is known. */
export interface DataContext {
  /** The system that the request gives its coordinates in. */
  readonly crs: Crs;
  readonly findCrs: CrsFinder;
  /** Where the layer stands in the request. */
  readonly reading: Reading;
  readonly longitudeFirst: boolean;
  readonly fetcher: Fetcher;
  readonly warnings: Warnings;
}

export interface LayerContext extends DataContext {
  readonly view: View;
  readonly settings: LayerSettings;
  readonly fonts: FontLibrary;
  /** Whether a style's sizes are points. Otherwise they are output pixels. */
  readonly dpiSensitiveStyle: boolean;
}

/** A raster layer's transform leads to the map's pixels; marks are in points in the frame. */
export type DrawnLayer = { readonly rasters: readonly RasterLayer[] } | { readonly marks: readonly Mark[] };

/** `takenFrom` is the map whose layer an overview shows. */
export type LayerDrawer = (
  spec: JsonObject,
  context: LayerContext,
  takenFrom?: View,
) => DrawnLayer | Promise<DrawnLayer>;

export const LAYER_FIELDS = {
  type: z.string(),
  name: z.string().optional(),
  // Clients' arithmetic may leave it a hair over 1.
  opacity: z
    .number()
    .min(0)
    .refine((opacity) => opacity <= 1.001, "Give at most 1")
    .transform((opacity) => (opacity >= 0.999 ? 1 : opacity))
    .default(1),
  failOnError: z.boolean().optional(),
};

export const RASTER_LAYER_FIELDS = {
  ...LAYER_FIELDS,
  baseURL: z.string().trim().min(1),
  customParams: z.record(z.string(), z.unknown()).default({}),
  rasterStyle: z.unknown().optional(),
  projection: z.string().optional(),
  resampling: z.enum(RESAMPLINGS).default("auto"),
};

export type RasterLayerFields = z.output<z.ZodObject<typeof RASTER_LAYER_FIELDS>>;

export const TILE_SIZE = z
  .array(z.int().min(1).max(8192))
  .length(2)
  .transform((size) => size as [number, number]);

/** The layer's place in the request, and its name if it has one. */
export function layerPlace({ reading }: LayerContext, { name }: { name?: string }): string {
  return name ? `${reading.placeOf()} (${JSON.stringify(name.slice(0, 60))})` : reading.placeOf();
}

/** Whether the request writes the system's coordinates north first. */
export function isWrittenNorthFirst(
  crs: Crs,
  { longitudeFirst }: Pick<DataContext, "longitudeFirst">,
): boolean {
  return crs.isNorthFirst && !longitudeFirst;
}

/** A point or an extent as the request writes it, with east first in each pair. */
export function eastFirst(written: readonly number[], crs: Crs, context: DataContext): readonly number[] {
  return isWrittenNorthFirst(crs, context) ? written.map((_, index) => written[index ^ 1]!) : written;
}

export function warnIfDatumIsLoose(crs: Crs, place: string, context: DataContext): void {
  const datum = datumWithoutShift(crs, context.crs);
  // A sphere, such as that of MODIS, takes longitudes and latitudes as they are by convention.
  if (datum === undefined || [crs, context.crs].some(({ ellipsoid }) => ellipsoid.flattening === 0)) return;
  const fix = "Define its system with +towgs84 or +nadgrids under projections in config.yaml";
  context.warnings.add(
    place,
    `no shift to WGS 84 is known for ${quote(datum)}, so the layer may be hundreds of metres off. ${fix}`,
  );
}

export function failOrWarn(
  error: PrintError,
  kind: string,
  layer: Pick<RasterLayerFields, "failOnError">,
  { settings, warnings }: LayerContext,
): void {
  if (layer.failOnError ?? settings.failOnError) throw error;
  warnings.add(error.place, `${error.problem}, so the print lacks it. ${error.fix}`, kind);
}
