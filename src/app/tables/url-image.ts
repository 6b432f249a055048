import { z } from "zod";
import { below, errorAt, type Reading } from "../../schema-reading.js";
import { wholeTextPattern } from "../config/java-pattern.js";
import { readTagged } from "../config/yaml-document.js";

/** Gives the URL of the picture that a cell's text stands for, or undefined if it stands for none. */
export type UrlExtractor = (text: string) => string | undefined;

export const urlImageSchema = z.object({
  urlExtractor: z.string().default("(.*)"),
  urlGroup: z.int().min(0).default(1),
});

export function readConverter(value: unknown, reading: Reading): UrlExtractor {
  const { urlExtractor, urlGroup } = readTagged("!urlImage", urlImageSchema, value, reading);
  const pattern = wholeTextPattern(urlExtractor, below(reading, "urlExtractor"));
  // A match of nothing has all the groups.
  const groupCount = new RegExp(`${pattern.source}|`, pattern.flags).exec("")!.length - 1;
  if (urlGroup > groupCount)
    throw errorAt(
      below(reading, "urlGroup"),
      `the urlExtractor has no group ${urlGroup}`,
      "Put parentheses around the URL in it, or set urlGroup to 0 for the whole text",
    );
  return (text) => pattern.exec(text)?.[urlGroup];
}
