// Reads and edits a request in place, so that all else in it stays as it was given.
import { fieldOf, isJsonObject, parseLeniently, type JsonObject } from "../json-values.js";
import { requestError } from "../print-error.js";

export type Path = readonly string[];

/** The service takes keys in any letter case, but for the names of attributes. */
function isExact(path: Path, depth: number): boolean {
  return depth === 1 && path[0] === "attributes";
}

function keysFor(object: JsonObject, path: Path, depth: number): string[] {
  const name = path[depth]!;
  return Object.keys(object).filter((key) =>
    isExact(path, depth) ? key === name : key.toLowerCase() === name.toLowerCase(),
  );
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, name, depth) => {
    if (!isJsonObject(value)) return undefined;
    if (!isExact(path, depth)) return fieldOf(value, name);
    return Object.hasOwn(value, name) ? (value[name] ?? undefined) : undefined;
  }, root);
}

/** `undefined` removes the field. */
export function setAt(object: JsonObject, path: Path, value: unknown, depth = 0): void {
  const keys = keysFor(object, path, depth);
  const key = keys.pop() ?? path[depth]!;
  if (depth === path.length - 1) {
    for (const twin of keys) delete object[twin];
    if (value === undefined) delete object[key];
    else define(object, key, value);
    return;
  }
  const inner = Object.hasOwn(object, key) ? object[key] : undefined;
  if (isJsonObject(inner)) setAt(inner, path, value, depth + 1);
  else if (value !== undefined) setAt(define(object, key, {}), path, value, depth + 1);
}

/** Plain assignment would take `__proto__` for the prototype. */
function define<Value>(object: JsonObject, key: string, value: Value): Value {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  return value;
}

/** The service takes numbers in quotes too. */
export function asNumber(value: unknown): number | undefined {
  const number = typeof value === "string" && value.trim() ? Number(value) : value;
  return typeof number === "number" && Number.isFinite(number) ? number : undefined;
}

export function asText(value: unknown): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

export function asList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** Where the browser can, a whole number too long for a double, such as an id, keeps its digits. */
function keepingDigits(_key: string, value: unknown, context?: { source?: string }): unknown {
  const { rawJSON } = JSON as { rawJSON?: (text: string) => unknown };
  const isTooLong = typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return isTooLong && rawJSON && context?.source ? rawJSON(context.source) : value;
}

export function parseValue(text: string, place: string): unknown {
  try {
    return JSON.parse(text, keepingDigits);
  } catch {
    return parseLeniently(text, { origin: "request", place });
  }
}

export function parseRequest(text: string, place: string): JsonObject {
  const request = parseValue(text, place);
  if (isJsonObject(request) && valueAt(request, ["layout"]) !== undefined) return request;
  throw requestError(place, "this is not a print request", "Give a JSON object with layout and attributes");
}
