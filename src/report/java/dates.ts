// java.util.Date and its java.sql kin, Calendar and SimpleDateFormat.
import { localeData } from "../../java-locales.js";
import {
  dayOfYear,
  daysInMonth,
  fieldsOf,
  localMsOf,
  momentAt,
  plusMonths,
  weekday,
  weekOfMonth,
  weekOfYear,
  weekRuleOf,
} from "./clock.js";
import { DATE_PARTS, formatDate, stylePattern } from "./date-format.js";
import { readDate } from "./date-parsing.js";
import { Kind, tableOf, type JavaClass, type JavaClasses } from "./kinds.js";
import { DEFAULT_LOCALE, LOCALE, localeName } from "./locale.js";
import { epochMsIn, javaInstant, TEMPORAL, temporal } from "./temporals.js";
import {
  checkedTime,
  DAY_MS,
  defaultZone,
  epochMsOf,
  HOUR_MS,
  javaTimeZone,
  MINUTE_MS,
  zoneOf,
} from "./time-zones.js";
import {
  asBoolean,
  asString,
  JavaFault,
  JavaNumber,
  long,
  nonNull,
  numberIn,
  simpleClassName,
  stateOf,
} from "./values.js";
import type { JavaObject, JavaValue } from "./values.js";

const SQL_PATTERNS = { Date: "yyyy-MM-dd", Time: "HH:mm:ss", Timestamp: "yyyy-MM-dd HH:mm:ss.SSS" };
type SqlType = keyof typeof SQL_PATTERNS;

/** Other code reads a date's state as a plain Date. */
class SqlDate extends Date {
  constructor(
    epochMs: number,
    readonly sqlType: SqlType,
  ) {
    super(epochMs);
  }
}

const localMsIn = (date: Date): number => momentAt(date.getTime(), defaultZone()).localMs;
export const epochMsOfDate = (date: JavaValue | undefined): number => stateOf<Date>(date, "Date").getTime();

const DATE: Kind<Date> = new Kind<Date>(["Date", "Comparable", "Serializable"], {
  text: (date) =>
    date instanceof SqlDate
      ? formatDate(date, SQL_PATTERNS[date.sqlType], DEFAULT_LOCALE).replace(/(\.\d+?)0+$/, "$1")
      : formatDate(date, "EEE MMM dd HH:mm:ss zzz yyyy", DEFAULT_LOCALE),
  key: (date) => `Date(${date.getTime()})`,
  compare: (a, b) => Math.sign(a.getTime() - b.getTime()),
  methods: {
    ...tableOf(
      ["getYear", "getMonth", "getDate", "getHours", "getMinutes", "getSeconds"],
      (_, index) => (date: Date) => fieldsOf(localMsIn(date))[index]! - ([1900, 1][index] ?? 0),
    ),
    getDay: (date) => weekday(localMsIn(date)) % 7,
    getTime: (date) => long(date.getTime()),
    before: (date, other) => date.getTime() < epochMsOfDate(other),
    after: (date, other) => date.getTime() > epochMsOfDate(other),
    toInstant: (date) => javaInstant(date.getTime()),
    toLocalDate: (date) => temporal("LocalDate", { localMs: localMsIn(date) }),
    toLocalTime: (date) => temporal("LocalTime", { localMs: localMsIn(date) }),
    toLocalDateTime: (date) => temporal("LocalDateTime", { localMs: localMsIn(date) }),
  },
});

/** A java.util.Date, or a java.sql.Date, Time or Timestamp. */
export function javaDate(epochMs: number, className = "java.util.Date"): JavaObject<Date> {
  const name = simpleClassName(className);
  if (name === "Time" || name === "Timestamp" || className === "java.sql.Date")
    return DATE.create(new SqlDate(checkedTime(epochMs), name as SqlType), name);
  return DATE.create(new Date(checkedTime(epochMs)));
}

const fromLocal = (localMs: number, className?: string): JavaValue =>
  javaDate(epochMsOf(localMs, defaultZone(), "later"), className);

function dateClass(className: string): JavaClass {
  return {
    new(...args) {
      const [first = Date.now(), month = 0, ...rest] = args.map(numberIn);
      return args.length > 1
        ? fromLocal(localMsOf([first + 1900, month + 1, ...rest]), className)
        : javaDate(first, className);
    },
    from: (instant) => javaDate(epochMsIn(TEMPORAL.stateOf(instant)), className),
  };
}

function sqlClass(type: SqlType): JavaClass {
  const pattern = SQL_PATTERNS[type].replace(".SSS", "");
  const valueOf = (value: JavaValue): JavaValue => {
    if (TEMPORAL.has(value)) return fromLocal(TEMPORAL.stateOf(value).localMs, `java.sql.${type}`);
    const fractionMs = Math.floor(Number(`0.${asString(value).split(".")[1] ?? 0}e3`));
    return fromLocal(
      readDate(asString(value), pattern, DEFAULT_LOCALE, "legacy", true).localMs + fractionMs,
      `java.sql.${type}`,
    );
  };
  return { ...dateClass(`java.sql.${type}`), valueOf };
}

