import type { Properties } from "../../drawing/printed.js";
import { isJsonObject } from "../../json.js";
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { javaLocale } from "../java/locale.js";
import { asString, int, type JavaValue } from "../java/values.js";
import type { Field } from "../jrxml/template.js";
import { DataSource, type DataRecord } from "../records.js";
import type { Conventions } from "./conventions.js";
import { conventionsOf, knownTimeZone } from "./conventions.js";
import { atPlace, jsonValue } from "./field-value.js";
import { parseJsonPath, type JsonPath } from "./json-path.js";

type Parameters = ReadonlyMap<string, JavaValue>;

const PREFIX = "net.sf.jasperreports.json.";

/** Looks up `net.sf.jasperreports.json.<key>`, as a parameter and then as a property. */
export function jsonSetting(key: string, parameters: Parameters, properties: Properties): string | undefined {
  const parameter = parameters.get(PREFIX + key);
  return typeof parameter === "string" ? parameter : properties.get(PREFIX + key);
}

/** The report's own, but for what its settings say of JSON. */
export function jsonConventions(parameters: Parameters, properties: Properties, place: string): Conventions {
  const setting = (key: string): string | undefined =>
    jsonSetting(key, parameters, properties)?.trim() || undefined;
  const { locale, timeZone } = conventionsOf(parameters);
  const zoneId = setting("timezone.id");
  if (zoneId && !knownTimeZone(zoneId))
    throw appError(
      place,
      `${PREFIX}timezone.id is ${quote(zoneId)}, which is not known`,
      "Give a zone like Europe/Zurich",
    );
  const localeCode = setting("locale.code");
  return {
    locale: localeCode ? javaLocale(localeCode) : locale,
    timeZone: zoneId ?? timeZone,
    datePattern: setting("date.pattern"),
    numberPattern: setting("number.pattern"),
  };
}

/** A record for each item of the array that the path selects, or one for an object. */
export function jsonDataSource(document: unknown, path: string, conventions: Conventions): DataSource {
  const selected = parseJsonPath(path)(document);
  const nodes: unknown[] = Array.isArray(selected) ? selected : isJsonObject(selected) ? [selected] : [];
  const records = nodes.map(
    (node): DataRecord =>
      (field) =>
        jsonValue(pathOf(field)(node), field, conventions),
  );
  const source: DataSource = new DataSource("JsonDataSource", records, {
    // Before any record is read it is on its first, as MapFish Print hands it to templates.
    subDataSource: (below = "") =>
      jsonDataSource(nodes[Math.max(source.records.position - 1, 0)], asString(below ?? ""), conventions),
    recordCount: () => int(nodes.length),
  });
  return source;
}

const pathsByField = new WeakMap<Field, JsonPath>();

function pathOf(field: Field): JsonPath {
  let path = pathsByField.get(field);
  if (!path) {
    const text = field.properties.get(`${PREFIX}field.expression`) ?? (field.description || field.name);
    pathsByField.set(field, (path = atPlace(field.place, () => parseJsonPath(text))));
  }
  return path;
}
