import type { PrintedValue } from "../../drawing/printed.js";
import type { Scope } from "../expression/interpreter.js";
import { formatDate } from "./date-format.js";
import { localeTag } from "./locale.js";
import { formatDecimal, symbolsOf } from "./number-format.js";
import { isObjectOf, JavaNumber, stateOf, toText, type JavaValue } from "./values.js";

/** What a text field prints for a value. Throws a JavaFault if the pattern is faulty. */
export function formatField(
  value: JavaValue,
  pattern: string | undefined,
  scope: Scope,
): { text: string; value?: PrintedValue } {
  const locale = localeTag(scope.P.get("REPORT_LOCALE"));
  if (value instanceof JavaNumber) {
    const javaText = toText(value);
    const text = pattern ? formatDecimal(value.value, pattern, symbolsOf(locale)) : javaText;
    return { text, value: { kind: "number", value: value.value, javaText, pattern } };
  }
  if (typeof value === "boolean") return { text: String(value), value: { kind: "boolean", value } };
  if (!isObjectOf(value, "Date")) return { text: toText(value) };
  const date = stateOf<Date>(value, "Date");
  return {
    text: formatDate(date, pattern || "M/d/yy, h:mm a", locale),
    value: { kind: "date", epochMs: date.getTime(), pattern },
  };
}