interface DateFormat {
  pattern: string;
  readonly locale: string;
  zone: string;
  isLenient: boolean;
}

export function parseDate({ pattern, locale, zone, isLenient }: DateFormat, text: JavaValue): JavaValue {
  const { localMs, offsetMs } = readDate(asString(text), pattern, locale, "legacy", isLenient);
  return javaDate(offsetMs === undefined ? epochMsOf(localMs, zone, "later") : localMs - offsetMs);
}

const DATE_FORMAT = new Kind<DateFormat>(["SimpleDateFormat", "DateFormat", "Format"], {
  methods: {
    format: ({ pattern, locale, zone }, date) =>
      formatDate(
        new Date(date instanceof JavaNumber ? date.value : epochMsOfDate(date)),
        pattern,
        locale,
        zone,
      ),
    parse: parseDate,
    parseObject: parseDate,
    toPattern: ({ pattern }) => pattern,
    getTimeZone: ({ zone }) => javaTimeZone(zone),
    applyPattern: (format, pattern) => void (format.pattern = asString(pattern)),
    setTimeZone: (format, zone) => void (format.zone = zoneOf(zone)),
    setLenient: (format, isLenient) => void (format.isLenient = asBoolean(isLenient)),
  },
});

/** The locale and the zone are Java objects or their names. */
export function simpleDateFormat(pattern: string, locale?: JavaValue, timeZone?: JavaValue): JavaObject {
  DATE_PARTS.legacy(pattern);
  return DATE_FORMAT.create({ pattern, locale: localeName(locale), zone: zoneOf(timeZone), isLenient: true });
}

function inStyle(hasDate: boolean, hasTime: boolean): (...args: JavaValue[]) => JavaValue {
  return (...args) => {
    const locale = args.find((arg) => !(arg instanceof JavaNumber));
    const [first = 2, second = first] = args.filter((arg) => arg instanceof JavaNumber).map(numberIn);
    const name = localeName(locale === undefined ? locale : nonNull(locale));
    return simpleDateFormat(
      stylePattern(name, hasDate ? first : undefined, hasTime ? second : undefined),
      locale,
    );
  };
}

const DATE_FORMAT_CLASS: JavaClass = {
  ...tableOf(["FULL", "LONG", "MEDIUM", "SHORT"], (_, style) => style),
  DEFAULT: 2,
  getDateInstance: inStyle(true, false),
  getTimeInstance: inStyle(false, true),
  getDateTimeInstance: inStyle(true, true),
  getInstance: () => simpleDateFormat(stylePattern(DEFAULT_LOCALE, 3, 3)),
};

interface Calendar {
  epochMs: number;
  zone: string;
  readonly locale: string;
}

const CALENDAR_FIELDS = [
  "ERA",
  "YEAR",
  "MONTH",
  "WEEK_OF_YEAR",
  "WEEK_OF_MONTH",
  "DAY_OF_MONTH",
  "DAY_OF_YEAR",
  "DAY_OF_WEEK",
  "DAY_OF_WEEK_IN_MONTH",
  "AM_PM",
  "HOUR",
  "HOUR_OF_DAY",
  "MINUTE",
  "SECOND",
  "MILLISECOND",
] as const;
const FIELD_MS = [
  0,
  0,
  0,
  7 * DAY_MS,
  7 * DAY_MS,
  DAY_MS,
  DAY_MS,
  DAY_MS,
  7 * DAY_MS,
  12 * HOUR_MS,
  HOUR_MS,
  HOUR_MS,
  MINUTE_MS,
  1000,
  1,
];

function calendarField({ epochMs, zone, locale }: Calendar, field: JavaValue): number {
  const { localMs } = momentAt(epochMs, zone);
  const [year, month, day, hour, ...rest] = fieldsOf(localMs);
  const rule = weekRuleOf(locale);
  const values = [
    Number(year > 0),
    year,
    month - 1,
    weekOfYear(localMs, rule),
    weekOfMonth(localMs, rule),
    day,
    dayOfYear(localMs),
    (weekday(localMs) % 7) + 1,
    Math.ceil(day / 7),
    Number(hour >= 12),
    hour % 12,
    hour,
    ...rest,
  ];
  const value = values[numberIn(field)];
  if (value === undefined) throw new JavaFault(`the calendar field ${numberIn(field)} is not supported`);
  return value;
}

