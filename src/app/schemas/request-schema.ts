// JSON Schemas of print requests: for any app, for one app, and for one of its layouts.
import { FORMATS } from "../../export/formats.js";
import type { App } from "../config/load-app.js";
import { findLayout, requestSchema } from "../request.js";
import { choiceOf, DRAFT, jsonSchemaOf, ref, refined, type JsonSchema } from "./json-schema.js";
import { anyValueOf, attributesSchemaOf, valueDefinitions } from "./value-schemas.js";

/** Without the app, an attribute's type can only be told from its usual name. */
const USUAL_NAMES = ["map", "overviewMap", "scalebar", "northArrow", "legend", "table", "paging"];

export function generalRequestSchema(): JsonSchema {
  const attributes: JsonSchema = {
    description: "The layout's attributes, by the names in its config.yaml",
    type: "object",
    properties: Object.fromEntries(
      USUAL_NAMES.map((name) => [name, { if: { type: "object" }, then: ref(name) }]),
    ),
  };
  return {
    ...envelope("A print request", { attributes }),
    $defs: {
      ...Object.fromEntries(USUAL_NAMES.map((name) => [name, anyValueOf(`!${name}`)])),
      ...valueDefinitions(false),
    },
  };
}

/** Of all its layouts, unless one is named. Each `$ref` leads into the schema's own `$defs`. */
export function appRequestSchema(app: App, layoutName?: string): JsonSchema {
  const names = layoutName === undefined ? [...app.layouts.keys()] : [layoutName];
  const cases = names.map((name): JsonSchema => {
    const attributes = attributesSchemaOf(findLayout(app, name).attributes, app.ignoresUnknownKeys);
    return {
      if: { properties: { layout: { const: name } }, required: ["layout"] },
      then: { properties: { attributes }, required: attributes.required?.length ? ["attributes"] : [] },
    };
  });
  return {
    ...envelope("A print request for this app", { layout: { type: "string", enum: names } }),
    allOf: cases,
    $defs: valueDefinitions(app.ignoresUnknownKeys),
  };
}

/** Other keys at the top, such as `$schema`, are passed over. */
function envelope(title: string, details: Readonly<Record<string, JsonSchema>>): JsonSchema {
  const outputFormat = choiceOf(Object.keys(FORMATS));
  return {
    $schema: DRAFT,
    title,
    ...refined(jsonSchemaOf(requestSchema, true), { outputFormat, ...details }),
  };
}
