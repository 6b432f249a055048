// From the texts of a command line to the classes that a template declares.
import { parseJson } from "../json.js";
import { requestError } from "../print-error.js";
import { quote, quoteAll } from "../quoting.js";
import { conventionsOf, knownTimeZone, type Conventions } from "../report/data/conventions.js";
import { collectionOf, inClass } from "../report/data/field-value.js";
import { javaList } from "../report/java/collections.js";
import { DEFAULT_LOCALE, javaLocale } from "../report/java/locale.js";
import { REPORT } from "../report/java/report-object.js";
import { simpleClassName, type JavaValue } from "../report/java/values.js";
import type { Template } from "../report/jrxml/template.js";

const BUILT_IN_CLASSES = new Map([
  ["REPORT_LOCALE", "java.util.Locale"],
  ["REPORT_TIME_ZONE", "java.util.TimeZone"],
  ["REPORT_MAX_COUNT", "java.lang.Integer"],
  ["IS_IGNORE_PAGINATION", "java.lang.Boolean"],
]);
const SETTING_PREFIX = "net.sf.jasperreports.";

export async function readParameters(
  texts: readonly (readonly [string, string])[],
  template: Template,
  loadTemplate: (path: string) => Promise<Template>,
): Promise<Map<string, JavaValue>> {
  const classes = new Map([
    ...BUILT_IN_CLASSES,
    ...template.parameters.map(({ name, className }) => [name, className] as const),
  ]);
  const values = new Map<string, JavaValue>([["REPORT_LOCALE", javaLocale(DEFAULT_LOCALE)]]);
  // The built-in ones go first, since dates are read in the report's time zone.
  const isBuiltIn = ([name]: readonly [string, string]): number => Number(BUILT_IN_CLASSES.has(name));
  for (const [name, text] of [...texts].sort((a, b) => isBuiltIn(b) - isBuiltIn(a))) {
    const place = `--param ${name}`;
    const className = classes.get(name) ?? (name.startsWith(SETTING_PREFIX) ? "String" : undefined);
    if (className === undefined)
      throw requestError(
        place,
        `${template.file} has no such parameter`,
        `Use one of ${quoteAll(classes.keys())}`,
      );
    const value =
      simpleClassName(className) === "JasperReport"
        ? REPORT.create(await loadTemplate(text))
        : valueOf(text, className, conventionsOf(values), place);
    if (value === undefined)
      throw requestError(
        place,
        `${quote(text)} cannot be read as ${className}`,
        "Write numbers like 1234.5, dates like 2024-05-17 or 2024-05-17T09:30, zones like Europe/Zurich, and true or false",
      );
    values.set(name, value);
  }
  return values;
}

function valueOf(
  text: string,
  className: string,
  conventions: Conventions,
  place: string,
): JavaValue | undefined {
  const json = (): JavaValue => collectionOf(parseJson(text, { origin: "request", place }));
  const items = text === "" ? [] : text.split(",");
  switch (simpleClassName(className)) {
    case "Locale":
      return javaLocale(text);
    case "TimeZone":
      return knownTimeZone(text);
    case "String[]":
      return items;
    case "Collection":
    case "List":
      return text.startsWith("[") ? json() : javaList(items);
    case "Map":
      return text.startsWith("{") ? json() : undefined;
    default:
      return inClass(text, className, conventions);
  }
}
