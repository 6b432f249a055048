import { quote } from "../quoting.js";

/** The text of an OGC exception, in quotes. Any other answer might be a page that the caller has no right to read. */
export function exceptionIn(bytes: Buffer): string | undefined {
  const text = bytes.toString("utf8", 0, 8192);
  const exception =
    /<(?:\w+:)?(?:ServiceException|ExceptionText)(?:\s[^>]*)?>(?:\s*<!\[CDATA\[)?([^<\]]+)/.exec(text)?.[1];
  return exception && quote(exception.trim().replace(/\s+/g, " "), 300);
}

export function describeNonImage(bytes: Buffer): string {
  const exception = exceptionIn(bytes);
  if (exception) return `the exception ${exception} instead of an image`;
  return bytes.length === 0 ? "an empty answer instead of an image" : "something that is not an image";
}
