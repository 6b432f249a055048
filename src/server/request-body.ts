// From the bytes that a client sent to a job's request. A large body is read on a thread: see intake.ts.
import { readRequest, requestReading, type PrintRequest } from "../app/request.js";
import { specSchema } from "../app/version2/spec.js";
import { withGuesses, type Guess } from "../guesses.js";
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
  readonly guesses: readonly Guess[];
}

export interface BodyForm {
  readonly isVersion2: boolean;
  /** From its Content-Type. */
  readonly charset?: string;
}

export function readBody(body: Uint8Array, { isVersion2, charset }: BodyForm): ReadBody {
  const decode = (bytes: Uint8Array): string => decodeText(bytes, FROM, { charset });
  const [given, guesses] = withGuesses(() => valueOfBody(decode(body).trimEnd(), decode));
  let value = given;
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
    guesses,
  };
}

function without(name: string, request: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(request).filter(([key]) => key.toLowerCase() !== name));
}

/** JSON as it is, after `spec=`, or URL-encoded in whole or in part, whatever the Content-Type. */
function valueOfBody(text: string, decode: (bytes: Uint8Array) => string): unknown {
  if (!text) throw requestError("request", "the body is empty", "Send the print request as JSON");
  // White space before the JSON stays, so that a mistake is on the line where the caller sees it.
  const raw = text.replace(/^\s*spec=/, "");
  const isJson = /^\s*\{/.test(raw);
  const decoded = (): string => {
    const field = isJson ? raw : (specFieldOf(text.trimStart()) ?? text);
    return decode(bytesOfFormValue(field)).replace(/^\s*spec=/, "");
  };
  if (!isJson || /^\s*\{[+%]/.test(raw)) return parseFirstObject(decoded());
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

/** Of a form or a query, still encoded. */
export const specFieldOf = (form: string): string | undefined => /(?:^|&)spec=([^&]*)/.exec(form)?.[1];

/** Bytes and not text, since an old page sends its forms in its own encoding. A stray % stays. */
export function bytesOfFormValue(value: string): Buffer {
  const spaced = value.replaceAll("+", " ");
  try {
    return Buffer.from(decodeURIComponent(spaced));
  } catch {
    const byteOf = (code: string): string => String.fromCharCode(parseInt(code.slice(1), 16));
    return Buffer.from(
      Buffer.from(spaced)
        .toString("latin1")
        .replace(/%[\da-f]{2}/gi, byteOf),
      "latin1",
    );
  }
}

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
