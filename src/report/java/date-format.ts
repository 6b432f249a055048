// Writes dates by the patterns of SimpleDateFormat and of DateTimeFormatter.
import { inLocalDigits, symbolsOf } from "../../java-decimal-format.js";
import { unquoted } from "../../java-format.js";
import { localeData } from "../../java-locales.js";
import { memoised } from "../../memo.js";
import { quote } from "../../quoting.js";
import {
  dayOfYear,
  fieldsOf,
  floorMod,
  momentAt,
  weekday,
  weekOfMonth,
  weekOfYear,
  weekRuleOf,
  weekYear,
  type Fields,
  type Moment,
} from "./clock.js";
import { DAY_MS, defaultZone, isSummerTime, offsetText, zoneName } from "./time-zones.js";
import { JavaFault } from "./values.js";

/** SimpleDateFormat's, or DateTimeFormatter's. */
export type Dialect = "legacy" | "modern";

export interface DateField {
  readonly letter: string;
  readonly count: number;
}
/** Literal text, a field, or an optional section. */
export type DatePart = string | DateField | DatePart[];

const LETTERS = { legacy: "GyYMLwWDdFEuaHkKhmsSzZX", modern: "GuyYDMLdQqwWEecFahKkHmsSAnNVzOXxZ" };
const PATTERN_PART = /([a-zA-Z])\1*|''|'(?:[^']|'')*'|./gs;
const LONGEST_PATTERN = 1000;

function readPattern(pattern: string, dialect: Dialect): DatePart[] {
  if (pattern.length > LONGEST_PATTERN)
    throw new JavaFault(`a date pattern may have ${LONGEST_PATTERN} characters at most`);
  const open: DatePart[][] = [[]];
  for (const [part, letter] of pattern.matchAll(PATTERN_PART)) {
    const parts = open.at(-1)!;
    if (part === "'" || (letter && !LETTERS[dialect].includes(letter)))
      throw new JavaFault(`${quote(part)} in the date pattern ${quote(pattern)} is not supported`);
    if (dialect === "modern" && part === "[") parts.push((open[open.length] = []));
    else if (dialect === "modern" && part === "]" && open.length > 1) open.pop();
    else
      parts.push(
        letter
          ? { letter, count: part.length }
          : part === "''" || !part.startsWith("'")
            ? unquoted(part)
            : part.slice(1, -1).replaceAll("''", "'"),
      );
  }
  return open[0]!;
}

export const DATE_PARTS = {
  legacy: memoised((pattern) => readPattern(pattern, "legacy")),
  modern: memoised((pattern) => readPattern(pattern, "modern")),
};

/** Styles count from 0 for FULL to 3 for SHORT. */
export function stylePattern(
  locale: string,
  dateStyle: number | undefined,
  timeStyle: number | undefined,
): string {
  const pick = (key: string, style: number): string => {
    const pattern = localeData(locale)(key)[style];
    if (pattern === undefined) throw new JavaFault(`${style} is no date style`);
    return pattern;
  };
  if (dateStyle === undefined) return pick("times", timeStyle ?? 2);
  if (timeStyle === undefined) return pick("dates", dateStyle);
  return pick("dateTimes", Math.max(dateStyle, timeStyle))
    .replace("{1}", pick("dates", dateStyle))
    .replace("{0}", pick("times", timeStyle));
}

export interface Writing {
  readonly moment: Moment;
  readonly locale: string;
  readonly dialect: Dialect;
  /** Matches the letters that the value has nothing to show for. */
  readonly lacks?: RegExp | undefined;
}

