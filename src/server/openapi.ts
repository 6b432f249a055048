// The protocol as an OpenAPI 3.1 document, made of the schemas that read requests and that type the answers.
import { z } from "zod";
import { MEDIA_TYPES_BY_FORMAT } from "../app/capabilities.js";
import type { App } from "../app/config/load-app.js";
import { jsonSchemaOf, listOf, ref, refined, type JsonSchema } from "../app/schemas/json-schema.js";
import { appRequestSchema, generalRequestSchema } from "../app/schemas/request-schema.js";
import { requestSchema } from "../app/request.js";
import { pageSchema, specSchema } from "../app/version2/spec.js";
import { mailOrderSchema } from "../jobs/mail.js";
import type { JsonObject } from "../json.js";
import { VERSION } from "../version.js";
import { ANSWERS } from "./answers.js";

const TEXT = { type: "string" } as const;

const FAILURES = {
  202: "The job has not ended yet",
  400: "A mistake in the request: its place, the cause and the fix",
  401: "A login is needed",
  403: "The caller lacks a role, or the Referer is not allowed",
  404: "There is no such app or job",
  415: "The Content-Encoding is not supported",
  500: "The app, a server that it depends on, or this service failed. On a download, any failure of the job",
  503: "The queue is full, or the service is stopping. See Retry-After",
};

type Failure = keyof typeof FAILURES;

const OF_APPS: Failure[] = [401, 403, 404, 500];
const OF_SUBMISSIONS: Failure[] = [...OF_APPS, 400, 415, 503];

const query = (description: string, schema: JsonSchema = TEXT): JsonObject => ({
  in: "query",
  description,
  schema,
});
const inPath = (description: string, schema: JsonSchema = TEXT): JsonObject => ({
  in: "path",
  required: true,
  description,
  schema,
});

const PARAMETERS = {
  app: inPath("An id from apps.json"),
  format: inPath("Of the document", { type: "string", enum: [...MEDIA_TYPES_BY_FORMAT.keys()] }),
  ref: inPath("From the answer to report"),
  id: inPath("From getURL"),
  pretty: query("Indents the JSON", { type: "boolean" }),
  inline: query("Leaves out Content-Disposition, so that a browser shows the document", { type: "boolean" }),
  appInQuery: { ...query("An id from apps.json"), name: "app" },
  url: query("The address that the client called, from which the URLs in the answer are made"),
  var: query("Makes the answer a script that sets this variable"),
  spec: { ...query("A Version2Request, as JSON"), required: true },
};

interface Operation {
  /** A `{app}` at its start may be left out. */
  readonly route: `${"get" | "post" | "delete"} /${string}`;
  readonly id: string;
  readonly summary: string;
  readonly query?: readonly (keyof typeof PARAMETERS)[];
  readonly body?: "Request" | "Version2Request";
  readonly answer?: keyof typeof ANSWERS | "document" | "object";
  readonly failures: readonly Failure[];
}

// prettier-ignore
const OPERATIONS: readonly Operation[] = [
  { route: "get /apps.json", id: "listApps", summary: "The ids of the apps", answer: "Apps", failures: [] },
  { route: "get /fonts", id: "listFonts", summary: "The font families", answer: "Fonts", failures: [] },
  { route: "get /{app}/capabilities.json", id: "getCapabilities", summary: "The layouts that the caller may print",
    query: ["pretty"], answer: "Capabilities", failures: OF_APPS },
  { route: "get /{app}/exampleRequest.json", id: "getExamples", summary: "The app's example requests",
    answer: "Examples", failures: OF_APPS },
  { route: "get /{app}/openapi.json", id: "getOpenApi", summary: "This document. With an app, it knows its layouts",
    query: ["pretty"], answer: "object", failures: OF_APPS },
  { route: "post /{app}/report.{format}", id: "submit", summary: "Starts a job",
    body: "Request", answer: "Submitted", failures: OF_SUBMISSIONS },
  { route: "post /{app}/buildreport.{format}", id: "print", summary: "Prints, and waits for the document",
    query: ["inline"], body: "Request", answer: "document", failures: OF_SUBMISSIONS },
  { route: "get /status/{ref}.json", id: "getStatus", summary: "How far a job is. Asking keeps it alive",
    answer: "Status", failures: [401, 403, 404] },
  { route: "get /report/{ref}", id: "download", summary: "A job's document",
    query: ["inline"], answer: "document", failures: [202, ...OF_APPS] },
  { route: "delete /cancel/{ref}", id: "cancel", summary: "Stops a job", failures: [401, 403, 404] },
  { route: "get /info.json", id: "version2Info", summary: "Version 2: scales, resolutions and layouts",
    query: ["appInQuery", "var", "url"], answer: "Version2Info", failures: [400, ...OF_APPS] },
  { route: "post /create.json", id: "version2Create", summary: "Version 2: prints, and says where the document is",
    query: ["appInQuery", "url"], body: "Version2Request", answer: "Version2Created", failures: OF_SUBMISSIONS },
  { route: "get /print.pdf", id: "version2PrintByQuery", summary: "Version 2: prints, and waits for the document",
    query: ["spec", "appInQuery", "inline"], answer: "document", failures: OF_SUBMISSIONS },
  { route: "post /print.pdf", id: "version2Print", summary: "Version 2: prints, and waits for the document",
    query: ["appInQuery", "inline"], body: "Version2Request", answer: "document", failures: OF_SUBMISSIONS },
  { route: "get /{id}.printout", id: "version2Download", summary: "Version 2: a document",
    query: ["inline"], answer: "document", failures: OF_APPS },
];

