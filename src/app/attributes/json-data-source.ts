import { z } from "zod";
import { isJsonObject } from "../../json.js";
import { quote } from "../../quoting.js";
import { conventionsOf } from "../../report/data/conventions.js";
import { jsonDataSource } from "../../report/data/json-source.js";
import { errorAt, read } from "../../schema-reading.js";
import { recordsValue } from "../job-value.js";
import type { AttributeType } from "./attribute.js";

/** Any JSON object, as one record. Left out, it has no records, and nor has any `subDataSource` of it. */
export const jsonDataSourceAttribute: AttributeType = (keys, configReading) => {
  read(z.object({}), keys, configReading);
  return {
    kind: "records",
    request: { schema: z.record(z.string(), z.unknown()).optional() },
    capabilities: { type: "json" },
    read(value, reading, { builtIns }) {
      if (value !== undefined && value !== null && !isJsonObject(value))
        throw errorAt(reading, `${quote(value)} is not an object`, 'Give one, such as {"items": […]}');
      return recordsValue(jsonDataSource(value, "", conventionsOf(builtIns)));
    },
  };
};
