import { z } from "zod";
import { areaDisplaySchema } from "../../map/area-of-interest.js";
import { below, errorAt, read, type Reading } from "../../schema-reading.js";
import { clientParams, DEFAULTS, javaFields, overDefaults, type AttributeType } from "./attribute.js";

const DENOMINATOR = z.number().min(0.001);

const SOURCE_FIELDS = {
  geoJson: z.unknown().optional().describe("GeoJSON: an object, its text, or its address"),
  layer: z.string().optional().describe("In place of geoJson: the name of a vector layer of the map"),
  filter: z.string().optional().describe("ECQL that picks the features to use"),
  margin: z.number().min(0).default(20).describe("Points on paper that stay clear inside the map's frame"),
};

const perFeatureSchema = z.object({
  ...SOURCE_FIELDS,
  minScale: DENOMINATOR.optional().describe("The denominator of the closest view, where scales are fitted"),
  nameProperty: z.string().optional().describe("The property that names each sheet"),
  sortBy: z.string().optional().describe("The property that orders the sheets"),
  descending: z.boolean().default(false).describe("Whether the greatest value of sortBy comes first"),
});

const alongRouteSchema = z.object({
  ...SOURCE_FIELDS,
  northUp: z
    .boolean()
    .default(false)
    .describe("Whether the sheets stay upright and do not turn with the line"),
});

const pagingSchema = z.object({
  // To clients it stays a field with no default, as in MapFish Print.
  scale: DENOMINATOR.optional().meta({
    isAlternative: true,
    description: "The denominator of every sheet. Only perFeature can do without it",
  }),
  overlap: z.number().min(0).default(0).describe("Points on paper that neighbours share"),
  aoiDisplay: areaDisplaySchema.optional().meta({
    clientType: "AoiDisplay",
    description: "How a sheet shows the area of interest, its feature or the route",
  }),
  aoiStyle: z.string().optional().describe("The style that it is drawn in"),
  renderPagingOverview: z.boolean().default(false).describe("Whether the map shows the sheets' outlines"),
  pagingOverviewStyle: z.string().optional().describe("The style of those outlines"),
  zoomToSheets: z.boolean().default(false).describe("Whether the map moves and zooms to take in all sheets"),
  readingOrder: z
    .boolean()
    .default(false)
    .describe("Whether a grid starts at the top left, and its outlines have names such as B3"),
  perFeature: perFeatureSchema.optional().meta({
    clientType: "PerFeature",
    description: "One sheet for each feature, in place of a grid",
  }),
  alongRoute: alongRouteSchema.optional().meta({
    clientType: "AlongRoute",
    description: "Sheets that follow a line, in place of a grid",
  }),
});

export interface PagingRequest extends z.output<typeof pagingSchema> {
  readonly reading: Reading;
}

/** For a grid or a route, which cannot do without. */
export function fixedScaleOf({ scale, reading }: PagingRequest): number {
  if (scale !== undefined) return scale;
  throw errorAt(below(reading, "scale"), "this is missing", "Give the sheets' denominator, such as 25000");
}

export const pagingAttribute: AttributeType = (keys, configReading) => {
  const config = read(z.object({ default: DEFAULTS }), keys, configReading);
  return {
    kind: "paging",
    request: { schema: pagingSchema, defaults: config.default },
    capabilities: { type: "PagingProcessorValues", clientParams: clientParams(pagingSchema, config.default) },
    read(value, reading) {
      const fields = read(pagingSchema, overDefaults(config.default, value), reading);
      const paging = { ...fields, reading };
      if (paging.perFeature && paging.alongRoute)
        throw errorAt(reading, "it has perFeature and alongRoute", "Give one, or neither for a grid");
      // Before any processor runs, and so before any download.
      if (!paging.perFeature) fixedScaleOf(paging);
      return {
        kind: "paging",
        data: paging,
        java: javaFields("PagingProcessorValues", pagingSchema, fields),
      };
    },
  };
};
