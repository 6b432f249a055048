import type { Warnings } from "../../warnings.js";
import { evaluate, withJavaFaultsAt, type Scope } from "../expression/interpreter.js";
import { formatDate } from "../java/date-format.js";
import { localeTag } from "../java/locale.js";
import { formatDecimal, symbolsOf } from "../java/number-format.js";
import { isObjectOf, JavaNumber, stateOf, toText, type JavaValue } from "../java/values.js";
import type { TextElement } from "../jrxml/leaves.js";

const ENTITIES = new Map(
  Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'", nbsp: "\u00a0" }),
);

/** What a text element prints now. */
export function textOf(element: TextElement, scope: Scope, warnings: Warnings): string {
  const value = evaluate(element.content, scope);
  if (value === null && element.isBlankWhenNull) return "";
  const locale = localeTag(scope.P.get("REPORT_LOCALE"));
  const text = withJavaFaultsAt(element.place, () => formatted(value, element.pattern, locale)) ?? "";
  const plain = element.style.hasMarkup ? withoutMarkup(text) : text;
  if (plain !== text) warnings.add(element.place, "markup is not supported, so the text is printed plain");
  return plain.replace(/\r\n?/g, "\n");
}

function formatted(value: JavaValue, pattern: string | undefined, locale: string): string {
  if (value instanceof JavaNumber && pattern) return formatDecimal(value.value, pattern, symbolsOf(locale));
  if (!isObjectOf(value, "Date")) return toText(value);
  const date = stateOf<Date>(value, "Date");
  return pattern
    ? formatDate(date, pattern, locale)
    : date.toLocaleString(locale, { dateStyle: "short", timeStyle: "short" });
}

function withoutMarkup(text: string): string {
  return text
    .replace(/<br\s*\/?>|<\/(p|li)>/gi, "\n")
    .replace(/<\/?[a-z][^<>]*>/gi, "")
    .replace(/&(\w+);/g, (whole, name: string) => ENTITIES.get(name) ?? whole);
}
