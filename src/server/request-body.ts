// From the bytes that a client sent to a job's request. A large body is read on a thread: see intake.ts.
import { unescape } from "node:querystring";
import { readRequest, requestReading, type PrintRequest } from "../app/request.js";
import { specSchema } from "../app/version2/spec.js";
import { isJsonObject, parseJson, type JsonObject } from "../json.js";
import { requestError } from "../print-error.js";
import { read } from "../schema-reading.js";
import { decodeText } from "../text-decoding.js";

const FROM = { origin: "request", place: "request" } as const;

export interface ReadBody {
  /** What the service itself needs to know. */
  readonly head: Omit<PrintRequest, "attributes" | "version2">;
  /** Strict JSON in UTF-8. */
  readonly json: Uint8Array<ArrayBuffer>;
  /** The same without `smtp`, if it has that. */
  readonly jsonToMail?: Uint8Array<ArrayBuffer>;
}

export function readBody(body: Uint8Array, isVersion2: boolean): ReadBody {
  let value = valueOfBody(decodeText(body, FROM).trim());
  if (isVersion2 && isJsonObject(value)) {
    read(specSchema.pick({ pages: true }), value, requestReading(true));
    value = without("attributes", value);
  }
  const { layout, app, outputFormat, outputFilename, smtp } = readRequest(value);
  const encode = (request: unknown): Uint8Array<ArrayBuffer> =>
    new TextEncoder().encode(JSON.stringify(request));
  return {
    head: { layout, app, outputFormat, outputFilename, smtp },
    json: encode(value),
    jsonToMail: smtp === undefined ? undefined : encode(without("smtp", value as JsonObject)),
  };
}

function without(name: string, request: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(request).filter(([key]) => key.toLowerCase() !== name));
}

/** JSON as it is, after `spec=`, or URL-encoded in whole or in part, whatever the Content-Type. */
function valueOfBody(text: string): unknown {
  if (!text) throw requestError("request", "the body is empty", "Send the print request as JSON");
  const raw = text.replace(/^spec=\s*/, "");
  const decoded = (): string => {
    const field = raw.startsWith("{") ? raw : (/(?:^|&)spec=([^&]*)/.exec(text)?.[1] ?? text);
    return urlDecoded(field).replace(/^spec=/, "");
  };
  if (!raw.startsWith("{") || /^\{[+%]/.test(raw)) return parseFirstObject(decoded());
  try {
    return parseFirstObject(raw);
  } catch (thrown) {
    if (!/[%+]/.test(raw)) throw thrown;
    try {
      return parseFirstObject(decoded());
    } catch {
      // The line and column are those of the text as it was sent.
      throw thrown;
    }
  }
}

const urlDecoded = (text: string): string => unescape(text.replaceAll("+", " "));

/** As in MapFish Print, what follows the closing brace is ignored, such as more fields of a form. */
function parseFirstObject(text: string): unknown {
  return parseJson(text.slice(0, endOfFirstObject(text)), FROM);
}

function endOfFirstObject(text: string): number {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (sign === '"' || sign === "'") {
      for (at++; at < text.length && text[at] !== sign; at++) if (text[at] === "\\") at++;
    } else if (sign === "/" && (text[at + 1] === "/" || text[at + 1] === "*")) {
      const end = text.indexOf(text[at + 1] === "/" ? "\n" : "*/", at + 2);
      if (end < 0) break;
      at = end;
    } else if (sign === "{") depth++;
    // What goes on after a comma is a brace too many, and to cut it off would print less than was meant.
    else if (sign === "}" && --depth === 0) return /^\s*,/.test(text.slice(at + 1)) ? text.length : at + 1;
  }
  return text.length;
}
