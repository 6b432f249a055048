// What expressions call by a bare name: str, msg, and JasperReports' function library.
import { formatDecimal, symbolsOf } from "../../java-format.js";
import {
  daysInMonth,
  fieldsOf,
  ISO_WEEKS,
  localMsOf,
  momentAt,
  plusMonths,
  startOfDay,
  weekday,
  weekOfYear,
} from "./clock.js";
import { varargs } from "./collections.js";
import { formatDate, stylePattern } from "./date-format.js";
import { epochMsOfDate, javaDate, parseDate } from "./dates.js";
import { tableOf, type StaticMethod } from "./kinds.js";
import { localeName } from "./locale.js";
import { formattable } from "./number-format.js";
import { NUMBER_CLASSES } from "./numbers.js";
import { resourceText } from "./resource-bundle.js";
import { repeated, replaced, STRING_METHODS, trimmed } from "./strings.js";
import { unitsBetween } from "./temporals.js";
import { formatMessage } from "./text-formats.js";
import { DAY_MS, epochMsOf, zoneOf } from "./time-zones.js";
import {
  areEqual,
  asBoolean,
  asIndex,
  asNumber,
  asString,
  double,
  int,
  JavaNumber,
  joinTexts,
  long,
  numberIn,
  toText,
} from "./values.js";
import type { JavaValue, Result } from "./values.js";

type Parameters = ReadonlyMap<string, JavaValue>;
export type ReportFunction = (parameters: Parameters, ...args: JavaValue[]) => Result;

const localeIn = (parameters: Parameters): string => localeName(parameters.get("REPORT_LOCALE"));
const zoneIn = (parameters: Parameters): string => zoneOf(parameters.get("REPORT_TIME_ZONE"));

/** Most of the library answers null to a null argument. */
const unlessNull =
  (calculate: ReportFunction): ReportFunction =>
  (parameters, ...args) =>
    args.includes(null) ? null : calculate(parameters, ...args);
const plain = (calculate: StaticMethod): ReportFunction => unlessNull((_, ...args) => calculate(...args));
const onText = (calculate: (text: string, ...args: JavaValue[]) => Result): ReportFunction =>
  plain((text, ...args) => calculate(asString(text), ...args));
const staticMethod = (className: string, name: string): StaticMethod =>
  NUMBER_CLASSES[`java.lang.${className}`]![name] as StaticMethod;
const substring = (text: string, start: number, end: number): string =>
  STRING_METHODS.substring!(text, int(start), int(end)) as string;

const TEXT_FUNCTIONS: Record<string, ReportFunction> = {
  CONCATENATE: (_, ...parts) => (parts.length > 0 ? joinTexts(varargs(parts), "", toText) : null),
  BASE: plain((number, radix, length = int(0)) =>
    numberIn(number).toString(numberIn(radix)).padStart(asIndex(length, 1000), "0"),
  ),
  CHAR: plain((code) =>
    numberIn(code) >= 1 && numberIn(code) <= 255 ? String.fromCharCode(numberIn(code)) : null,
  ),
  CLEAN: onText((text) => text.replace(/[^ -~\x80-\uffff]/g, "")),
  CODE: onText((text) => text.charCodeAt(asIndex(int(0), text.length - 1))),
  EXACT: (_, a, b) => areEqual(a, b),
  DOUBLE_VALUE: plain(staticMethod("Double", "parseDouble")),
  FLOAT_VALUE: plain(staticMethod("Float", "parseFloat")),
  INTEGER_VALUE: plain(staticMethod("Integer", "parseInt")),
  LONG_VALUE: plain(staticMethod("Long", "parseLong")),
  FIND: onText((text, wanted, from = int(0)) => text.indexOf(asString(wanted), numberIn(from))),
  SEARCH: onText((wanted, text, from = int(0)) =>
    asString(text)
      .toLowerCase()
      .indexOf(wanted.toLowerCase(), numberIn(from) - 1),
  ),
  FIXED: unlessNull((parameters, number, decimals, omitsGroups = false) =>
    formatDecimal(
      formattable(asNumber(number)),
      `${omitsGroups ? "" : "#,##"}0.${repeated("0", decimals)}`,
      symbolsOf(localeIn(parameters)),
    ),
  ),
  TEXT: unlessNull((parameters, number, pattern) =>
    formatDecimal(formattable(asNumber(number)), asString(pattern), symbolsOf(localeIn(parameters))),
  ),
  LEFT: onText((text, count = int(1)) => text.slice(0, Math.max(0, numberIn(count)))),
  RIGHT: onText((text, count = int(1)) => text.slice(Math.max(0, text.length - numberIn(count)))),
  // With no count, JasperReports drops as many characters from the end as from the start.
  MID: onText((text, start, count = int(text.length - 2 * (numberIn(start) - 1))) =>
    substring(text, numberIn(start) - 1, Math.min(text.length, numberIn(start) - 1 + numberIn(count))),
  ),
  LEN: onText((text) => text.length),
  LOWER: onText((text) => text.toLowerCase()),
  UPPER: onText((text) => text.toUpperCase()),
  PROPER: onText((text) => text.toLowerCase().replace(/(?<!\S)\S/gu, (letter) => letter.toUpperCase())),
  TRIM: onText((text) => trimmed(text, "both")),
  LTRIM: onText((text) => trimmed(text, "start")),
  RTRIM: onText((text) => trimmed(text, "end")),
  REPLACE: onText(
    (text, start, count, by) =>
      substring(text, 0, numberIn(start) - 1) +
      asString(by) +
      substring(text, numberIn(start) - 1 + numberIn(count), text.length),
  ),
  REPT: onText(repeated),
  SUBSTITUTE: onText((text, old, by, occurrence?: JavaValue) => {
    let count = 0;
    if (occurrence === undefined) return replaced(text, asString(old), asString(by));
    return text.replaceAll(asString(old), (found) =>
      ++count === numberIn(occurrence) ? asString(by) : found,
    );
  }),
  T: (_, value) => (typeof value === "string" ? value : ""),
};

