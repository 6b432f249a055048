import { quote } from "../quoting.js";

/** Quotes only an OGC exception. Any other answer might be a page that the caller has no right to read. */
export function describeNonImage(bytes: Buffer): string {
  const text = bytes.toString("utf8", 0, 8192);
  const exception =
    /<(?:\w+:)?(?:ServiceException|ExceptionText)(?:\s[^>]*)?>(?:\s*<!\[CDATA\[)?([^<\]]+)/.exec(text)?.[1];
  if (exception)
    return `the exception ${quote(exception.trim().replace(/\s+/g, " "), 300)} instead of an image`;
  return bytes.length === 0 ? "an empty answer instead of an image" : "something that is not an image";
}
