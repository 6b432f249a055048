// The static side of java.time: what an expression can name, to make or read a date or a time.
import { dayOfYear, fieldsOf, ISO_WEEKS, momentAt, weekday, weekOfYear, weekYear } from "./clock.js";
import { DATE_PARTS, stylePattern } from "./date-format.js";
import { enumOf, ENUM } from "./enums.js";
import { tableOf, type JavaClass, type JavaClasses } from "./kinds.js";
import { DEFAULT_LOCALE, localeName } from "./locale.js";
import { DURATION, PERIOD, periodBetween, UNIT_MS, UNITS } from "./temporal-amounts.js";
import {
  ADJUSTER,
  clockMs,
  DAY_OF_WEEK,
  difference,
  FIELD,
  FORMATTER,
  inZone,
  isOnTimeLine,
  javaInstant,
  MONTH,
  parse,
  placed,
  strictLocalMs,
  temporal,
  TEMPORAL,
  TYPES,
  unitsBetween,
  type TemporalType,
} from "./temporals.js";
import { DAY_MS, defaultZone, ZONE_ID, zoneOf } from "./time-zones.js";
import { asString, long, numberIn, type JavaValue } from "./values.js";

function isoFormatter(pattern: string, zone?: string): JavaValue {
  const fraction = (ms: number): string =>
    ms ? `.${"S".repeat(zone || ms % 10 ? 3 : ms % 100 ? 2 : 1)}` : "";
  return FORMATTER.create({
    pattern: (_, ms) => pattern.replace("ss", `ss${fraction(ms)}`),
    locale: DEFAULT_LOCALE,
    zone,
    isIso: true,
  });
}

function styled(date: JavaValue | undefined, time: JavaValue | undefined): JavaValue {
  const [dateStyle, timeStyle] = [date, time].map((style) =>
    style === undefined ? undefined : ENUM.stateOf(style).ordinal,
  );
  return FORMATTER.create({
    pattern: (locale) => stylePattern(locale, dateStyle, timeStyle),
    locale: DEFAULT_LOCALE,
  });
}

function temporalOf(type: TemporalType, args: JavaValue[]): JavaValue {
  const zone = isOnTimeLine(type) ? ZONE_ID.stateOf(args.pop()) : undefined;
  const field = (value: JavaValue): number =>
    ENUM.has(value) ? ENUM.stateOf(value).ordinal + 1 : numberIn(value);
  let localMs: number;
  if (TEMPORAL.has(args[0]))
    localMs = args.reduce((sum: number, part) => sum + TEMPORAL.stateOf(part).localMs, 0);
  else
    localMs =
      type === "LocalTime"
        ? clockMs(args)
        : strictLocalMs(args.slice(0, 3).map(field)) + clockMs(args.slice(3));
  return temporal(type, zone ? placed(localMs, zone) : { localMs });
}

const temporalClass = (type: TemporalType): JavaClass => ({
  now: (zone) => temporal(type, momentAt(Date.now(), zone ? zoneOf(zone) : defaultZone())),
  of: (...args) => temporalOf(type, args),
  from: (other) => temporal(type, TEMPORAL.stateOf(other)),
  ofInstant: (instant, zone) => inZone(type, TEMPORAL.stateOf(instant), zone),
  parse: (text, formatter) =>
    parse(asString(text), formatter ? FORMATTER.stateOf(formatter) : undefined, type),
});

const DATE_TIME = "uuuu-MM-dd'T'HH:mm:ss";