const total = (start: number, combine: (a: number, b: number) => number): ReportFunction =>
  plain((...numbers) => double(numbers.map(numberIn).reduce(combine, start)));
const onDouble = (calculate: (value: number) => number): ReportFunction =>
  plain((number) => double(calculate(numberIn(number))));
/** Numbers of one type keep it. */
const extreme = (pick: typeof Math.min): ReportFunction =>
  plain((...numbers) => {
    const [type = "double", ...others] = new Set(numbers.map((number) => asNumber(number).type));
    return new JavaNumber(others.length > 0 ? "double" : type, pick(...numbers.map(numberIn)));
  });
const MOST_FACTORIAL = 20;

const LOGIC_AND_MATHS: Record<string, ReportFunction> = {
  TRUE: () => true,
  FALSE: () => false,
  AND: (_, ...tests) => (tests.length > 0 ? tests.every(asBoolean) : null),
  OR: (_, ...tests) => (tests.length > 0 ? tests.some(asBoolean) : null),
  NOT: plain((test) => !asBoolean(test)),
  IF: (_, test, then, otherwise) => (test === null ? null : asBoolean(test) ? then : otherwise),
  EQUALS: (_, a, b) => areEqual(a, b),
  ABS: plain((number) =>
    asNumber(number).type.startsWith("Big")
      ? double(Math.abs(numberIn(number)))
      : staticMethod("Math", "abs")(number),
  ),
  FACT: plain((number) =>
    long(
      Array.from({ length: asIndex(number, MOST_FACTORIAL) }, (_, index) => BigInt(index + 1)).reduce(
        (a, b) => a * b,
        1n,
      ),
    ),
  ),
  ISEVEN: plain((number) => Math.trunc(numberIn(number)) % 2 === 0),
  ISODD: plain((number) => Math.trunc(numberIn(number)) % 2 !== 0),
  SUM: total(0, (a, b) => a + b),
  PRODUCT: total(1, (a, b) => a * b),
  MIN: extreme(Math.min),
  MAX: extreme(Math.max),
  SIGN: plain((number) => Math.sign(numberIn(number))),
  SQRT: onDouble(Math.sqrt),
  SQRTPI: onDouble((value) => Math.sqrt(value * Math.PI)),
  FLOOR: onDouble(Math.floor),
  CEIL: onDouble(Math.ceil),
  RAND: () => double(Math.random()),
  RANDBETWEEN: plain(
    (least, most) => numberIn(least) + Math.floor(Math.random() * (numberIn(most) - numberIn(least) + 1)),
  ),
};

const LONG_STYLE = 1;
const MOST_WORKDAYS = 100_000;

/** What the report's clock shows at a date, a count of milliseconds, or a text in the locale's short form. */
function clockAt(parameters: Parameters, value: JavaValue): number {
  const [locale, zone] = [localeIn(parameters), zoneIn(parameters)];
  const date =
    typeof value === "string"
      ? parseDate({ pattern: stylePattern(locale, 3, 3), locale, zone, isLenient: true }, value)
      : value;
  return momentAt(date instanceof JavaNumber ? date.value : epochMsOfDate(date), zone).localMs;
}

