import { z } from "zod";
import type { CrsFinder } from "../../geodesy/crs.js";
import { isWrittenNorthFirst } from "../../map/layers/layer.js";
import type { MapLayer } from "../../map/map-layer.js";
import type { OverlayStyle } from "../../map/overlay.js";
import type { ViewFrame, ViewRequest } from "../../map/view.js";
import { below, errorAt, provenanceOf, read, type Reading } from "../../schema-reading.js";
import type { MapRequest } from "../job-value.js";
import { clientParams, javaFields, overDefaults, type AttributeType } from "./attribute.js";
import {
  BBOX,
  CENTER,
  clientInfo,
  DEFAULT_PROJECTION,
  DPI,
  givenExtent,
  layersOf,
  mapConfigSchema,
  SHARED_FIELDS,
  sheetOf,
  sizeOf,
  zoomLevelsOf,
  type MapConfig,
} from "./map-fields.js";

const configSchema = mapConfigSchema.extend({
  zoomFactor: z.number().positive().default(5),
  style: z.string().optional(),
});

const requestSchema = z.object({
  dpi: DPI.optional(),
  center: CENTER.optional(),
  bbox: BBOX.optional(),
  ...SHARED_FIELDS,
  useGeodeticCalculations: z.boolean().optional(),
});

type OverviewFields = z.output<typeof requestSchema>;

/** An overview takes what it lacks from a map, and only its processor knows which. */
export interface OverviewRequest {
  readonly zoomFactor: number;
  readonly outlineStyle: OverlayStyle;
  /** Without any, it shows the main map's. */
  readonly layers: readonly MapLayer[];
  of(main: MapRequest): Overview;
}

export interface Overview {
  readonly frame: ViewFrame;
  /** Undefined if it follows the main map's. */
  readonly extent: ViewRequest["extent"] | undefined;
  readonly longitudeFirst: boolean;
  readonly reading: Reading;
  readonly dpiSensitiveStyle: boolean;
}

export const overviewMapAttribute: AttributeType = (keys, configReading) => {
  const config = read(configSchema, keys, configReading);
  const outlineStyle: OverlayStyle = {
    reference: config.style,
    fallback: "overview-map",
    reading: below(configReading, "style"),
  };
  return {
    kind: "overviewMap",
    request: { schema: requestSchema, defaults: config.default },
    capabilities: {
      type: "OverviewMapAttributeValues",
      clientParams: clientParams(requestSchema, { useGeodeticCalculations: false, ...config.default }),
      clientInfo: clientInfo(config),
    },
    read(value, reading, { findCrs, warnings }) {
      const fields = read(requestSchema, overDefaults(config.default, value), reading);
      if (fields.center && fields.bbox)
        throw errorAt(reading, "it has center and bbox", "Give one, or neither to follow the main map");
      if (fields.scale !== undefined && !fields.center && !fields.bbox)
        warnings.add(
          reading.placeOf(["scale"]),
          "it has no effect without a center. Give one, or use zoomFactor",
        );
      const of = (main: MapRequest): Overview => overviewOf(main, fields, config, reading, findCrs);
      const layers = layersOf(
        fields.layers,
        { value, reading },
        { value: config.default, reading: configReading },
      );
      return {
        kind: "overviewMap",
        data: { zoomFactor: config.zoomFactor, outlineStyle, layers, of },
        java: javaFields("OverviewMapAttributeValues", requestSchema, fields),
      };
    },
  };
};

function overviewOf(
  main: MapRequest,
  fields: OverviewFields,
  config: MapConfig,
  reading: Reading,
  findCrs: CrsFinder,
): Overview {
  // As in MapFish Print, coordinates of its own come with a system of their own, and not the main map's.
  const hasCoordinates = Boolean(fields.center ?? fields.bbox);
  const crs = hasCoordinates
    ? findCrs(fields.projection ?? DEFAULT_PROJECTION, provenanceOf(below(reading, "projection")))
    : main.frame.crs;
  const longitudeFirst = hasCoordinates ? (fields.longitudeFirst ?? false) : main.longitudeFirst;
  const frame: ViewFrame = {
    place: reading.placeOf(),
    crs,
    sheet:
      fields.sheetProjection === undefined
        ? main.frame.sheet
        : sheetOf(fields.sheetProjection, reading, findCrs),
    ...sizeOf(fields, config, fields.dpi ?? main.frame.dpi, reading),
    rotationDeg: fields.rotation ?? main.frame.rotationDeg,
    zoomLevels: zoomLevelsOf({
      zoomLevels: config.zoomLevels ?? main.snapping.zoomLevels,
      zoomSnapTolerance: config.zoomSnapTolerance ?? main.snapping.zoomSnapTolerance,
      zoomLevelSnapStrategy: config.zoomLevelSnapStrategy ?? main.snapping.zoomLevelSnapStrategy,
      zoomSnapGeodetic: main.snapping.zoomSnapGeodetic,
      useNearestScale: fields.useNearestScale ?? main.snapping.useNearestScale,
    }),
    adjustsBounds: fields.bbox !== undefined || (fields.useAdjustBounds ?? main.frame.adjustsBounds),
    isTrueScale: fields.useGeodeticCalculations ?? main.frame.isTrueScale,
  };
  return {
    frame,
    extent: givenExtent(fields, isWrittenNorthFirst(crs, { longitudeFirst }), reading),
    longitudeFirst,
    reading,
    dpiSensitiveStyle: fields.dpiSensitiveStyle,
  };
}