export const TEMPORAL_CLASSES: JavaClasses = {
  ...Object.fromEntries(TYPES.map((type) => [`java.time.${type}`, temporalClass(type)])),
  "java.time.Instant": {
    ...temporalClass("Instant"),
    EPOCH: javaInstant(0),
    ofEpochMilli: (ms) => javaInstant(numberIn(ms)),
    ofEpochSecond: (seconds) => javaInstant(numberIn(seconds) * 1000),
  },
  "java.time.LocalDate": {
    ...temporalClass("LocalDate"),
    ofEpochDay: (day) => temporal("LocalDate", { localMs: numberIn(day) * DAY_MS }),
  },
  "java.time.LocalTime": {
    ...temporalClass("LocalTime"),
    MIDNIGHT: temporalOf("LocalTime", []),
    NOON: temporalOf("LocalTime", [long(12)]),
  },
  "java.time.Month": MONTH,
  "java.time.DayOfWeek": DAY_OF_WEEK,
  "java.time.Duration": {
    ...Object.fromEntries(
      Object.entries(UNIT_MS).map(([unit, unitMs]) => [
        `of${unit}`,
        (amount: JavaValue) => DURATION.create(Math.floor(numberIn(amount) * unitMs)),
      ]),
    ),
    between: (from, to) => DURATION.create(-difference(TEMPORAL.stateOf(from), to)),
  },
  "java.time.Period": {
    between: (from, to) => periodBetween(TEMPORAL.stateOf(from), TEMPORAL.stateOf(to)),
    ofDays: (days) => PERIOD.create({ months: 0, days: numberIn(days) }),
    ofMonths: (months) => PERIOD.create({ months: numberIn(months), days: 0 }),
    ofYears: (years) => PERIOD.create({ months: numberIn(years) * 12, days: 0 }),
  },
  "java.time.temporal.ChronoUnit": enumOf(
    "ChronoUnit",
    UNITS.map((unit) => unit.toUpperCase()),
    (ordinal) => ({
      toString: () => UNITS[ordinal]!,
      between: (from, to) =>
        long(unitsBetween(TEMPORAL.stateOf(from), TEMPORAL.stateOf(to), UNITS[ordinal]!)),
    }),
  ),
  "java.time.temporal.ChronoField": {
    ...tableOf(
      [
        "YEAR",
        "MONTH_OF_YEAR",
        "DAY_OF_MONTH",
        "HOUR_OF_DAY",
        "MINUTE_OF_HOUR",
        "SECOND_OF_MINUTE",
        "MILLI_OF_SECOND",
      ],
      (_, index) => FIELD.create((localMs) => fieldsOf(localMs)[index]!),
    ),
    DAY_OF_WEEK: FIELD.create(weekday),
    DAY_OF_YEAR: FIELD.create(dayOfYear),
  },
  "java.time.temporal.IsoFields": {
    WEEK_OF_WEEK_BASED_YEAR: FIELD.create((localMs) => weekOfYear(localMs, ISO_WEEKS)),
    WEEK_BASED_YEAR: FIELD.create((localMs) => weekYear(localMs, ISO_WEEKS)),
    QUARTER_OF_YEAR: FIELD.create((localMs) => Math.ceil(fieldsOf(localMs)[1] / 3)),
  },
  "java.time.temporal.TemporalAdjusters": {
    firstDayOfMonth: () => ADJUSTER.create((year, month) => [year, month]),
    lastDayOfMonth: () => ADJUSTER.create((year, month) => [year, month + 1, 0]),
    firstDayOfNextMonth: () => ADJUSTER.create((year, month) => [year, month + 1]),
    firstDayOfYear: () => ADJUSTER.create((year) => [year]),
    lastDayOfYear: () => ADJUSTER.create((year) => [year, 12, 31]),
  },
  "java.time.format.FormatStyle": enumOf("FormatStyle", ["FULL", "LONG", "MEDIUM", "SHORT"]),
  "java.time.format.TextStyle": enumOf("TextStyle", [
    "FULL",
    "FULL_STANDALONE",
    "SHORT",
    "SHORT_STANDALONE",
    "NARROW",
    "NARROW_STANDALONE",
  ]),
  "java.time.format.DateTimeFormatter": {
    ofPattern(text, locale) {
      DATE_PARTS.modern(asString(text));
      return FORMATTER.create({ pattern: () => asString(text), locale: localeName(locale) });
    },
    ofLocalizedDate: (style) => styled(style, undefined),
    ofLocalizedTime: (style) => styled(undefined, style),
    ofLocalizedDateTime: (date, time = date) => styled(date, time),
    BASIC_ISO_DATE: FORMATTER.create({ pattern: () => "uuuuMMdd[XX]", locale: DEFAULT_LOCALE }),
    ISO_LOCAL_DATE: isoFormatter("uuuu-MM-dd"),
    ISO_DATE: isoFormatter("uuuu-MM-dd[XXX]"),
    ISO_LOCAL_TIME: isoFormatter("HH:mm:ss"),
    ISO_TIME: isoFormatter("HH:mm:ss[XXX]"),
    ISO_LOCAL_DATE_TIME: isoFormatter(DATE_TIME),
    ISO_OFFSET_DATE_TIME: isoFormatter(`${DATE_TIME}XXX`),
    ISO_DATE_TIME: isoFormatter(`${DATE_TIME}[XXX]['['VV']']`),
    ISO_ZONED_DATE_TIME: isoFormatter(`${DATE_TIME}XXX['['VV']']`),
    ISO_INSTANT: isoFormatter(`${DATE_TIME}X`, "Z"),
  },
};
