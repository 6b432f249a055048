// The page runs this too, so it needs nothing of Node.
import JSON5 from "json5";
import { messageOf, PrintError, type Provenance } from "./print-error.js";

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Finds a key as `read` does: in any letter case, with null for absent, and the last of several. */
export function fieldOf(object: JsonObject, name: string): unknown {
  const wanted = name.toLowerCase();
  return Object.entries(object).findLast(
    ([key, value]) => key.toLowerCase() === wanted && (value ?? null) !== null,
  )?.[1];
}

/** MapFish Print reads a config as YAML 1.1, where yes and on are true too, and a config's defaults go into requests. */
export function isTrue(value: unknown): boolean {
  return value === true || (typeof value === "string" && /^\s*(true|yes|on)\s*$/i.test(value));
}

/** With no limit on nesting: the service reads through `parseJson`. */
export function parseLeniently(text: string, from: Provenance): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The lenient parser is far slower, so it goes second. It also knows the line of a mistake.
  }
  try {
    return JSON5.parse(text);
  } catch (thrown) {
    const [, cause, position] = /^JSON5: (.*) at (\d+:\d+)$/.exec(messageOf(thrown)) ?? [];
    throw new PrintError({
      origin: from.origin,
      place: position ? `${from.place}:${position}` : from.place,
      problem: `the JSON cannot be read (${cause ?? messageOf(thrown)})`,
      fix: "Check the commas, quotes and brackets there, and that the text is whole",
    });
  }
}
