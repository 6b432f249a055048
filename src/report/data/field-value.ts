// From what a database, a JSON document or a command line gives to the class that a template declares.
import { JavaFault } from "../../java-format.js";
import { isJsonObject } from "../../json.js";
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { convertTo } from "../java/aggregates.js";
import { javaBytes, javaDate, javaList, javaMap, simpleDateFormat } from "../java/collections.js";
import type { JavaValue } from "../java/values.js";
import {
  bigDecimal,
  double,
  int,
  isInstance,
  JavaNumber,
  JavaObject,
  long,
  simpleClassName,
  toText,
} from "../java/values.js";
import type { Field } from "../jrxml/template.js";
import { isoEpochMs, type Conventions } from "./conventions.js";
import type { Cell } from "./database.js";
import { callMethod, construct } from "./java-calls.js";
import { scalarText } from "./json-path.js";

type Declaration = Pick<Field, "name" | "className" | "place">;

const NUMBER_CLASS = /^(Byte|Short|Integer|Long|Float|Double|BigInteger|BigDecimal|Number)$/;
const DATE_CLASS = /^(Date|Time|Timestamp)$/;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?$/i;
const TRUTHS = new Map([
  ...["true", "t", "yes", "y", "on", "1"].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "off", "0"].map((word) => [word, false] as const),
]);

export function atPlace<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof JavaFault)) throw thrown;
    throw appError(place, thrown.message, "Correct the template there, or what it is given");
  }
}

/** The value in the declared class. One that cannot be read as that class is an error, never a null or a zero. */
export function fieldValue(value: JavaValue, field: Declaration, conventions: Conventions): JavaValue {
  if (value === null || isInstance(value, field.className)) return value;
  const converted = atPlace(field.place, () => inClass(value, field.className, conventions));
  if (converted !== undefined) return converted;
  throw appError(
    field.place,
    `${quote(field.name)} is declared as ${field.className} but is given ${quote(toText(value))}`,
    DATE_CLASS.test(simpleClassName(field.className))
      ? "Write dates like 2024-05-17T09:30, or for JSON give their pattern in net.sf.jasperreports.json.date.pattern"
      : "Give it a value of that class, or declare another class",
  );
}

/** Undefined if the value cannot be had in that class. */
export function inClass(
  value: NonNullable<JavaValue>,
  className: string,
  conventions: Conventions,
): JavaValue | undefined {
  if (isInstance(value, className)) return value;
  const name = simpleClassName(className);
  if (typeof value === "object" && !(value instanceof JavaNumber)) return undefined;
  if (name === "String") return toText(value);
  const text = toText(value).trim();
  if (name === "Boolean")
    return value instanceof JavaNumber ? value.value !== 0 : TRUTHS.get(text.toLowerCase());
  const isDate = DATE_CLASS.test(name);
  if (!isDate && !NUMBER_CLASS.test(name)) return undefined;
  if (text === "") return null;
  if (isDate) return dateOf(value instanceof JavaNumber ? value.value : text, className, conventions);
  const number = typeof value === "string" ? numberOf(text, conventions) : value;
  if (!(number instanceof JavaNumber)) return undefined;
  const converted = convertTo(className, number) as JavaNumber;
  // A fraction is cut off, as JDBC does, but a number that is too large must not wrap around.
  return converted.isWhole && !(Math.abs(converted.value - number.value) < 1) ? undefined : converted;
}

function numberOf(text: string, { numberPattern, locale }: Conventions): JavaValue | undefined {
  if (numberPattern) {
    const symbols = construct("java.text.DecimalFormatSymbols", ...(locale ? [locale] : []));
    return callMethod(construct("java.text.DecimalFormat", numberPattern, symbols), "parse", text);
  }
  if (/^(NaN|-?Infinity)$/.test(text)) return double(Number(text));
  return DECIMAL.test(text) ? bigDecimal(text) : undefined;
}

