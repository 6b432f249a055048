// What !map and !overviewMap have in common.
import { z } from "zod";
import { boundsOfCoordinates, isEmpty } from "../../drawing/bounds.js";
import type { CrsFinder } from "../../geodesy/crs.js";
import { fieldOf, isJsonObject, type JsonObject } from "../../json.js";
import { limitOn, orRaise } from "../../limits.js";
import { listLayers, type Given, type MapLayer } from "../../map/map-layer.js";
import { findSheet } from "../../map/sheet-projection.js";
import { pixelsAcross, type ViewFrame, type ViewRequest } from "../../map/view.js";
import { SNAP_STRATEGIES, type ZoomLevels } from "../../map/zoom-levels.js";
import { below, errorAt, provenanceOf, type Reading } from "../../schema-reading.js";
import { DEFAULTS, readingOfField } from "./attribute.js";

const USUAL_DPIS = [72, 120, 200, 254, 300, 600, 1200, 2400];
export const DEFAULT_PROJECTION = "EPSG:3857";

const sizePt = z.int().min(1).optional();

export const mapConfigSchema = z.object({
  width: sizePt,
  height: sizePt,
  maxWidth: sizePt,
  maxHeight: sizePt,
  maxDpi: z.number().min(1),
  dpiSuggestions: z.array(z.number().min(1)).optional(),
  zoomLevels: z.object({ scales: z.array(z.number().positive()).min(1) }).optional(),
  zoomSnapTolerance: z.number().min(0).optional(),
  zoomLevelSnapStrategy: z.enum(SNAP_STRATEGIES).optional(),
  zoomSnapGeodetic: z.boolean().default(false),
  default: DEFAULTS,
});

export type MapConfig = z.output<typeof mapConfigSchema>;

export const DPI = z.number().min(1);
/** Some clients send more than two numbers, and MapFish Print takes the first two. */
export const CENTER = z.array(z.number()).min(2);
export const BBOX = z.array(z.number()).length(4);

export const SHARED_FIELDS = {
  scale: z.number().min(0.001).optional(),
  layers: z.array(z.unknown()).default([]),
  width: sizePt,
  height: sizePt,
  projection: z.string().optional(),
  sheetProjection: z.string().optional(),
  rotation: z.number().optional(),
  useNearestScale: z.boolean().optional(),
  useAdjustBounds: z.boolean().optional(),
  longitudeFirst: z.boolean().optional(),
  pdfA: z.boolean().optional(),
  dpiSensitiveStyle: z.boolean().default(true),
};

export const EXTENT_FIELDS = ["center", "bbox", "zoomToFeatures"] as const;

/** Whether the fields say what a map shows. */
export function givesExtent(fields: unknown): boolean {
  return (
    isJsonObject(fields) &&
    [...EXTENT_FIELDS, "areaOfInterest"].some((key) => fieldOf(fields, key) !== undefined)
  );
}

/** As far as the config and the request give it, so that an overview can fill the gaps from its map. */
export interface Snapping extends Pick<
  MapConfig,
  "zoomLevels" | "zoomSnapTolerance" | "zoomLevelSnapStrategy" | "zoomSnapGeodetic"
> {
  readonly useNearestScale?: boolean;
}

export function zoomLevelsOf(snapping: Snapping): ZoomLevels | undefined {
  if (!snapping.zoomLevels || snapping.useNearestScale === false) return undefined;
  return {
    scales: snapping.zoomLevels.scales,
    strategy: snapping.zoomLevelSnapStrategy ?? "CLOSEST_LOWER_SCALE_ON_TIE",
    tolerance: snapping.zoomSnapTolerance ?? 0.05,
    isGeodetic: snapping.zoomSnapGeodetic,
  };
}

export function clientInfo(config: MapConfig): JsonObject {
  const { width, height, maxWidth, maxHeight, maxDpi, zoomLevels } = config;
  const dpiSuggestions = config.dpiSuggestions ?? USUAL_DPIS.filter((dpi) => dpi <= maxDpi);
  const scales = zoomLevels && [...new Set(zoomLevels.scales)].sort((a, b) => b - a);
  return { width, height, maxWidth, maxHeight, maxDPI: maxDpi, dpiSuggestions, scales };
}

/** Each knows its place: in the request, or else in the config's `default`. */
export function layersOf(layers: unknown[], request: Given, config: Given<JsonObject>): MapLayer[] {
  return listLayers({ value: layers, reading: readingOfField("layers", request, config) });
}

export function sheetOf(name: string | undefined, map: Reading, findCrs: CrsFinder): ViewFrame["sheet"] {
  return findSheet(name, provenanceOf(below(map, "sheetProjection")), findCrs);
}

export function sizeOf(
  { width, height }: { width?: number; height?: number },
  config: MapConfig,
  dpi: number,
  map: Reading,
): Pick<ViewFrame, "widthPt" | "heightPt" | "dpi"> {
  return {
    widthPt: sidePt(width ?? config.width, config.maxWidth, dpi, below(map, "width")),
    heightPt: sidePt(height ?? config.height, config.maxHeight, dpi, below(map, "height")),
    dpi,
  };
}

function sidePt(
  lengthPt: number | undefined,
  mostPt: number | undefined,
  dpi: number,
  reading: Reading,
): number {
  if (lengthPt === undefined)
    throw errorAt(reading, "neither the request nor config.yaml gives it", "Give it in points");
  if (lengthPt > (mostPt ?? Infinity))
    throw errorAt(reading, `${lengthPt} pt is more than this layout allows`, `Give at most ${mostPt}`);
  const lengthPx = pixelsAcross(lengthPt, dpi);
  if (lengthPx > limitOn("mapSidePx"))
    throw errorAt(
      reading,
      `${lengthPx} pixels is more than ${limitOn("mapSidePx")}`,
      orRaise("mapSidePx", "Lower it or the dpi"),
    );
  return lengthPt;
}

/** Undefined if there is neither a center nor a bbox. */
export function givenExtent(
  { center, scale, bbox }: { center?: number[]; scale?: number; bbox?: number[] },
  isNorthFirst: boolean,
  map: Reading,
): ViewRequest["extent"] | undefined {
  // Reversing a list of pairs swaps each pair, and a box's corners may come in any order.
  const eastFirst = (coordinates: number[]): number[] =>
    isNorthFirst ? coordinates.toReversed() : coordinates;
  if (center) {
    if (scale === undefined)
      throw errorAt(below(map, "scale"), "this is missing", "Give the denominator, such as 25000");
    return { centre: eastFirst(center.slice(0, 2)) as [number, number], scaleDenominator: scale };
  }
  if (!bbox) return undefined;
  const bounds = boundsOfCoordinates(eastFirst(bbox));
  if (isEmpty(bounds))
    throw errorAt(below(map, "bbox"), "the box has no area", "Give [minX, minY, maxX, maxY]");
  return { bounds };
}
