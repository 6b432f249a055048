// String.format and MessageFormat, for the values of expressions.
import { formatNumber, numberPattern, symbolsOf } from "../../java-decimal-format.js";
import { printf, type FormatArgument } from "../../java-format.js";
import { quote } from "../../quoting.js";
import { fieldsOf, momentAt, type Moment } from "./clock.js";
import { varargs } from "./collections.js";
import { stylePattern, writeDate } from "./date-format.js";
import { CALENDAR, epochMsOfDate } from "./dates.js";
import { Kind, ownEntry, type JavaClasses } from "./kinds.js";
import { DEFAULT_LOCALE, localeName } from "./locale.js";
import { formattable, stylePatternOf } from "./number-format.js";
import { hashCode } from "./ordering.js";
import { epochMsIn, TEMPORAL } from "./temporals.js";
import { defaultZone } from "./time-zones.js";
import {
  asIndex,
  asNumber,
  asString,
  checkTextLength,
  isObjectOf,
  JavaFault,
  JavaNumber,
  numberIn,
  toText,
  type JavaValue,
} from "./values.js";

/** The letters after %t, as date patterns. */
const TIME_PATTERNS: Readonly<Record<string, string>> = {
  H: "HH",
  I: "hh",
  k: "H",
  l: "h",
  M: "mm",
  S: "ss",
  L: "SSS",
  N: "SSSSSSSSS",
  p: "a",
  z: "Z",
  Z: "z",
  B: "MMMM",
  b: "MMM",
  h: "MMM",
  A: "EEEE",
  a: "EEE",
  Y: "yyyy",
  y: "yy",
  j: "DDD",
  m: "MM",
  d: "dd",
  e: "d",
  R: "HH:mm",
  T: "HH:mm:ss",
  r: "hh:mm:ss a",
  D: "MM/dd/yy",
  F: "yyyy-MM-dd",
  c: "EEE MMM dd HH:mm:ss z yyyy",
};

function momentOf(value: JavaValue, zone: string): Moment {
  if (TEMPORAL.has(value)) return TEMPORAL.stateOf(value);
  if (CALENDAR.has(value)) return momentAt(CALENDAR.stateOf(value).epochMs, CALENDAR.stateOf(value).zone);
  return momentAt(value instanceof JavaNumber ? value.value : epochMsOfDate(value), zone);
}

function timeText(moment: Moment, letter: string, locale: string): string {
  if (letter === "s" || letter === "Q")
    return String(Math.floor(epochMsIn(moment) / (letter === "s" ? 1000 : 1)));
  if (letter === "C") return String(Math.floor(fieldsOf(moment.localMs)[0] / 100));
  const pattern = ownEntry(TIME_PATTERNS, letter);
  if (!pattern) throw new JavaFault(`the format ${quote(`%t${letter}`)} is not supported`);
  const text = writeDate(pattern, { moment, locale, dialect: "modern" });
  return letter === "p" ? text.toLowerCase() : text;
}

class Argument implements FormatArgument {
  constructor(
    readonly value: JavaValue,
    readonly locale: string,
  ) {}

  get text(): string {
    return toText(this.value);
  }

  asNumber(): JavaNumber | null {
    return this.value === null ? null : asNumber(this.value);
  }

  convert(conversion: string): string {
    const { value } = this;
    if (conversion === "b") return String(value !== null && value !== false);
    if (value === null) return "null";
    if (conversion === "c") return String.fromCodePoint(asIndex(value, 0x10ffff));
    return conversion === "h"
      ? (hashCode(value) >>> 0).toString(16)
      : timeText(momentOf(value, defaultZone()), conversion.slice(1), this.locale);
  }
}

export function formatString(format: string, args: readonly JavaValue[], locale: string): string {
  return printf(
    format,
    args.map((value) => new Argument(value, locale)),
    locale,
  );
}

