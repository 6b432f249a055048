import { z } from "zod";
import { areaOfInterestSchema, readAreaOfInterest, viewOfArea } from "../../map/area-of-interest.js";
import { isWrittenNorthFirst } from "../../map/layers/layer.js";
import type { MapLayer } from "../../map/map-layer.js";
import type { ViewFrame } from "../../map/view.js";
import { zoomToFeaturesSchema, type ZoomRequest } from "../../map/zoom-to-features.js";
import { double, int } from "../../report/java/values.js";
import { below, errorAt, provenanceOf, read, type Reading } from "../../schema-reading.js";
import type { JobValue, MapRequest } from "../job-value.js";
import { clientParams, javaFields, overDefaults, type AttributeType, type ReadContext } from "./attribute.js";
import {
  BBOX,
  CENTER,
  clientInfo,
  DEFAULT_PROJECTION,
  DPI,
  EXTENT_FIELDS,
  givenExtent,
  givesExtent,
  layersOf,
  mapConfigSchema,
  SHARED_FIELDS,
  sheetOf,
  sizeOf,
  zoomLevelsOf,
  type MapConfig,
} from "./map-fields.js";

const requestSchema = z.object({
  dpi: DPI,
  center: CENTER.optional().meta({ isAlternative: true }),
  bbox: BBOX.optional().meta({ isAlternative: true }),
  zoomToFeatures: zoomToFeaturesSchema.optional().meta({ isAlternative: true, clientType: "ZoomToFeatures" }),
  areaOfInterest: areaOfInterestSchema.optional().meta({ clientType: "AreaOfInterest" }),
  ...SHARED_FIELDS,
  useGeodeticCalculations: z.boolean().default(false),
});

type MapFields = z.output<typeof requestSchema>;

export const mapAttribute: AttributeType = (keys, configReading) => {
  const config = read(mapConfigSchema, keys, configReading);
  return {
    kind: "map",
    request: { schema: requestSchema, defaults: config.default },
    capabilities: {
      type: "MapAttributeValues",
      clientParams: clientParams(requestSchema, config.default),
      clientInfo: clientInfo(config),
    },
    read(value, reading, context) {
      if ((value ?? undefined) === undefined && !givesExtent(config.default)) {
        throw errorAt(
          reading,
          "this is missing",
          "Give the map, with its dpi, its layers, and center and scale or bbox",
        );
      }
      const fields = read(requestSchema, overDefaults(config.default, value), reading);
      const layers = layersOf(
        fields.layers,
        { value, reading },
        { value: config.default, reading: configReading },
      );
      return mapValue(mapRequest(fields, layers, config, reading, context));
    },
  };
};

export function mapValue(map: MapRequest): JobValue {
  const { frame, fields } = map;
  const java = javaFields(
    "MapAttributeValues",
    requestSchema,
    { ...fields, width: frame.widthPt, height: frame.heightPt },
    {
      getDpi: () => double(frame.dpi),
      getProjection: () => (typeof fields.projection === "string" ? fields.projection : DEFAULT_PROJECTION),
      getRotation: () => double(frame.rotationDeg),
      getWidth: () => int(frame.widthPt),
      getHeight: () => int(frame.heightPt),
    },
  );
  return { kind: "map", data: map, java };
}

function mapRequest(
  fields: MapFields,
  layers: readonly MapLayer[],
  config: MapConfig,
  reading: Reading,
  context: ReadContext,
): MapRequest {
  const { dpi, longitudeFirst = false, dpiSensitiveStyle, areaOfInterest } = fields;
  if (dpi > config.maxDpi) {
    throw errorAt(
      below(reading, "dpi"),
      `this layout cannot print at ${dpi} dpi`,
      `Ask for ${config.maxDpi} dpi or less, or raise its maxDpi`,
    );
  }
  const crs = context.findCrs(
    fields.projection ?? DEFAULT_PROJECTION,
    provenanceOf(below(reading, "projection")),
  );
  const snapping = { ...config, useNearestScale: fields.useNearestScale };
  const frame: ViewFrame = {
    place: reading.placeOf(),
    crs,
    sheet: sheetOf(fields.sheetProjection, reading, context.findCrs),
    ...sizeOf(fields, config, dpi, reading),
    rotationDeg: fields.rotation ?? 0,
    zoomLevels: zoomLevelsOf(snapping),
    adjustsBounds: fields.useAdjustBounds ?? false,
    isTrueScale: fields.useGeodeticCalculations,
  };
  const area =
    areaOfInterest &&
    readAreaOfInterest(areaOfInterest, {
      ...context,
      crs,
      longitudeFirst,
      reading: below(reading, "areaOfInterest"),
    });
  const map = { layers, area, longitudeFirst, dpiSensitiveStyle, snapping, fields, reading };

  const given = EXTENT_FIELDS.filter((name) => fields[name]);
  if (given.length === 0 && area) {
    const { extent, ...fitted } = viewOfArea(area, frame, fields.scale);
    return { ...map, frame: fitted, extent };
  }
  if (given.length !== 1) {
    throw errorAt(
      reading,
      given.length > 0 ? `it has ${given.join(" and ")}` : "it does not say what to show",
      `Give one of center with scale, bbox and zoomToFeatures${given.length > 0 ? "" : ", or an areaOfInterest"}`,
    );
  }
  if (crs.code === DEFAULT_PROJECTION && looksLikeDegrees(fields))
    context.warnings.add(
      reading.placeOf(given),
      `these look like degrees, but ${crs.code} counts metres, so the map shows the sea at 0° N, 0° E. ` +
        'Give metres, or add "projection": "CRS:84" for longitude and latitude',
    );
  const extent = givenExtent(fields, isWrittenNorthFirst(crs, { longitudeFirst }), reading);
  return { ...map, frame, extent: extent ?? zoomOf(fields, below(reading, "zoomToFeatures")) };
}

/** A plan that has no place on Earth may lie near the origin too, but is framed in round numbers. */
function looksLikeDegrees({ center, bbox }: MapFields): boolean {
  const numbers = center?.slice(0, 2) ?? bbox ?? [];
  const hasDecimals = (value: number): boolean => Math.abs(value) > 0.01 && !Number.isInteger(2 * value);
  return numbers.length > 0 && numbers.every((value) => Math.abs(value) <= 180 && hasDecimals(value));
}

function zoomOf({ zoomToFeatures, scale }: MapFields, reading: Reading): ZoomRequest {
  const minScale = zoomToFeatures?.minScale ?? scale;
  if (minScale === undefined)
    throw errorAt(
      below(reading, "minScale"),
      "this is missing",
      "Give the denominator of the closest view, such as 5000",
    );
  return { ...zoomToFeatures!, minScale, reading };
}
