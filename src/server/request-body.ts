import { unescape } from "node:querystring";
import { requestError } from "../print-error.js";
import { decodeText } from "../text-decoding.js";

/** The JSON in a body: as it is, after `spec=`, or URL-encoded in whole or in part, whatever its Content-Type. */
export function specTextOf(body: unknown): string {
  const text = body instanceof Buffer ? decodeText(body, { origin: "request", place: "request" }).trim() : "";
  if (!text) throw requestError("request", "the body is empty", "Send the print request as JSON");
  const raw = text.replace(/^spec=\s*/, "");
  if (raw.startsWith("{") && !/^\{[+%]/.test(raw)) return raw;
  const field = /(?:^|&)spec=([^&]*)/.exec(text)?.[1] ?? text;
  return unescape(field.replaceAll("+", " ")).replace(/^spec=/, "");
}
