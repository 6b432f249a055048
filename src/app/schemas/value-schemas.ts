// The values of attributes, as requests and a config's defaults give them.
import { LAYER_SCHEMAS } from "../../map/layers/layer-schemas.js";
import type { Reading } from "../../schema-reading.js";
import { ATTRIBUTE_TYPES } from "../attributes/attribute-types.js";
import type { Attribute, Attributes } from "../attributes/attribute.js";
import { givesExtent } from "../attributes/map-fields.js";
import {
  choiceOf,
  jsonSchemaOf,
  keysReadBy,
  listOf,
  propertiesOf,
  ref,
  refined,
  withDefaults,
  withNothingRequired,
  type JsonSchema,
} from "./json-schema.js";

const NOWHERE: Reading = { origin: "app", ignoresUnknownKeys: false, placeOf: () => "" };
const TEXT_OR_OBJECT: JsonSchema = { anyOf: [{ type: "string" }, { type: "object" }] };

/** What the schemas of this file refer to. */
export function valueDefinitions(allowsUnknownKeys: boolean): Record<string, JsonSchema> {
  const layers = [...LAYER_SCHEMAS].map(
    ([type, schema]) => [`${type}Layer`, jsonSchemaOf(schema, allowsUnknownKeys)] as const,
  );
  return {
    layer: {
      description: "A layer of a map. The first in the list is on top",
      type: "object",
      properties: { type: choiceOf([...LAYER_SCHEMAS.keys()]) },
      required: ["type"],
      allOf: [...LAYER_SCHEMAS.keys()].map((type) => ({
        if: { properties: { type: choiceOf([type]) }, required: ["type"] },
        then: ref(`${type}Layer`),
      })),
    },
    ...Object.fromEntries(layers),
    legendClass: anyValueOf("!legend", allowsUnknownKeys),
  };
}

/** Whatever the config says of an attribute with that tag. */
export function anyValueOf(tag: string, allowsUnknownKeys = false): JsonSchema {
  const type = ATTRIBUTE_TYPES.get(tag)!;
  // All the keys that a declaration needs are sizes.
  const { required = [] } = jsonSchemaOf(keysReadBy((reading) => type({}, reading)));
  const attribute = type(Object.fromEntries(required.map((key) => [key, 1])), NOWHERE);
  return withNothingRequired(valueOf(attribute, allowsUnknownKeys || attribute.kind === "datasource"));
}

export function attributesSchemaOf(attributes: Attributes, allowsUnknownKeys: boolean): JsonSchema {
  const entries = [...attributes].map(([name, attribute]) => {
    const { schema, defaults } = attribute.request;
    const value = withDefaults(withLimits(valueOf(attribute, allowsUnknownKeys), attribute), defaults);
    const isRequired = value.properties
      ? Boolean(value.required?.length) || (attribute.kind === "map" && !givesExtent(defaults))
      : !schema.safeParse(defaults).success;
    return { name, value, isRequired };
  });
  return {
    type: "object",
    properties: {
      requestHeaders: {},
      ...Object.fromEntries(entries.map(({ name, value }) => [name, value])),
    },
    required: entries.filter(({ isRequired }) => isRequired).map(({ name }) => name),
    additionalProperties: allowsUnknownKeys,
  };
}

function valueOf({ request, rowTypes }: Attribute, allowsUnknownKeys: boolean): JsonSchema {
  if (rowTypes) return listOf(attributesSchemaOf(rowTypes, allowsUnknownKeys));
  const schema = jsonSchemaOf(request.schema, allowsUnknownKeys);
  return refined(schema, {
    layers: listOf(ref("layer")),
    classes: listOf(ref("legendClass")),
    areaOfInterest: refined(propertiesOf(schema).areaOfInterest ?? {}, { area: TEXT_OR_OBJECT }),
  });
}

/** An overview may have a higher dpi than its own config names, since it follows its map. */
function withLimits(schema: JsonSchema, { kind, capabilities }: Attribute): JsonSchema {
  const { maxDPI, maxWidth, maxHeight } = (capabilities.clientInfo ?? {}) as Record<
    string,
    number | undefined
  >;
  const { dpi, width, height } = propertiesOf(schema);
  if (!dpi) return schema;
  return refined(schema, {
    dpi: { ...dpi, maximum: kind === "map" ? maxDPI : undefined },
    width: { ...width, maximum: maxWidth },
    height: { ...height, maximum: maxHeight },
  });
}
