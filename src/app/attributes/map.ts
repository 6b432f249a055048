import { z } from "zod";
import { boundsOfCoordinates, isEmpty } from "../../drawing/bounds.js";
import type { CrsFinder } from "../../geodesy/crs.js";
import { isWrittenNorthFirst } from "../../map/layers/layer.js";
import { pixelsAcross, type ViewFrame } from "../../map/view.js";
import { SNAP_STRATEGIES } from "../../map/zoom-levels.js";
import { zoomToFeaturesSchema } from "../../map/zoom-to-features.js";
import { below, errorAt, provenanceOf, read, type Reading } from "../../schema-reading.js";
import type { MapRequest } from "../job-value.js";
import { clientParams, DEFAULTS, javaFields, overDefaults, type AttributeType } from "./attribute.js";

const USUAL_DPIS = [72, 120, 200, 254, 300, 600, 1200, 2400];
/** A0 at 2400 dpi is within it. */
const LARGEST_SIDE_PX = 120_000;

const sizePt = z.int().min(1).optional();

const configSchema = z.object({
  width: sizePt,
  height: sizePt,
  maxWidth: sizePt,
  maxHeight: sizePt,
  maxDpi: z.number().min(1),
  dpiSuggestions: z.array(z.number().min(1)).optional(),
  zoomLevels: z.object({ scales: z.array(z.number().positive()).min(1) }).optional(),
  zoomSnapTolerance: z.number().min(0).default(0.05),
  zoomLevelSnapStrategy: z.enum(SNAP_STRATEGIES).default("CLOSEST_LOWER_SCALE_ON_TIE"),
  zoomSnapGeodetic: z.boolean().default(false),
  default: DEFAULTS,
});

const requestSchema = z.object({
  dpi: z.number().min(1),
  // Some clients send more than two numbers, and MapFish Print takes the first two.
  center: z.array(z.number()).min(2).optional().meta({ isAlternative: true }),
  bbox: z.array(z.number()).length(4).optional().meta({ isAlternative: true }),
  zoomToFeatures: zoomToFeaturesSchema.optional().meta({ isAlternative: true, clientType: "ZoomToFeatures" }),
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
  useGeodeticCalculations: z.boolean().default(false),
});

/** Refused even where unknown keys are ignored, since the map would not be the one that was asked for. */
const UNSUPPORTED_FIELD = /^areaOfInterest$/i;

type MapConfig = z.output<typeof configSchema>;
type MapFields = z.output<typeof requestSchema>;

export const mapAttribute: AttributeType = (keys, configReading) => {
  const config = read(configSchema, keys, configReading);
  const { width, height, maxWidth, maxHeight, maxDpi, zoomLevels } = config;
  const dpiSuggestions = config.dpiSuggestions ?? USUAL_DPIS.filter((dpi) => dpi <= maxDpi);
  const scales = zoomLevels && [...new Set(zoomLevels.scales)].sort((a, b) => b - a);
  return {
    kind: "map",
    capabilities: {
      type: "MapAttributeValues",
      clientParams: clientParams(requestSchema, config.default),
      clientInfo: { width, height, maxWidth, maxHeight, maxDPI: maxDpi, dpiSuggestions, scales },
    },
    read(value, reading, findCrs) {
      if (
        (value ?? undefined) === undefined &&
        !["center", "bbox", "zoomToFeatures"].some((key) => key in config.default)
      ) {
        throw errorAt(
          reading,
          "this is missing",
          "Give the map, with its dpi, its layers, and center and scale or bbox",
        );
      }
      const merged = overDefaults(config.default, value);
      const unsupported = Object.keys(merged as object).find((key) => UNSUPPORTED_FIELD.test(key));
      if (unsupported)
        throw errorAt(
          below(reading, unsupported),
          "this field is not supported",
          "Leave it out, and give center and scale, or bbox",
        );
      const fields = read(requestSchema, merged, reading);
      return {
        kind: "map",
        data: mapRequest(fields, config, reading, findCrs),
        java: javaFields("MapAttributeValues", requestSchema, fields),
      };
    },
  };
};

