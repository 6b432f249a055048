import type { PrintedValue } from "../../drawing/printed.js";
import { formatNumber, numberPattern, symbolsOf } from "../../java-decimal-format.js";
import type { Scope } from "../expression/interpreter.js";
import { formatDate, stylePattern } from "./date-format.js";
import { localeName } from "./locale.js";
import { formattable } from "./number-format.js";
import { zoneOf } from "./time-zones.js";
import { isObjectOf, JavaNumber, stateOf, toText, type JavaValue } from "./values.js";

const SHORT = 3;
const STYLES = new Map([
  ["full", 0],
  ["long", 1],
  ["medium", 2],
  ["default", 2],
  ["short", SHORT],
  ["hide", undefined],
]);

/** In place of a pattern, JasperReports takes a style, or one for the date and one for the time: `long,hide`. */
function datePattern(pattern: string | undefined, locale: string): string {
  if (!pattern?.trim()) return stylePattern(locale, SHORT, SHORT);
  const [date = "", time = date, ...more] = pattern
    .toLowerCase()
    .split(",")
    .map((name) => name.trim());
  return STYLES.has(date) && STYLES.has(time) && more.length === 0
    ? stylePattern(locale, STYLES.get(date), STYLES.get(time))
    : pattern;
}

/** What a text field prints for a value. Throws a JavaFault if the pattern is faulty. */
export function formatField(
  value: JavaValue,
  pattern: string | undefined,
  scope: Scope,
): { text: string; value?: PrintedValue } {
  if (typeof value === "string") return { text: value };
  if (typeof value === "boolean") return { text: String(value), value: { kind: "boolean", value } };
  const locale = localeName(scope.P.get("REPORT_LOCALE"));
  if (value instanceof JavaNumber && value.type !== "char") {
    const javaText = toText(value);
    const text = pattern?.trim()
      ? formatNumber(formattable(value), numberPattern(pattern), symbolsOf(locale))
      : javaText;
    return { text, value: { kind: "number", value: value.value, javaText, pattern } };
  }
  if (!isObjectOf(value, "Date")) return { text: toText(value) };
  const date = stateOf<Date>(value, "Date");
  const timeZone = zoneOf(scope.P.get("REPORT_TIME_ZONE"));
  const used = datePattern(pattern, locale);
  return {
    text: formatDate(date, used, locale, timeZone),
    value: { kind: "date", epochMs: date.getTime(), timeZone, pattern: pattern && used },
  };
}
