// What an element's properties give to the JSON metadata export.
import type { PrintedElement, PrintedValue } from "../../drawing/printed.js";
import { doubleText } from "../../java-format.js";
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import type { Warnings } from "../../warnings.js";
import { EXPORT_PREFIX, isTrue } from "../export-properties.js";

export const JSON_PREFIX = `${EXPORT_PREFIX}json.`;
const TYPED_PATH = /^(string|number|date|boolean)\.(.+)$/s;
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const JAVA_DOUBLE = /^[+-]?(NaN|Infinity|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?[df]?)$/i;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d.*)?$/;

export interface PathValue {
  readonly path: string;
  /** As JSON. */
  readonly text: string;
  readonly repeats: boolean;
}

export function valuesOf(element: PrintedElement, warnings: Warnings): PathValue[] {
  const { properties, place } = element;
  const spelled = (value: PrintedValue | string | undefined): string => jsonOf(value, place, warnings);
  const values: PathValue[] = [];
  for (const [name, text] of properties) {
    if (!name.startsWith(JSON_PREFIX)) continue;
    const suffix = name.slice(JSON_PREFIX.length);
    const [, type, path] = TYPED_PATH.exec(suffix) ?? [];
    if (type && path) {
      const repeats = isTrue(properties.get(`${JSON_PREFIX}repeat.${path}`));
      values.push({ path, text: spelled(parsed(text, type, place)), repeats });
    } else if (suffix === "path" && text.trim()) {
      const repeats = isTrue(properties.get(`${JSON_PREFIX}repeat.value`));
      values.push({ path: text.trim(), text: spelled(ownValue(element)), repeats });
    }
  }
  return values;
}

function ownValue(element: PrintedElement): PrintedValue | string | undefined {
  const data = element.properties.get(`${JSON_PREFIX}data`);
  if (element.kind !== "text") return data;
  if (data !== undefined) return parsed(data, element.value?.kind ?? "string", element.place);
  return element.value ?? element.spans.map(({ text }) => text).join("");
}

function parsed(text: string, type: string, place: string): PrintedValue | string | undefined {
  if (type === "string") return text;
  const trimmed = text.trim();
  if (!trimmed) return undefined;
  if (type === "boolean") return { kind: "boolean", value: isTrue(trimmed) };
  if (type === "number" && JAVA_DOUBLE.test(trimmed)) {
    const value = parseFloat(trimmed);
    return { kind: "number", value, javaText: doubleText(value) };
  }
  if (type === "date") {
    const [, day, time = "T00:00"] = ISO_DATE.exec(trimmed) ?? [];
    const epochMs = new Date(day ? day + time : /^-?\d+$/.test(trimmed) ? Number(trimmed) : NaN).getTime();
    if (!Number.isNaN(epochMs)) return { kind: "date", epochMs };
  }
  throw appError(
    place,
    `the JSON export cannot read ${quote(text)} as a ${type}`,
    type === "date"
      ? "Give milliseconds since 1970, or a form like 2024-12-31T23:59:00"
      : "Give a form like 1234.5",
  );
}

function jsonOf(value: PrintedValue | string | undefined, place: string, warnings: Warnings): string {
  if (typeof value !== "object") return JSON.stringify(value ?? null);
  if (value.kind === "boolean") return String(value.value);
  if (value.kind === "date") return JSON.stringify(localTime(value.epochMs));
  if (JSON_NUMBER.test(value.javaText)) return value.javaText;
  warnings.add(place, `JSON has no number ${value.javaText}, so null stands in`);
  return "null";
}

/** In the process's time zone, to the second. */
function localTime(epochMs: number): string {
  const offsetMs = new Date(epochMs).getTimezoneOffset() * 60_000;
  return new Date(epochMs - offsetMs).toISOString().replace(/\.\d+Z$/, "");
}
