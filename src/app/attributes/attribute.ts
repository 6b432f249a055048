import { z } from "zod";
import { raise } from "../../faults.js";
import { fieldOf, isJsonObject, type JsonObject } from "../../json.js";
import type { DataContext } from "../../map/layers/layer.js";
import type { Given } from "../../map/map-layer.js";
import { double, int, JavaObject, type JavaValue } from "../../report/java/values.js";
import { below, coreOf, isWholeNumber, unknownKeyError, type Reading } from "../../schema-reading.js";
import type { JobValue, ValueType } from "../job-value.js";

export type ReadContext = Pick<DataContext, "findCrs" | "fetcher" | "warnings"> & {
  readonly builtIns: ReadonlyMap<string, JavaValue>;
};

/** One attribute of a layout, as its config declares it. */
export interface Attribute extends ValueType {
  /** Its entry in capabilities.json, but for its name. */
  readonly capabilities: JsonObject;
  /** What a request's value is read against, once it is laid over the config's `default`. */
  readonly request: { readonly schema: z.ZodType; readonly defaults?: unknown };
  /** Of a datasource. */
  readonly rowTypes?: Attributes;
  /** `value` is undefined if the request leaves the attribute out. */
  read(value: unknown, reading: Reading, context: ReadContext): JobValue;
}

export type AttributeType = (config: JsonObject, reading: Reading) => Attribute;

export type Attributes = ReadonlyMap<string, Attribute>;

export function readAttributes(
  attributes: Attributes,
  values: JsonObject,
  reading: Reading,
  context: ReadContext,
): Map<string, JobValue> {
  const given = new Map(Object.entries(values));
  // MapFish Print adds requestHeaders to every request, so saved requests often hold it.
  const unknown = [...given.keys()].filter((name) => !attributes.has(name) && name !== "requestHeaders");
  for (const name of reading.ignoresUnknownKeys ? [] : unknown)
    raise(unknownKeyError(reading, name, [...attributes.keys()]));
  return new Map(
    [...attributes].map(([name, attribute]) => [
      name,
      attribute.read(given.get(name), below(reading, name), context),
    ]),
  );
}

export function capabilitiesOfAll(attributes: Attributes): JsonObject[] {
  return [...attributes].map(([name, { capabilities }]) => ({ name, ...capabilities }));
}

export const DEFAULTS = z.record(z.string(), z.unknown()).default({});

/** The request wins field by field. A list is replaced whole, and null counts as absent. */
export function overDefaults(defaults: unknown, value: unknown): unknown {
  if (!isJsonObject(defaults) || !isJsonObject(value)) return value ?? defaults;
  const given = Object.entries(value).map(([key, item]) => [
    key,
    overDefaults(Object.hasOwn(defaults, key) ? defaults[key] : undefined, item),
  ]);
  return {
    ...defaults,
    ...(Object.fromEntries(given.filter(([, item]) => item !== undefined && item !== null)) as JsonObject),
  };
}

/** The spot of a field that is taken whole: in the request if that has it, else in the config's `default`. */
export function readingOfField(name: string, request: Given, config: Given<JsonObject>): Reading {
  const isRequested = isJsonObject(request.value) && fieldOf(request.value, name) !== undefined;
  if (isRequested || fieldOf(config.value, name) === undefined) return below(request.reading, name);
  return {
    ...below(config.reading, "default", name),
    ignoresUnknownKeys: request.reading.ignoresUnknownKeys,
  };
}

/** A structured attribute as templates see it: its simple request fields, as public members. */
export function javaFields(
  className: string,
  schema: z.ZodObject,
  values: JsonObject,
  getters: Readonly<Record<string, () => JavaValue>> = {},
): JavaObject {
  const members = Object.entries(schema.shape as Record<string, z.ZodType>).map(
    ([name, field]): [string, JavaValue] => {
      const [core, value] = [coreOf(field), values[name]];
      if (typeof value === "number")
        return [name, core instanceof z.ZodNumber && isWholeNumber(core) ? int(value) : double(value)];
      if (Array.isArray(value) && value.every((item) => typeof item === "number"))
        return [name, value.map(double)];
      return [name, typeof value === "string" || typeof value === "boolean" ? value : null];
    },
  );
  return new JavaObject([className], { ...Object.fromEntries(members), ...getters });
}

/** The clientParams of capabilities.json, from the schema that checks the request. */
export function clientParams(schema: z.ZodObject, defaults: JsonObject): JsonObject {
  const entries = Object.entries(schema.shape as Record<string, z.ZodType>).map(([name, field]) => {
    const core = coreOf(field);
    const { clientType, isAlternative } = field.meta() ?? {};
    const isEnumeration = core instanceof z.ZodEnum && clientType !== undefined;
    const hasDefault = field instanceof z.ZodDefault || field instanceof z.ZodPrefault;
    const builtIn: unknown = hasDefault
      ? field.def.defaultValue
      : field instanceof z.ZodOptional && !isAlternative
        ? null
        : undefined;
    const element =
      core instanceof z.ZodArray && !(core.element instanceof z.ZodUnknown) ? core.element : undefined;
    return [
      name,
      {
        type: clientType ?? typeName(element ?? core),
        embeddedType: core instanceof z.ZodObject ? clientParams(core, {}) : isEnumeration ? {} : undefined,
        default: fieldOf(defaults, name) ?? builtIn,
        isArray: element && true,
      },
    ];
  });
  return Object.fromEntries(entries) as JsonObject;
}

function typeName(schema: z.core.$ZodType): string {
  if (schema instanceof z.ZodNumber) return isWholeNumber(schema) ? "int" : "double";
  return schema instanceof z.ZodBoolean ? "boolean" : schema instanceof z.ZodArray ? "array" : "String";
}
