import { parseLeniently } from "./json-values.js";
import { limitOn, orRaise } from "./limits.js";
import { PrintError, type Provenance } from "./print-error.js";

export { fieldOf, isJsonObject, isTrue, type JsonObject } from "./json-values.js";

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
