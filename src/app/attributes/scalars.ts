import { z } from "zod";
import { double, int, type JavaValue } from "../../report/java/values.js";
import { read, type Reading } from "../../schema-reading.js";
import { plainValue } from "../job-value.js";
import type { Attribute, AttributeType } from "./attribute.js";

function scalar<Value>(
  type: string,
  schema: z.ZodType<Value>,
  fallback: Value | undefined,
  toJava: (value: Value) => JavaValue,
): Attribute {
  const withFallback = fallback === undefined ? schema : schema.default(fallback as never);
  return {
    kind: "plain",
    request: { schema: withFallback },
    capabilities: { type, default: fallback },
    read: (value: unknown, reading: Reading) => plainValue(toJava(read(withFallback, value, reading))),
  };
}

function scalarType<Value>(
  type: string,
  schema: z.ZodType<Value>,
  toJava: (value: Value) => JavaValue,
): AttributeType {
  return (config, reading) =>
    scalar(type, schema, read(z.object({ default: schema.optional() }), config, reading).default, toJava);
}

export const stringAttribute: AttributeType = (config, reading) => {
  const keys = read(
    z.object({ default: z.string().optional(), maxLength: z.int().default(-1) }),
    config,
    reading,
  );
  return scalar(
    "String",
    keys.maxLength < 0 ? z.string() : z.string().max(keys.maxLength),
    keys.default,
    (text) => text,
  );
};

export const integerAttribute = scalarType("Integer", z.int32(), int);
export const floatAttribute = scalarType("Double", z.number(), double);
export const booleanAttribute = scalarType("Boolean", z.boolean(), (value) => value);
export const stringArrayAttribute = scalarType("String[]", z.array(z.string()), (texts) => texts);
