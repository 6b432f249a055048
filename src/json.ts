import JSON5 from "json5";
import { limitOn, orRaise } from "./limits.js";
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

/** Reads JSON and, as MapFish Print does, also single quotes, bare keys and trailing commas. */
export function parseJson(text: string, from: Provenance): unknown {
  const value = parseLeniently(text, from);
  checkNesting(value, from);
  return value;
}

/** After this, code may walk the value by recursion. */
export function checkNesting(value: unknown, from: Provenance): void {
  if (typeof value !== "object" || value === null || fitsIn(limitOn("nesting"), value)) return;
  throw new PrintError({
    ...from,
    problem: "the JSON is nested too deeply",
    fix: orRaise("nesting", "Flatten it"),
  });
}

function fitsIn(levels: number, container: object): boolean {
  if (levels === 0) return false;
  const members: unknown[] = Array.isArray(container) ? container : Object.values(container);
  for (let index = 0; index < members.length; index++) {
    const member = members[index];
    if (typeof member === "object" && member !== null && !fitsIn(levels - 1, member)) return false;
  }
  return true;
}

function parseLeniently(text: string, from: Provenance): unknown {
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
