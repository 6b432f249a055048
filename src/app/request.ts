import { z } from "zod";
import { FORMATS, type Format } from "../export/formats.js";
import { checkNesting, fieldOf, isJsonObject, parseJson, type JsonObject } from "../json.js";
import { requestError } from "../print-error.js";
import { quote, quoteAll } from "../quoting.js";
import { pathText, read, type Reading } from "../schema-reading.js";
import { withSpellingHint } from "../spelling.js";
import type { App, Layout } from "./config/load-app.js";

export const requestSchema = z.object({
  layout: z.string("Give the name of one of the app's layouts"),
  attributes: z.record(z.string(), z.unknown()).default({}),
  app: z.string().optional(),
  outputFormat: z.string().optional(),
  zipFormat: z.string().optional().describe("The format of the files in a zip, one for each page"),
  outputFilename: z.string().optional(),
  lang: z.string().optional(),
  smtp: z.unknown().optional(),
});

export type PrintRequest = z.output<typeof requestSchema> & {
  /** All of a request in the form of MapFish Print 2, which has `pages` in place of `attributes`. */
  readonly version2?: JsonObject;
};

/** The attributes for one laying out of a layout, and where they were written. */
export interface GivenAttributes {
  readonly values: JsonObject;
  readonly reading: Reading;
}

export function requestReading(ignoresUnknownKeys: boolean): Reading {
  return { origin: "request", ignoresUnknownKeys, placeOf: (path = []) => pathText(path) || "request" };
}

/** The top level of a request, from JSON text or parsed. Its attributes are read when the job runs. */
export function readRequest(spec: unknown, place = "request"): PrintRequest {
  const value = typeof spec === "string" ? parseJson(spec, { origin: "request", place }) : spec;
  if (value === spec) checkNesting(value, { origin: "request", place });
  if (!isJsonObject(value))
    throw requestError(
      place,
      `${quote(value)} is not a print request`,
      "Give a JSON object with layout and attributes",
    );
  const isVersion2 = fieldOf(value, "attributes") === undefined && Array.isArray(fieldOf(value, "pages"));
  return { ...read(requestSchema, value, requestReading(true)), version2: isVersion2 ? value : undefined };
}

export function findLayout(app: Pick<App, "layouts">, name: string): Layout {
  const layout = app.layouts.get(name);
  if (layout) return layout;
  throw requestError(
    "layout",
    `the app has no layout ${quote(name)}`,
    withSpellingHint(name, app.layouts.keys(), `Use one of ${quoteAll(app.layouts.keys())}`),
  );
}

export function toFormat(name: string, place: string, choices = Object.keys(FORMATS)): Format {
  if (choices.includes(name.toLowerCase())) return name.toLowerCase() as Format;
  throw requestError(place, `the format ${quote(name)} is not supported`, `Use one of ${quoteAll(choices)}`);
}
