// From the schemas that validate to JSON Schema, in the words that draft 7 and draft 2020-12 share.
import { z } from "zod";
import { fieldOf, isJsonObject } from "../../json.js";
import type { Reading } from "../../schema-reading.js";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The draft that the most editors know. */
export const DRAFT = "http://json-schema.org/draft-07/schema#";
const TRUTH_WORDS = ["true", "false", "yes", "no", "on", "off"];
const NUMBER_IN_QUOTES = "^[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?$";

export function ref(name: string): JsonSchema {
  return { $ref: `#/$defs/${name}` };
}

export function listOf(items: JsonSchema): JsonSchema {
  return { type: "array", items };
}

export function recordOf(values: JsonSchema): JsonSchema {
  return { type: "object", additionalProperties: values };
}

function inAnyCase(words: readonly string[]): string {
  const patterns = words.map((word) =>
    word
      .replace(/[.+*?()[\]{}|^$\\]/g, "\\$&")
      .replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`),
  );
  return `^(${patterns.join("|")})$`;
}

/** Editors offer the choices as they are written here. Any other letter case passes too. */
export function choiceOf(choices: readonly string[]): JsonSchema {
  return { type: "string", anyOf: [{ enum: [...choices] }, { pattern: inAnyCase(choices) }] };
}

function orOfType(schema: JsonSchema, type: "string" | "null"): JsonSchema {
  return schema.type ? { ...schema, type: [schema.type, type].flat() } : schema;
}

/** Clients send what `read` forgives: values in quotes, null for absent, and keys in any letter case. */
function forgiving(schema: JsonSchema): JsonSchema {
  if (schema.type === "number" || schema.type === "integer")
    return { ...orOfType(schema, "string"), pattern: NUMBER_IN_QUOTES };
  if (schema.type === "boolean") return { ...orOfType(schema, "string"), pattern: inAnyCase(TRUTH_WORDS) };
  if (isJsonObject(schema.items)) return { ...schema, items: forgiving(schema.items) };
  if (isJsonObject(schema.additionalProperties))
    return { ...schema, additionalProperties: forgiving(schema.additionalProperties) };
  const entries = Object.entries(propertiesOf(schema)).map(
    ([key, own]) =>
      [key, schema.required?.includes(key) ? forgiving(own) : orOfType(forgiving(own), "null")] as const,
  );
  if (entries.length === 0) return schema;
  const patternProperties = { [inAnyCase(entries.map(([key]) => key))]: {} };
  return { ...schema, properties: Object.fromEntries(entries), patternProperties };
}

export function jsonSchemaOf(schema: z.ZodType, allowsUnknownKeys = false): JsonSchema {
  const result = z.toJSONSchema(schema, {
    target: "draft-7",
    io: "input",
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }) {
      // These two are for capabilities.json.
      delete jsonSchema.clientType;
      delete jsonSchema.isAlternative;
      if (jsonSchema.default === null) delete jsonSchema.default;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (zodSchema instanceof z.ZodRecord) delete jsonSchema.propertyNames;
      if (zodSchema instanceof z.ZodObject && !allowsUnknownKeys) jsonSchema.additionalProperties = false;
      if (jsonSchema.enum) {
        Object.assign(jsonSchema, choiceOf(jsonSchema.enum.map(String)));
        delete jsonSchema.enum;
      }
    },
  });
  delete result.$schema;
  return forgiving({ ...result });
}

export function propertiesOf(schema: JsonSchema): Record<string, JsonSchema> {
  return (schema.properties ?? {}) as Record<string, JsonSchema>;
}

/** For the keys that a schema leaves open, because their values are read later. Those that it lacks are not added. */
export function refined(schema: JsonSchema, details: Readonly<Record<string, JsonSchema>>): JsonSchema {
  if (!schema.properties) return schema;
  const entries = Object.entries(propertiesOf(schema)).map(
    ([key, own]) => [key, details[key] ?? own] as const,
  );
  return { ...schema, properties: Object.fromEntries(entries) };
}

/** What has a default need not be given. */
export function withDefaults(schema: JsonSchema, defaults: unknown): JsonSchema {
  if (defaults === undefined) return schema;
  if (!schema.properties || !isJsonObject(defaults)) return { ...schema, default: defaults };
  const entries = Object.entries(propertiesOf(schema)).map(
    ([key, own]) => [key, withDefaults(own, fieldOf(defaults, key))] as const,
  );
  const required = schema.required?.filter((key) => fieldOf(defaults, key) === undefined);
  return { ...schema, properties: Object.fromEntries(entries), required };
}

/** For either half of a value that a config's default and a request make together. */
export function withNothingRequired(schema: JsonSchema): JsonSchema {
  if (!schema.properties) return schema;
  const entries = Object.entries(propertiesOf(schema)).map(
    ([key, own]) => [key, withNothingRequired(own)] as const,
  );
  return { ...schema, properties: Object.fromEntries(entries), required: undefined };
}

/** Every type of attribute, processor and matcher starts by reading its keys, and so tells their schema. */
export function keysReadBy(start: (reading: Reading) => unknown): z.ZodType {
  const stop = new Error("The schema is known.");
  let found: z.ZodType | undefined;
  const onSchema = (schema: z.ZodType): never => {
    found = schema;
    throw stop;
  };
  try {
    start({ origin: "app", ignoresUnknownKeys: false, placeOf: () => "", onSchema });
  } catch (thrown) {
    if (thrown !== stop) throw thrown;
  }
  return found ?? z.object({});
}