export function writeDate(pattern: string, writing: Writing): string {
  const parts = DATE_PARTS[writing.dialect](pattern);
  const fields = fieldsOf(writing.moment.localMs);
  const isField = (part: DatePart): part is DateField => typeof part !== "string" && !Array.isArray(part);
  // SimpleDateFormat gives a month with no other field the form that it has on its own.
  const isAlone = writing.dialect === "legacy" && parts.filter(isField).length === 1;
  const isLacking = (part: DatePart): boolean => isField(part) && writing.lacks?.test(part.letter) === true;
  const write = (part: DatePart): string => {
    if (typeof part === "string") return part;
    if (Array.isArray(part)) return part.some(isLacking) ? "" : part.map(write).join("");
    if (isLacking(part))
      throw new JavaFault(
        `the value has nothing to show for ${part.letter} in the date pattern ${quote(pattern)}`,
      );
    const value = fieldValue(
      isAlone && part.letter === "M" ? { ...part, letter: "L" } : part,
      fields,
      writing,
    );
    if (typeof value === "string") return value;
    const digits = (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(part.count, "0");
    return writing.dialect === "legacy" ? inLocalDigits(digits, symbolsOf(writing.locale)) : digits;
  };
  return parts.map(write).join("");
}

function fieldValue(
  field: DateField,
  [year, month, day, hour, minute, second, ms]: Fields,
  writing: Writing,
): string | number {
  const { letter, count } = field;
  const {
    locale,
    moment: { localMs },
  } = writing;
  const isLegacy = writing.dialect === "legacy";
  const named = (key: string, index: number): string =>
    localeData(locale)(key + Math.max(3, Math.min(count, isLegacy ? 4 : 5)))[index]!;
  const yearDigits = (value: number): number => (count === 2 ? floorMod(value, 100) : value);
  switch (letter) {
    case "G":
      return isLegacy ? localeData(locale)("eras")[Number(year > 0)]! : named("G", Number(year > 0));
    case "y":
      return yearDigits(year > 0 ? year : 1 - year);
    case "Y":
      return yearDigits(weekYear(localMs, weekRuleOf(locale)));
    case "u":
      return isLegacy ? weekday(localMs) : yearDigits(year);
    case "Q":
    case "q":
      return count < 3 ? Math.ceil(month / 3) : named("Q", Math.ceil(month / 3) - 1);
    case "M":
    case "L":
      return count < 3 ? month : named(letter, month - 1);
    case "w":
      return weekOfYear(localMs, weekRuleOf(locale));
    case "W":
      return weekOfMonth(localMs, weekRuleOf(locale));
    case "D":
      return dayOfYear(localMs);
    case "d":
      return day;
    case "F":
      return isLegacy ? Math.ceil(day / 7) : ((day - 1) % 7) + 1;
    case "E":
    case "e":
    case "c":
      return letter !== "E" && count < 3
        ? floorMod(weekday(localMs) - weekRuleOf(locale)[0], 7) + 1
        : named("E", weekday(localMs) - 1);
    case "a":
      return localeData(locale)("halfDays")[Number(hour >= 12)]!;
    case "H":
      return hour;
    case "k":
      return hour || 24;
    case "K":
      return hour % 12;
    case "h":
      return hour % 12 || 12;
    case "m":
      return minute;
    case "s":
      return second;
    case "S":
      return isLegacy ? ms : String(ms).padStart(3, "0").padEnd(count, "0").slice(0, count);
    case "n":
      return ms * 1e6;
    case "A":
    case "N":
      return floorMod(localMs, DAY_MS) * (letter === "A" ? 1 : 1e6);
    default:
      return zoneText(field, writing);
  }
}

function zoneText(
  { letter, count }: DateField,
  { moment: { localMs, zone = "Z", offsetMs = 0 }, locale, dialect }: Writing,
): string {
  if (letter === "V") return zone;
  if (letter === "z") return zoneName(zone, isSummerTime(zone, localMs - offsetMs), count >= 4, locale);
  if (letter === "Z" && (dialect === "legacy" || count < 4)) return offsetText(offsetMs, "");
  if (letter === "O" || (letter === "Z" && count === 4)) {
    const offset = offsetMs ? offsetText(offsetMs) : "";
    return `${localeData(locale)("gmt")[0]}${count === 4 ? offset : offset.replace(/(?<=[-+])0|:00$/g, "")}`;
  }
  if (!offsetMs && letter !== "x") return "Z";
  const text = offsetText(offsetMs, count === 3 || count === 5 ? ":" : "");
  return count === 1 && (dialect === "legacy" || text.endsWith("00")) ? text.slice(0, 3) : text;
}

/** As SimpleDateFormat does. */
export function formatDate(date: Date, pattern: string, locale: string, zone = defaultZone()): string {
  return writeDate(pattern, { moment: momentAt(date.getTime(), zone), locale, dialect: "legacy" });
}
