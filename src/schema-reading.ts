// Reads requests and configs against a schema, as forgivingly as MapFish Print does: keys and choices in any
// letter case, null for absent, numbers in quotes. The schemas themselves stay plain.
import { z } from "zod";
import { raise } from "./faults.js";
import { tellGuess } from "./guesses.js";
import { isJsonObject, isTrue, type JsonObject } from "./json.js";
import { PrintError, type Origin, type Provenance } from "./print-error.js";
import { quote } from "./quoting.js";
import { explain, leaveTypeAdviceEmpty } from "./schema-issues.js";
import { withSpellingHint } from "./spelling.js";

export type KeyPath = readonly PropertyKey[];

/** A spot in a request or a config. */
export interface Reading {
  readonly origin: Origin;
  readonly ignoresUnknownKeys: boolean;
  /** Names the spot, or one below it, for a message. */
  placeOf(path?: KeyPath): string;
  /** Is told of a schema before a value is read against it. */
  readonly onSchema?: (schema: z.ZodType) => void;
}

export function below(reading: Reading, ...prefix: KeyPath): Reading {
  return { ...reading, placeOf: (path = []) => reading.placeOf([...prefix, ...path]) };
}

/** The top of a file that the spot refers to. */
export function insideFile(reading: Reading, name: string): Reading {
  const place = `${reading.placeOf()}, ${name}`;
  return { ...reading, placeOf: (path = []) => (path.length > 0 ? `${place}, ${pathText(path)}` : place) };
}

export function provenanceOf(reading: Reading): Provenance {
  return { origin: reading.origin, place: reading.placeOf() };
}

export function errorAt(reading: Reading, problem: string, fix: string): PrintError {
  return new PrintError({ ...provenanceOf(reading), problem, fix });
}

/** Such as `attributes.map.layers[0]`. */
export function pathText(path: KeyPath): string {
  const step = (key: PropertyKey): string =>
    typeof key === "string" && /^[\w$-]{1,60}$/.test(key) ? `.${key}` : `[${quote(key)}]`;
  return path.map(step).join("").replace(/^\./, "");
}

export function read<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  reading: Reading,
): z.output<Schema> {
  reading.onSchema?.(schema);
  const input = normalised(schema, value ?? undefined, reading);
  const result = schema.safeParse(input, { reportInput: true, error: leaveTypeAdviceEmpty });
  if (result.success) return result.data;
  const { issues } = result.error;
  const faultOf = (issue: z.core.$ZodIssue): PrintError =>
    errorAt(below(reading, ...issue.path), ...explain(issue));
  for (const issue of issues) raise(faultOf(issue));
  // Only a check comes this far. It reads on in a config whose faulty keys can be done without.
  const mended = schema.safeParse(issues.reduce((rest, { path }) => without(rest, path), input));
  if (mended.success && reading.origin === "app") return mended.data;
  throw faultOf(issues[0]!);
}

/** A list goes whole, since its other items would change their places. */
function without(value: unknown, [key, ...deeper]: KeyPath): unknown {
  if (typeof key !== "string" || !isJsonObject(value)) return undefined;
  const { [key]: item, ...others } = value;
  const rest = without(item, deeper);
  return rest === undefined ? others : { ...value, [key]: rest };
}

/** The schema inside any optional, default or transform. */
export function coreOf(schema: z.core.$ZodType): z.core.$ZodType {
  if (schema instanceof z.ZodPipe) return coreOf(schema.in);
  const isWrapper =
    schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault;
  return isWrapper ? coreOf(schema.unwrap()) : schema;
}

export function isWholeNumber(schema: z.ZodNumber): boolean {
  return schema.format?.includes("int") ?? false;
}

function normalised(outer: z.core.$ZodType, value: unknown, reading: Reading): unknown {
  const schema = coreOf(outer);
  if (value === undefined) return value;
  if (schema instanceof z.ZodObject && isJsonObject(value)) return normalisedObject(schema, value, reading);
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    return value.map((item, index) => normalised(schema.element, item, below(reading, index)));
  }
  // Some clients write an empty object as [].
  if (schema instanceof z.ZodRecord && Array.isArray(value) && value.length === 0) return {};
  if (schema instanceof z.ZodRecord && isJsonObject(value)) {
    const present = Object.entries(value).filter(([, item]) => item !== null);
    return Object.fromEntries(
      present.map(([key, item]) => [key, normalised(schema.valueType, item, below(reading, key))]),
    );
  }
  if (schema instanceof z.ZodNumber) {
    if (typeof value === "string" && !value.trim()) return undefined;
    const number = typeof value === "string" && Number.isFinite(Number(value)) ? Number(value) : value;
    return typeof number === "number" && isWholeNumber(schema) ? Math.trunc(number) : number;
  }
  if (schema instanceof z.ZodString && value !== null)
    return typeof value === "string" ? value : JSON.stringify(value);
  if (schema instanceof z.ZodBoolean) return truthOf(value, reading);
  if (schema instanceof z.ZodEnum) {
    if (typeof value === "number") return schema.options[value] ?? value;
    return (typeof value === "string" && findIgnoringCase(schema.options.map(String), value.trim())) || value;
  }
  return value;
}

/** As in MapFish Print, what is not true is false. But a 1 or a typing mistake was hardly meant so. */
function truthOf(value: unknown, reading: Reading): boolean {
  if (isTrue(value)) return true;
  const isPlainlyFalse = !value || (typeof value === "string" && /^\s*(false|no|off|0|)\s*$/i.test(value));
  if (!isPlainlyFalse) {
    const problem = `${quote(value)} is not true or false, so it counts as false. Give true or false`;
    tellGuess({ place: reading.placeOf(), problem });
  }
  return false;
}

function normalisedObject(schema: z.ZodObject, value: JsonObject, reading: Reading): JsonObject {
  const shape = schema.shape as Record<string, z.core.$ZodType>;
  const names = Object.keys(shape);
  const result: JsonObject = {};
  for (const [key, item] of Object.entries(value)) {
    const name = findIgnoringCase(names, key);
    if (item === null || item === undefined) continue;
    if (name !== undefined) result[name] = normalised(shape[name]!, item, below(reading, name));
    else if (!reading.ignoresUnknownKeys) raise(unknownKeyError(reading, key, names));
  }
  return result;
}

export function unknownKeyError(reading: Reading, key: string, known: readonly string[]): PrintError {
  const fix = known.length > 0 ? `Remove it, or use one of ${known.join(", ")}` : "Remove it";
  return errorAt(
    below(reading, key),
    `${quote(key)} is not supported here`,
    withSpellingHint(key, known, fix),
  );
}

function findIgnoringCase(names: readonly string[], wanted: string): string | undefined {
  return names.find((name) => name.toLowerCase() === wanted.toLowerCase());
}