const dateAt = (parameters: Parameters, localMs: number): JavaValue =>
  javaDate(epochMsOf(localMs, zoneIn(parameters), "earlier"));
const onClock = (calculate: (localMs: number, ...args: JavaValue[]) => Result): ReportFunction =>
  unlessNull((parameters, date, ...args) => calculate(clockAt(parameters, date), ...args));
const isWorkday = (localMs: number): boolean => weekday(localMs) <= 5;
const dayOf = (parameters: Parameters, ...fields: JavaValue[]): JavaValue =>
  dateAt(parameters, localMsOf(fields.map(numberIn)));

const DATE_FUNCTIONS: Record<string, ReportFunction> = {
  ...tableOf(["TODAY", "NOW"], () => () => javaDate(Date.now())),
  ...tableOf(["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"], (_, index) =>
    onClock((localMs) => fieldsOf(localMs)[index]),
  ),
  ...Object.fromEntries(
    (["Days", "Weeks", "Months", "Years"] as const).map((unit) => [
      unit.toUpperCase(),
      unlessNull((parameters, from, to) =>
        unitsBetween(
          { localMs: startOfDay(clockAt(parameters, from)) },
          { localMs: startOfDay(clockAt(parameters, to)) },
          unit,
        ),
      ),
    ]),
  ),
  WEEKDAY: onClock((localMs, startsOnSunday) =>
    startsOnSunday ? (weekday(localMs) % 7) + 1 : weekday(localMs),
  ),
  WEEKNUM: onClock((localMs) => weekOfYear(localMs, ISO_WEEKS)),
  WEEKSINYEAR: onClock((localMs) => weekOfYear(localMsOf([fieldsOf(localMs)[0], 12, 28]), ISO_WEEKS)),
  DAYSINMONTH: onClock((localMs) => daysInMonth(fieldsOf(localMs)[0], fieldsOf(localMs)[1])),
  DAYSINYEAR: onClock((localMs) => 337 + daysInMonth(fieldsOf(localMs)[0], 2)),
  ISLEAPYEAR: onClock((localMs) => daysInMonth(fieldsOf(localMs)[0], 2) === 29),
  DATE: unlessNull(dayOf),
  DATEVALUE: unlessNull((parameters, date) =>
    long(epochMsOfDate(dateAt(parameters, clockAt(parameters, date)))),
  ),
  DATEFORMAT: unlessNull((parameters, date, pattern) =>
    formatDate(new Date(epochMsOfDate(date)), asString(pattern), localeIn(parameters), zoneIn(parameters)),
  ),
  TIME(parameters, hour, minute, second, pattern = null) {
    if ([hour, minute, second].includes(null)) return null;
    const locale = localeIn(parameters);
    const time = new Date(localMsOf([1970, 1, 1, ...[hour, minute, second].map(numberIn)]));
    return formatDate(
      time,
      pattern === null ? stylePattern(locale, undefined, LONG_STYLE) : asString(pattern),
      locale,
      "UTC",
    );
  },
  EDATE: unlessNull((parameters, date, months) =>
    dateAt(parameters, plusMonths(clockAt(parameters, date), numberIn(months))),
  ),
  WORKDAY: unlessNull((parameters, date, days) => {
    let localMs = clockAt(parameters, date);
    for (
      let left = asIndex(int(Math.abs(numberIn(days))), MOST_WORKDAYS);
      left > 0;
      left -= Number(isWorkday(localMs))
    )
      localMs += Math.sign(numberIn(days)) * DAY_MS;
    return dateAt(parameters, localMs);
  }),
  NETWORKDAYS: unlessNull((parameters, from, to) => {
    const [first = 0, last = 0] = [from, to]
      .map((date) => startOfDay(clockAt(parameters, date)))
      .sort((a, b) => a - b);
    const weeks = Math.floor((last - first) / (7 * DAY_MS));
    let count = 5 * weeks;
    for (let day = first + 7 * weeks * DAY_MS; day < last; day += DAY_MS) count += Number(isWorkday(day));
    return count;
  }),
};

export const FUNCTIONS: Readonly<Record<string, ReportFunction>> = {
  str: resourceText,
  msg: (parameters, pattern, ...args) =>
    formatMessage(asString(pattern), varargs(args), localeIn(parameters), zoneIn(parameters)),
  ...TEXT_FUNCTIONS,
  ...LOGIC_AND_MATHS,
  ...DATE_FUNCTIONS,
};
