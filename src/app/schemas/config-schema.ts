// The JSON Schema of config.yaml. A schema cannot see tags, so a tagged object may have the keys of any one tag.
import type { z } from "zod";
import type { JsonObject } from "../../json.js";
import type { Reading } from "../../schema-reading.js";
import { ATTRIBUTE_TYPES } from "../attributes/attribute-types.js";
import { rootSchema } from "../config/load-app.js";
import { MATCHER_TYPES } from "../config/matchers.js";
import { credentialSchema, proxySchema, storeSchema } from "../config/network.js";
import { entrySchema } from "../config/projections.js";
import { oldApiSchema, smtpSchema } from "../config/service-keys.js";
import { HTTP_PROCESSORS } from "../processors/http-processors.js";
import { sourceSchema } from "../processors/merge-data-sources.js";
import type { Wiring } from "../processors/processor.js";
import { PROCESSOR_TYPES, wiringSchema } from "../processors/wiring.js";
import { urlImageSchema } from "../tables/url-image.js";
import {
  DRAFT,
  jsonSchemaOf,
  keysReadBy,
  listOf,
  propertiesOf,
  recordOf,
  ref,
  refined,
  type JsonSchema,
} from "./json-schema.js";
import { anyValueOf, valueDefinitions } from "./value-schemas.js";

type TaggedType = (keys: JsonObject, reading: Reading, wiring: Wiring) => unknown;

/** The tags that may be left out, since only one fits where they stand. */
const OPTIONAL_TAGS = [
  ...["!template", "!pdfConfig", "!zoomLevels", "!proxy", "!credential", "!certificateStore", "!smtpConfig"],
  ...["!s3reportStorage", "!oldApi", "!mergeSource", "!updatePdfConfigUpdate", "!urlImage"],
];

/** By the name of the key, wherever it stands. */
const TAGGED_VALUES: Readonly<Record<string, JsonSchema>> = {
  attributes: recordOf(ref("attribute")),
  processors: listOf(ref("processor")),
  httpProcessors: listOf(ref("httpProcessor")),
  matchers: listOf(ref("matcher")),
  allowedReferers: listOf(ref("matcher")),
  proxies: listOf(ref("proxy")),
  credentials: listOf(ref("credential")),
  certificateStore: ref("certificateStore"),
  sources: listOf(ref("mergeSource")),
  columns: recordOf(ref("converter")),
  converters: listOf(ref("converter")),
};

export function configSchema(): JsonSchema {
  const root = keysOf(rootSchema);
  const template = refined(propertiesOf(root).templates!.additionalProperties as JsonSchema, TAGGED_VALUES);
  const wiring = propertiesOf(keysOf(wiringSchema));
  return {
    $schema: DRAFT,
    title: "A print app's config.yaml",
    ...refined(root, {
      templates: { ...recordOf(template), minProperties: 1 },
      smtp: keysOf(smtpSchema),
      oldApi: keysOf(oldApiSchema),
      projections: recordOf({ anyOf: [{ type: "string" }, keysOf(entrySchema)] }),
    }),
    $defs: {
      attribute: anyTagOf(ATTRIBUTE_TYPES, (keys, tag) => refined(keys, { default: anyValueOf(tag) })),
      processor: anyTagOf(PROCESSOR_TYPES, (keys) => ({
        ...keys,
        properties: { ...keys.properties, ...wiring },
      })),
      httpProcessor: anyTagOf(Object.entries(HTTP_PROCESSORS)),
      matcher: anyTagOf(MATCHER_TYPES),
      converter: keysOf(urlImageSchema),
      proxy: keysOf(proxySchema),
      credential: keysOf(credentialSchema),
      certificateStore: keysOf(storeSchema),
      mergeSource: keysOf(sourceSchema),
      ...valueDefinitions(false),
    },
  };
}

/** The `yaml.customTags` setting of yaml-language-server. A tag with no keys below it is a scalar. */
export function customTags(): string[] {
  const tags = [
    ...ATTRIBUTE_TYPES.keys(),
    ...PROCESSOR_TYPES.keys(),
    ...MATCHER_TYPES.keys(),
    ...OPTIONAL_TAGS,
  ];
  return tags.sort().flatMap((tag) => [`${tag} mapping`, `${tag} scalar`]);
}

function keysOf(schema: z.ZodType): JsonSchema {
  return refined(jsonSchemaOf(schema), TAGGED_VALUES);
}

function anyTagOf(
  types: Iterable<readonly [string, TaggedType]>,
  complete: (keys: JsonSchema, tag: string) => JsonSchema = (keys) => keys,
): JsonSchema {
  const choices = [...types].map(([tag, type]) => {
    // No type comes to its wiring before it has read its keys.
    const keys = keysOf(keysReadBy((reading) => type({}, reading, undefined as never)));
    return { title: tag, ...complete(keys, tag) };
  });
  return { anyOf: [...choices, { title: "A tag alone", enum: [null, ""] }] };
}