/** With an app, a request's attributes are those of its layouts. */
export function openApiDocument(baseUrl: string, app?: App): JsonObject {
  const paths: Record<string, JsonObject> = {};
  for (const operation of OPERATIONS) {
    const [method = "", path = ""] = operation.route.split(" ");
    for (const form of new Set([path, path.replace("/{app}", "")])) {
      const operationId = form === path ? operation.id : `${operation.id}WithoutApp`;
      (paths[form] ??= {})[method] = { operationId, ...describe(operation, form) };
    }
  }
  const document = {
    openapi: "3.1.0",
    info: {
      title: "truescale",
      version: VERSION,
      description: "The MapFish Print protocol, versions 3 and 2",
    },
    servers: [{ url: baseUrl || "/" }],
    security: [{}, { basic: [] }],
    paths,
    components: {
      schemas: schemasOf(app),
      parameters: mapValues(PARAMETERS, (parameter, name) => ({ name, ...parameter })),
      securitySchemes: { basic: { type: "http", scheme: "basic" } },
    },
  };
  const moved = JSON.stringify(document).replaceAll('"$ref":"#/$defs/', '"$ref":"#/components/schemas/');
  return JSON.parse(moved) as JsonObject;
}

function describe({ summary, query = [], body, answer, failures }: Operation, path: string): JsonObject {
  const names = [...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => name), ...query];
  const form = { type: "object", properties: { spec: TEXT }, required: ["spec"] };
  const failed = (status: Failure): [Failure, JsonObject] => [
    status,
    { description: FAILURES[status], content: { "text/plain": { schema: TEXT } } },
  ];
  return {
    summary,
    parameters: names.map((name) => ({ $ref: `#/components/parameters/${name}` })),
    requestBody: body && {
      required: true,
      content: {
        "application/json": { schema: ref(body) },
        "application/x-www-form-urlencoded": { schema: form },
      },
    },
    responses: {
      200: { description: "Done", content: answer && contentOf(answer) },
      ...Object.fromEntries(failures.map(failed)),
    },
  };
}

function contentOf(answer: NonNullable<Operation["answer"]>): JsonObject {
  if (answer === "document")
    return Object.fromEntries([...MEDIA_TYPES_BY_FORMAT.values()].map((type) => [type.split(";")[0]!, {}]));
  const json = { "application/json": { schema: answer === "object" ? { type: "object" } : ref(answer) } };
  return answer === "Version2Info" ? { ...json, "text/javascript": { schema: TEXT } } : json;
}

function schemasOf(app?: App): JsonObject {
  const { $defs, ...request } = app?.layouts.size ? appRequestSchema(app) : generalRequestSchema();
  const top = requestSchema.omit({ attributes: true, smtp: true });
  const undialected = (schema: object): JsonObject => ({ ...schema, $schema: undefined });
  return {
    Request: undialected(refined(request, { smtp: jsonSchemaOf(mailOrderSchema, true) })),
    Version2Request: refined(jsonSchemaOf(top.extend(specSchema.shape), true), {
      pages: { ...listOf(jsonSchemaOf(pageSchema, true)), minItems: 1 },
    }),
    ...mapValues(ANSWERS, (schema) => undialected(z.toJSONSchema(schema))),
    ...$defs,
  };
}

function mapValues<Value>(
  object: Record<string, Value>,
  change: (value: Value, key: string) => unknown,
): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}