function mapRequest(fields: MapFields, config: MapConfig, reading: Reading, findCrs: CrsFinder): MapRequest {
  const { dpi, layers, longitudeFirst = false, dpiSensitiveStyle } = fields;
  if (dpi > config.maxDpi) {
    throw errorAt(
      below(reading, "dpi"),
      `this layout cannot print at ${dpi} dpi`,
      `Ask for ${config.maxDpi} dpi or less, or raise its maxDpi`,
    );
  }
  const crs = findCrs(fields.projection ?? "EPSG:3857", provenanceOf(below(reading, "projection")));
  const {
    zoomLevels,
    zoomLevelSnapStrategy: strategy,
    zoomSnapTolerance: tolerance,
    zoomSnapGeodetic: isGeodetic,
  } = config;
  const frame: ViewFrame = {
    place: reading.placeOf(),
    crs,
    sheet: sheetOf(fields.sheetProjection, below(reading, "sheetProjection"), findCrs),
    widthPt: sidePt(fields.width ?? config.width, config.maxWidth, dpi, below(reading, "width")),
    heightPt: sidePt(fields.height ?? config.height, config.maxHeight, dpi, below(reading, "height")),
    dpi,
    rotationDeg: fields.rotation ?? 0,
    zoomLevels:
      zoomLevels && fields.useNearestScale !== false
        ? { ...zoomLevels, strategy, tolerance, isGeodetic }
        : undefined,
    adjustsBounds: fields.useAdjustBounds ?? false,
    isTrueScale: fields.useGeodeticCalculations,
  };
  return {
    frame,
    extent: extentOf(fields, isWrittenNorthFirst(crs, { longitudeFirst }), reading),
    layers,
    longitudeFirst,
    dpiSensitiveStyle,
    reading,
  };
}

function sheetOf(name: string | undefined, reading: Reading, findCrs: CrsFinder): ViewFrame["sheet"] {
  if (!name) return undefined;
  return name.trim().toLowerCase() === "auto" ? "auto" : findCrs(name, provenanceOf(reading));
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
  if (lengthPx > LARGEST_SIDE_PX)
    throw errorAt(reading, `${lengthPx} pixels is more than ${LARGEST_SIDE_PX}`, "Lower it, or the dpi");
  return lengthPt;
}

function extentOf(
  { center, scale, bbox, zoomToFeatures }: MapFields,
  isNorthFirst: boolean,
  reading: Reading,
): MapRequest["extent"] {
  const given = Object.entries({ center, bbox, zoomToFeatures }).flatMap(([name, value]) =>
    value ? [name] : [],
  );
  if (given.length !== 1) {
    throw errorAt(
      reading,
      given.length > 0 ? `it has ${given.join(" and ")}` : "it does not say what to show",
      "Give one of center with scale, bbox and zoomToFeatures",
    );
  }
  if (zoomToFeatures) {
    const at = below(reading, "zoomToFeatures");
    const minScale = zoomToFeatures.minScale ?? scale;
    if (minScale === undefined)
      throw errorAt(
        below(at, "minScale"),
        "this is missing",
        "Give the denominator of the closest view, such as 5000",
      );
    return { ...zoomToFeatures, minScale, reading: at };
  }
  // Reversing a list of pairs swaps each pair, and a box's corners may come in any order.
  const eastFirst = (coordinates: number[]): number[] =>
    isNorthFirst ? coordinates.toReversed() : coordinates;
  if (center) {
    if (scale === undefined)
      throw errorAt(below(reading, "scale"), "this is missing", "Give the denominator, such as 25000");
    return { centre: eastFirst(center.slice(0, 2)) as [number, number], scaleDenominator: scale };
  }
  const bounds = boundsOfCoordinates(eastFirst(bbox!));
  if (isEmpty(bounds))
    throw errorAt(below(reading, "bbox"), "the box has no area", "Give [minX, minY, maxX, maxY]");
  return { bounds };
}