function addToCalendar(calendar: Calendar, field: JavaValue, amount: number): void {
  const name = CALENDAR_FIELDS[numberIn(field)];
  const unitMs = FIELD_MS[numberIn(field)] ?? 0;
  const { localMs } = momentAt(calendar.epochMs, calendar.zone);
  if (unitMs && unitMs < DAY_MS) calendar.epochMs += amount * unitMs;
  else
    calendar.epochMs = epochMsOf(
      unitMs ? localMs + amount * unitMs : plusMonths(localMs, amount * (name === "YEAR" ? 12 : 1)),
      calendar.zone,
      "later",
    );
}

export const CALENDAR = new Kind<Calendar>(["GregorianCalendar", "Calendar", "Comparable"], {
  key: ({ epochMs, zone }) => `Calendar(${epochMs},${zone})`,
  compare: (a, b) => Math.sign(a.epochMs - b.epochMs),
  methods: {
    get: calendarField,
    add: (calendar, field, amount) => addToCalendar(calendar, field, numberIn(amount)),
    set: (calendar, field, value) =>
      addToCalendar(calendar, field, numberIn(value) - calendarField(calendar, field)),
    setTime: (calendar, date) => void (calendar.epochMs = epochMsOfDate(date)),
    getTime: ({ epochMs }) => javaDate(epochMs),
    getTimeInMillis: ({ epochMs }) => long(epochMs),
    getTimeZone: ({ zone }) => javaTimeZone(zone),
    toInstant: ({ epochMs }) => javaInstant(epochMs),
    toZonedDateTime: ({ epochMs, zone }) => temporal("ZonedDateTime", momentAt(epochMs, zone)),
    getActualMaximum({ epochMs, zone }, field) {
      const [year, month] = fieldsOf(momentAt(epochMs, zone).localMs);
      const name = CALENDAR_FIELDS[numberIn(field)];
      if (name !== "DAY_OF_MONTH" && name !== "DAY_OF_YEAR")
        throw new JavaFault("getActualMaximum supports only the days of a month or a year");
      return name === "DAY_OF_MONTH" ? daysInMonth(year, month) : 337 + daysInMonth(year, 2);
    },
  },
});

function newCalendar(...args: JavaValue[]): JavaValue {
  if (args[0] instanceof JavaNumber) {
    const localMs = localMsOf(args.map((field, index) => numberIn(field) + Number(index === 1)));
    return CALENDAR.create({
      epochMs: epochMsOf(localMs, defaultZone(), "later"),
      zone: defaultZone(),
      locale: DEFAULT_LOCALE,
    });
  }
  return CALENDAR.create({
    epochMs: Date.now(),
    zone: zoneOf(args.find((arg) => !LOCALE.has(arg))),
    locale: localeName(args.find((arg) => LOCALE.has(arg))),
  });
}

const CALENDAR_CLASS: JavaClass = {
  ...tableOf(CALENDAR_FIELDS, (_, field) => field),
  ...tableOf(
    "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER".split(" "),
    (_, month) => month,
  ),
  ...tableOf("SUNDAY MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY".split(" "), (_, day) => day + 1),
  DATE: 5,
  AM: 0,
  PM: 1,
  getInstance: newCalendar,
};

const months = (key: string) => (locale: string) => [...localeData(locale)(key), ""];
const weekdays = (key: string) => (locale: string) => [
  "",
  ...localeData(locale)(key).slice(6),
  ...localeData(locale)(key).slice(0, 6),
];
const DATE_SYMBOLS = new Kind<string>(["DateFormatSymbols"], {
  methods: {
    getMonths: months("M4"),
    getShortMonths: months("M3"),
    getWeekdays: weekdays("E4"),
    getShortWeekdays: weekdays("E3"),
  },
});

export const DATE_CLASSES: JavaClasses = {
  "java.util.Date": dateClass("java.util.Date"),
  "java.sql.Date": sqlClass("Date"),
  "java.sql.Time": sqlClass("Time"),
  "java.sql.Timestamp": sqlClass("Timestamp"),
  "java.util.Calendar": CALENDAR_CLASS,
  "java.util.GregorianCalendar": { ...CALENDAR_CLASS, new: newCalendar },
  "java.text.DateFormat": DATE_FORMAT_CLASS,
  "java.text.SimpleDateFormat": {
    ...DATE_FORMAT_CLASS,
    new: (pattern = stylePattern(DEFAULT_LOCALE, 3, 3), locale = DEFAULT_LOCALE) =>
      simpleDateFormat(
        asString(pattern),
        DATE_SYMBOLS.has(locale) ? DATE_SYMBOLS.stateOf(locale) : nonNull(locale),
      ),
  },
  "java.text.DateFormatSymbols": tableOf(
    ["new", "getInstance"],
    () => (locale?: JavaValue) => DATE_SYMBOLS.create(localeName(locale)),
  ),
};
