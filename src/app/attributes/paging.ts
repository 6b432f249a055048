import { z } from "zod";
import { areaDisplaySchema } from "../../map/area-of-interest.js";
import { read, type Reading } from "../../schema-reading.js";
import { clientParams, DEFAULTS, javaFields, overDefaults, type AttributeType } from "./attribute.js";

const pagingSchema = z.object({
  scale: z.number().min(0.001),
  overlap: z.number().min(0).default(0),
  aoiDisplay: areaDisplaySchema.optional().meta({ clientType: "AoiDisplay" }),
  aoiStyle: z.string().optional(),
  renderPagingOverview: z.boolean().default(false),
  pagingOverviewStyle: z.string().optional(),
});

export interface PagingRequest extends z.output<typeof pagingSchema> {
  readonly reading: Reading;
}

export const pagingAttribute: AttributeType = (keys, configReading) => {
  const config = read(z.object({ default: DEFAULTS }), keys, configReading);
  return {
    kind: "paging",
    capabilities: { type: "PagingProcessorValues", clientParams: clientParams(pagingSchema, config.default) },
    read(value, reading) {
      const fields = read(pagingSchema, overDefaults(config.default, value), reading);
      const java = javaFields("PagingProcessorValues", pagingSchema, fields);
      return { kind: "paging", data: { ...fields, reading }, java };
    },
  };
};