/** A number counts milliseconds from 1970. */
function dateOf(given: number | string, className: string, conventions: Conventions): JavaValue | undefined {
  const { datePattern, locale, timeZone } = conventions;
  const parsed = (text: string): number => {
    if (!datePattern) return isoEpochMs(text, timeZone);
    const date = callMethod(simpleDateFormat(datePattern, locale, timeZone), "parse", text);
    return date === null ? NaN : (callMethod(date, "getTime") as JavaNumber).value;
  };
  const epochMs = typeof given === "number" ? given : parsed(given);
  return Number.isNaN(epochMs) ? undefined : javaDate(epochMs, className);
}

function wholeNumber(value: number | bigint): JavaNumber {
  return value >= -(2 ** 31) && value < 2 ** 31 ? int(Number(value)) : long(value);
}

/** `columnClass` is that of a column whose cells all come as text. */
export function cellValue(
  cell: Cell,
  field: Declaration,
  conventions: Conventions,
  columnClass?: string,
): JavaValue {
  if (cell instanceof Uint8Array) {
    const name = simpleClassName(field.className);
    if (name === "String") return Buffer.from(cell).toString();
    const bytes = javaBytes(cell);
    return fieldValue(
      name === "InputStream" ? construct("java.io.ByteArrayInputStream", bytes) : bytes,
      field,
      conventions,
    );
  }
  if (typeof cell === "bigint") return fieldValue(wholeNumber(cell), field, conventions);
  if (typeof cell === "number") return fieldValue(double(cell), field, conventions);
  const isOpen = columnClass && /^(Object|Number)$/.test(simpleClassName(field.className));
  return fieldValue(cell, isOpen ? { ...field, className: columnClass } : field, conventions);
}

/** A JSON value as a table's cell: an object or an array is its JSON text. */
export function javaOfJson(node: unknown): JavaValue {
  if (node === null || node === undefined) return null;
  if (typeof node === "string" || typeof node === "boolean") return node;
  if (typeof node !== "number") return JSON.stringify(node);
  // Python writes NaN and Infinity into JSON.
  if (!Number.isFinite(node)) return double(node);
  return Number.isSafeInteger(node) ? wholeNumber(node) : bigDecimal(String(node));
}

/** A JSON value as a JsonDataSource gives it to a field. */
export function jsonValue(node: unknown, field: Declaration, conventions: Conventions): JavaValue {
  if (node === null || node === undefined) return null;
  switch (simpleClassName(field.className)) {
    case "String":
      return Array.isArray(node) ? JSON.stringify(node) : scalarText(node);
    case "Boolean":
      return node === true;
    case "Object":
    case "JsonNode":
      return typeof node === "object" ? jsonNode(node) : javaOfJson(node);
    default:
      return fieldValue(typeof node === "object" ? collectionOf(node) : javaOfJson(node), field, conventions);
  }
}

export function collectionOf(node: unknown): JavaValue {
  if (Array.isArray(node)) return javaList(node.map(collectionOf));
  if (!isJsonObject(node)) return javaOfJson(node);
  return javaMap(Object.entries(node).map(([key, item]) => [key, collectionOf(item)]));
}

/** The part of Jackson's JsonNode that reads. */
function jsonNode(node: unknown): JavaObject {
  const members = new Map(typeof node === "object" && node ? Object.entries(node) : []);
  const get = (key: JavaValue): JavaValue =>
    members.has(toText(key)) ? jsonNode(members.get(toText(key))) : null;
  return new JavaObject([Array.isArray(node) ? "ArrayNode" : "ObjectNode", "JsonNode"], {
    get,
    has: (key) => members.has(toText(key)),
    size: () => int(members.size),
    asText: () => scalarText(node),
    asInt: () => int(Number(node)),
    asDouble: () => double(Number(node) || 0),
    asBoolean: () => node === true,
    toString: () => JSON.stringify(node),
  });
}
