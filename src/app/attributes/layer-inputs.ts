// The attributes that processors bring into a map's layers.
import { z } from "zod";
import { isJsonObject, type JsonObject } from "../../json.js";
import { listLayers } from "../../map/map-layer.js";
import { read, type Reading } from "../../schema-reading.js";
import type { JobValue, ValueData } from "../job-value.js";
import { clientParams, DEFAULTS, javaFields, readingOfField, type AttributeType } from "./attribute.js";

/** Text to MapFish Print, and to clients. An object stays one, since it may hold a million vertices. */
const textOrJson = z.unknown().nonoptional().meta({ clientType: "String" });

/** Its fields are documents, so the request's replace the default's whole and are never merged with them. */
function documentAttribute<Kind extends "style" | "features" | "staticLayers", Schema extends z.ZodObject>(
  kind: Kind,
  className: string,
  schema: Schema,
  toData: (fields: z.output<Schema>, readingOf: (field: string) => Reading) => ValueData[Kind],
): AttributeType {
  return (keys, configReading) => {
    const defaults: JsonObject = read(z.object({ default: DEFAULTS }), keys, configReading).default;
    return {
      kind,
      request: { schema, defaults },
      capabilities: { type: className, clientParams: clientParams(schema, defaults) },
      read(value, reading) {
        const present = isJsonObject(value) && Object.entries(value).filter(([, item]) => item !== null);
        const fields = read(
          schema,
          present ? { ...defaults, ...Object.fromEntries(present) } : (value ?? defaults),
          reading,
        );
        const data = toData(fields, (field) =>
          readingOfField(field, { value, reading }, { value: defaults, reading: configReading }),
        );
        return { kind, data, java: javaFields(className, schema, fields) } as JobValue;
      },
    };
  };
}

export const styleAttribute = documentAttribute(
  "style",
  "StylesAttributeValues",
  z.object({ style: textOrJson }),
  ({ style }, readingOf) => ({ value: style, reading: readingOf("style") }),
);

export const featuresAttribute = documentAttribute(
  "features",
  "FeaturesAttributeValues",
  z.object({ features: textOrJson, longitudeFirst: z.boolean().optional() }),
  ({ features, longitudeFirst = false }, readingOf) => ({
    value: features,
    reading: readingOf("features"),
    longitudeFirst,
  }),
);

export const staticLayersAttribute = documentAttribute(
  "staticLayers",
  "StaticLayersAttributeValue",
  z.object({ layers: z.array(z.unknown()) }),
  ({ layers }, readingOf) => listLayers({ value: layers, reading: readingOf("layers") }),
);