const DATE_STYLES = ["full", "long", "medium", "short"];
const NUMBER_STYLES = ["number", "integer", "percent", "currency"] as const;

export function formatMessage(
  pattern: string,
  args: readonly JavaValue[],
  locale: string,
  zone = defaultZone(),
): string {
  let text = "";
  let element = "";
  let depth = 0;
  let isQuoted = false;
  for (const [part] of pattern.matchAll(/''|['{}]|[^'{}]+/g)) {
    if (part === "'") isQuoted = !isQuoted;
    if (!isQuoted && part === "{") depth++;
    if (depth === 0) text += part === "''" ? "'" : part === "'" ? "" : part;
    else element += part;
    if (!isQuoted && part === "}" && depth > 0 && --depth === 0) {
      text += elementText(element.slice(1, -1), args, locale, zone);
      checkTextLength(text.length);
      element = "";
    }
  }
  if (depth > 0) throw new JavaFault(`the message ${quote(pattern)} has a { that is not closed`);
  return text;
}

function elementText(element: string, args: readonly JavaValue[], locale: string, zone: string): string {
  const [, index, givenType = "", style = ""] = /^(\d+)(?:,([^,]*)(?:,(.*))?)?$/s.exec(element) ?? [];
  const value = args[Number(index)];
  const type = givenType.trim().toLowerCase();
  if (!index || !["", "number", "date", "time", "choice"].includes(type))
    throw new JavaFault(`${quote(`{${element}}`)} is no part of a message`);
  if (value === undefined || value === null) return value === null ? "null" : `{${index}}`;
  const styleName = style.trim().toLowerCase();

  if (type === "choice") {
    const chosen = choose(style, numberIn(value));
    return chosen.includes("{") ? formatMessage(chosen, args, locale, zone) : chosen;
  }
  if (type === "number" || (!type && value instanceof JavaNumber && value.type !== "char")) {
    const named = NUMBER_STYLES.find((name) => name === (styleName || "number"));
    return formatNumber(
      formattable(asNumber(value)),
      named ? stylePatternOf(named, locale) : numberPattern(style),
      symbolsOf(locale),
    );
  }
  if (!type && !isObjectOf(value, "Date")) return toText(value);
  const level = type ? DATE_STYLES.indexOf(styleName || "medium") : DATE_STYLES.indexOf("short");
  const datePattern =
    level < 0
      ? style
      : stylePattern(locale, type === "time" ? undefined : level, type === "date" ? undefined : level);
  return writeDate(datePattern, { moment: momentOf(value, zone), locale, dialect: "legacy" });
}

/** From choices such as `0#none|1#one|1<many`. */
function choose(choices: string, value: number): string {
  let chosen: string | undefined;
  for (const choice of choices.match(/(?:'[^']*'|[^|])+/g) ?? []) {
    const [, limitText = "", relation, text = ""] = /^([^#<≤]*)([#<≤])(.*)$/s.exec(choice) ?? [];
    const limit = Number(limitText.replace("∞", "Infinity"));
    if (!relation || Number.isNaN(limit)) throw new JavaFault(`${quote(choice)} is no choice of a message`);
    if (chosen === undefined || (relation === "<" ? value > limit : value >= limit)) chosen = text;
  }
  return (chosen ?? "").replace(/''?/g, (quotes) => quotes.slice(1));
}

const MESSAGE_FORMAT = new Kind<{ readonly pattern: string; readonly locale: string }>(
  ["MessageFormat", "Format"],
  {
    methods: { format: ({ pattern, locale }, values) => formatMessage(pattern, varargs([values]), locale) },
  },
);

export const MESSAGE_CLASSES: JavaClasses = {
  "java.text.MessageFormat": {
    new: (pattern, locale) =>
      MESSAGE_FORMAT.create({ pattern: asString(pattern), locale: localeName(locale) }),
    format: (pattern, ...args) => formatMessage(asString(pattern), varargs(args), DEFAULT_LOCALE),
  },
};
