import { z } from "zod";
import type { JsonObject } from "../../json.js";
import { JavaObject } from "../../report/java/values.js";
import { below, read, type Reading } from "../../schema-reading.js";
import { capabilitiesOfAll, readAttributes, type Attributes, type AttributeType } from "./attribute.js";

const rowsSchema = z.array(z.record(z.string(), z.unknown()));
const configSchema = z.object({
  attributes: z.record(z.string(), z.unknown()).default({}),
  default: rowsSchema.optional(),
});

/** A list of rows, each read like the request's attributes. They may be of any type, this one included. */
export function dataSourceAttribute(
  declare: (config: JsonObject, reading: Reading) => Attributes,
): AttributeType {
  return (keys, configReading) => {
    const config = read(configSchema, keys, configReading);
    const attributes = declare(config.attributes, below(configReading, "attributes"));
    return {
      kind: "datasource",
      rowTypes: attributes,
      request: { schema: rowsSchema, defaults: config.default },
      capabilities: {
        type: "DataSourceAttributeValue",
        clientParams: { attributes: capabilitiesOfAll(attributes) },
      },
      read(value, reading, context) {
        const rows = read(rowsSchema, value ?? config.default, reading).map((row, index) => {
          const at = below(reading, index);
          return { place: at.placeOf(), values: readAttributes(attributes, row, at, context) };
        });
        return { kind: "datasource", data: rows, java: new JavaObject(["DataSourceAttributeValue"], {}) };
      },
    };
  };
}
