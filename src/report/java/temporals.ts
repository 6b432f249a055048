// The dates and times of java.time, to the millisecond.
import { localeData } from "../../java-locales.js";
import { quote } from "../../quoting.js";
import {
  dayOfYear,
  daysInMonth,
  fieldsOf,
  floorMod,
  localMsOf,
  momentAt,
  monthsBetween,
  plusMonths,
  startOfDay,
  weekday,
  type Moment,
} from "./clock.js";
import { writeDate } from "./date-format.js";
import { readDate, type ReadDate } from "./date-parsing.js";
import { enumOf, ENUM } from "./enums.js";
import { Kind, tableOf, type JavaClass } from "./kinds.js";
import { javaLocale, localeName } from "./locale.js";
import {
  DURATION,
  isMonthly,
  PERIOD,
  periodBetween,
  UNIT_MONTHS,
  UNIT_MS,
  unitOf,
  UNITS,
  type Unit,
} from "./temporal-amounts.js";
import {
  checkedTime,
  DAY_MS,
  epochMsOf,
  javaZoneId,
  offsetId,
  offsetMsAt,
  ZONE_ID,
  zoneOf,
} from "./time-zones.js";
import {
  asString,
  JavaFault,
  JavaNumber,
  long,
  nonNull,
  numberIn,
  toText,
  type JavaValue,
  type Methods,
} from "./values.js";

export const TYPES = [
  "Instant",
  "LocalDate",
  "LocalTime",
  "LocalDateTime",
  "ZonedDateTime",
  "OffsetDateTime",
  "YearMonth",
  "Year",
] as const;
export type TemporalType = (typeof TYPES)[number];
export interface Temporal extends Moment {
  readonly type: TemporalType;
}

const LACKS: Partial<Record<TemporalType, RegExp>> = {
  Instant: /[^Sn]/,
  LocalDate: /[ahKkHmsSAnNVzOXxZ]/,
  LocalTime: /[^ahKkHmsSAnN]/,
  LocalDateTime: /[VzOXxZ]/,
  OffsetDateTime: /[Vz]/,
  YearMonth: /[^GuyMLQq]/,
  Year: /[^Guy]/,
};

export const epochMsIn = ({ localMs, offsetMs = 0 }: Moment): number => localMs - offsetMs;
export const isOnTimeLine = (type: TemporalType): boolean =>
  type === "Instant" || type === "ZonedDateTime" || type === "OffsetDateTime";

/** Keeps of the moment what that type holds. */
export function temporal(type: TemporalType, moment: Moment): JavaValue {
  let localMs = checkedTime(type === "Instant" ? epochMsIn(moment) : moment.localMs);
  if (type === "LocalDate") localMs = startOfDay(localMs);
  if (type === "LocalTime") localMs = floorMod(localMs, DAY_MS);
  if (type.startsWith("Year")) localMs = localMsOf(fieldsOf(localMs).slice(0, type === "Year" ? 1 : 2));
  if (!isOnTimeLine(type) || type === "Instant") return TEMPORAL.create({ type, localMs }, type);
  const { offsetMs = 0, zone = "Z" } = moment;
  return TEMPORAL.create(
    { type, localMs, offsetMs, zone: type === "OffsetDateTime" ? offsetId(offsetMs) : zone },
    type,
  );
}

export const placed = (localMs: number, zone: string): Moment =>
  momentAt(epochMsOf(localMs, zone, "earlier"), zone);

function showing(time: Temporal, localMs: number): JavaValue {
  const { type, zone, offsetMs = 0 } = time;
  return temporal(
    type,
    zone && offsetMsAt(zone, localMs - offsetMs) !== offsetMs ? placed(localMs, zone) : { ...time, localMs },
  );
}

function plus(time: Temporal, amount: number, unit: Unit): JavaValue {
  if (isMonthly(unit)) return showing(time, plusMonths(time.localMs, amount * UNIT_MONTHS[unit]));
  const ms = Math.floor(amount * UNIT_MS[unit]);
  return time.zone && UNIT_MS[unit] < DAY_MS
    ? temporal(time.type, momentAt(epochMsIn(time) + ms, time.zone))
    : showing(time, time.localMs + ms);
}

function plusAmount(time: Temporal, sign: number, amount: JavaValue, unit?: JavaValue): JavaValue {
  if (unit !== undefined) return plus(time, sign * numberIn(amount), unitOf(unit));
  if (DURATION.has(amount)) return plus(time, sign * DURATION.stateOf(amount), "Millis");
  const { months, days } = PERIOD.stateOf(amount);
  return showing(time, plusMonths(time.localMs, sign * months) + sign * days * DAY_MS);
}

export function unitsBetween(from: Moment, to: Moment, unit: Unit): number {
  if (!isMonthly(unit) && UNIT_MS[unit] < DAY_MS)
    return Math.trunc((epochMsIn(to) - epochMsIn(from)) / UNIT_MS[unit]);
  const toMs = from.zone ? momentAt(epochMsIn(to), from.zone).localMs : to.localMs;
  return Math.trunc(
    isMonthly(unit)
      ? monthsBetween(from.localMs, toMs) / UNIT_MONTHS[unit]
      : (toMs - from.localMs) / UNIT_MS[unit],
  );
}

export function strictLocalMs(fields: readonly number[]): number {
  const localMs = localMsOf(fields);
  if (fieldsOf(localMs).some((field, index) => field !== (fields[index] ?? field)))
    throw new JavaFault(`${fields.join(", ")} is no valid date or time`);
  return localMs;
}

function withField(time: Temporal, index: number, value: number): JavaValue {
  const fields = fieldsOf(time.localMs).with(index, value);
  if (index < 2) fields[2] = Math.min(fields[2]!, daysInMonth(fields[0]!, fields[1]!));
  return showing(time, strictLocalMs(fields));
}

function isoText(time: Temporal): string {
  const [date = "", clock = ""] = new Date(time.localMs)
    .toISOString()
    .slice(0, -1)
    .replace(/\.000$/, "")
    .split("T");
  const shortClock = clock.replace(/^(.{5}):00$/, "$1");
  if (time.type === "Instant") return `${date}T${clock}Z`;
  if (time.type === "LocalTime") return shortClock;
  if (time.type === "LocalDate") return date;
  if (time.type.startsWith("Year")) return date.slice(0, time.type === "Year" ? -6 : -3);
  const offset = time.zone ? offsetId(time.offsetMs ?? 0) : "";
  return `${date}T${shortClock}${offset}${time.zone && time.zone !== offset ? `[${time.zone}]` : ""}`;
}

const namedConstants = (
  className: string,
  names: string,
  key: (isAlone: boolean) => string,
): JavaClass & { of: (value: JavaValue) => JavaValue } => {
  const constants = enumOf(className, names.split(" "), (ordinal) => ({
    getValue: () => new JavaNumber("int", ordinal + 1),
    getDisplayName(style, locale) {
      const { name } = ENUM.stateOf(style);
      const width = name.startsWith("FULL") ? 4 : name.startsWith("SHORT") ? 3 : 5;
      return localeData(localeName(locale))(key(name.endsWith("STANDALONE")) + width)[ordinal]!;
    },
  }));
  return {
    ...constants,
    of: (value) => constants.valueOf(names.split(" ")[numberIn(value) - 1] ?? toText(value)),
  };
};
export const MONTH = namedConstants(
  "Month",
  "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER",
  (isAlone) => (isAlone ? "L" : "M"),
);
export const DAY_OF_WEEK = namedConstants(
  "DayOfWeek",
  "MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY",
  () => "E",
);

export const FIELD = new Kind<(localMs: number) => number>(["TemporalField"]);
export const ADJUSTER = new Kind<(year: number, month: number) => number[]>(["TemporalAdjuster"]);
const FIELD_NAMES = ["Year", "Month", "DayOfMonth", "Hour", "Minute", "Second"] as const;
export const difference = (a: Temporal, b: JavaValue): number =>
  epochMsIn(a) - epochMsIn(TEMPORAL.stateOf(b));
export const clockMs = (parts: JavaValue[]): number =>
  TEMPORAL.has(parts[0])
    ? TEMPORAL.stateOf(parts[0]).localMs
    : strictLocalMs([
        1970,
        1,
        1,
        ...parts.map((part, index) => Math.floor(numberIn(part) / (index === 3 ? 1e6 : 1))),
      ]);
export const inZone = (type: TemporalType, time: Temporal, zone: JavaValue): JavaValue =>
  temporal(
    type,
    isOnTimeLine(time.type)
      ? momentAt(epochMsIn(time), ZONE_ID.stateOf(zone))
      : placed(time.localMs, ZONE_ID.stateOf(zone)),
  );

const TEMPORAL_METHODS: Methods<Temporal> = {
  ...Object.fromEntries(
    UNITS.flatMap((unit) =>
      [1, -1].map((sign) => [
        (sign > 0 ? "plus" : "minus") + unit,
        (time: Temporal, amount: JavaValue) => plus(time, sign * numberIn(amount), unit),
      ]),
    ),
  ),
  ...Object.fromEntries(
    FIELD_NAMES.map((name, index) => [`get${name}`, ({ localMs }: Temporal) => fieldsOf(localMs)[index]]),
  ),
  ...Object.fromEntries(
    FIELD_NAMES.map((name, index) => [
      `with${name}`,
      (time: Temporal, value: JavaValue) => withField(time, index, numberIn(value)),
    ]),
  ),
  ...Object.fromEntries(
    TYPES.slice(1, 6).map((type) => [`to${type}`, (time: Temporal) => temporal(type, time)]),
  ),
  plus: (time, amount, unit) => plusAmount(time, 1, amount, unit),
  minus: (time, amount, unit) => plusAmount(time, -1, amount, unit),
  until: (time, end, unit?: JavaValue) =>
    unit
      ? long(unitsBetween(time, TEMPORAL.stateOf(end), unitOf(unit)))
      : periodBetween(time, TEMPORAL.stateOf(end)),
  get: ({ localMs }, field) => FIELD.stateOf(field)(localMs),
  with: (time, adjuster) =>
    showing(
      time,
      localMsOf(ADJUSTER.stateOf(adjuster)(fieldsOf(time.localMs)[0], fieldsOf(time.localMs)[1])) +
        floorMod(time.localMs, DAY_MS),
    ),
  getValue: ({ localMs }) => fieldsOf(localMs)[0],
  getMonth: ({ localMs }) => MONTH.of(long(fieldsOf(localMs)[1])),
  getMonthValue: ({ localMs }) => fieldsOf(localMs)[1],
  getDayOfWeek: ({ localMs }) => DAY_OF_WEEK.of(long(weekday(localMs))),
  getDayOfYear: ({ localMs }) => dayOfYear(localMs),
  getNano: ({ localMs }) => floorMod(localMs, 1000) * 1e6,
  withNano: (time, nanos) => withField(time, 6, Math.floor(numberIn(nanos) / 1e6)),
  lengthOfMonth: ({ localMs }) => daysInMonth(fieldsOf(localMs)[0], fieldsOf(localMs)[1]),
  lengthOfYear: ({ localMs }) => 337 + daysInMonth(fieldsOf(localMs)[0], 2),
  isLeapYear: ({ localMs }) => daysInMonth(fieldsOf(localMs)[0], 2) === 29,
  truncatedTo(time, chosen) {
    const unit = unitOf(chosen);
    if (isMonthly(unit) || unit === "Weeks") throw new JavaFault(`a time cannot be truncated to ${unit}`);
    return showing(time, time.localMs - floorMod(time.localMs, Math.max(1, UNIT_MS[unit])));
  },
  isBefore: (time, other) => difference(time, other) < 0,
  isAfter: (time, other) => difference(time, other) > 0,
  isEqual: (time, other) => difference(time, other) === 0,
  getZone: ({ zone = "Z" }) => javaZoneId(zone),
  getOffset: ({ offsetMs = 0 }) => javaZoneId(offsetId(offsetMs)),
  atZone: (time, zone) => inZone("ZonedDateTime", time, zone),
  atOffset: (time, zone) => inZone("OffsetDateTime", time, zone),
  atZoneSameInstant: (time, zone) => inZone("ZonedDateTime", time, zone),
  withZoneSameInstant: (time, zone) => inZone("ZonedDateTime", time, zone),
  withOffsetSameInstant: (time, zone) => inZone("OffsetDateTime", time, zone),
  withZoneSameLocal: ({ type, localMs }, zone) => temporal(type, placed(localMs, ZONE_ID.stateOf(zone))),
  atStartOfDay: (time, zone) =>
    zone ? inZone("ZonedDateTime", time, zone) : temporal("LocalDateTime", time),
  atTime: ({ localMs }, ...parts) => temporal("LocalDateTime", { localMs: localMs + clockMs(parts) }),
  atDay: (time, day) => withField({ ...time, type: "LocalDate" }, 2, numberIn(day)),
  atEndOfMonth: ({ localMs }) => temporal("LocalDate", { localMs: plusMonths(localMs, 1) - DAY_MS }),
  toInstant: (time, offset) => (offset ? inZone("Instant", time, offset) : temporal("Instant", time)),
  toEpochMilli: (time) => long(epochMsIn(time)),
  toEpochDay: ({ localMs }) => long(localMs / DAY_MS),
  getEpochSecond: (time) => long(Math.floor(epochMsIn(time) / 1000)),
  toEpochSecond: (time, offset) =>
    long(Math.floor(epochMsIn(offset ? placed(time.localMs, zoneOf(offset)) : time) / 1000)),
  format: (time, formatter) => formatWith(FORMATTER.stateOf(formatter), time),
};

export const TEMPORAL: Kind<Temporal> = new Kind<Temporal>(
  ["Temporal", "TemporalAccessor", "Comparable", "Serializable"],
  {
    text: isoText,
    key: (time) => `${time.type}(${isoText(time)})`,
    compare(a, b) {
      if (a.type !== "LocalDate") return Math.sign(epochMsIn(a) - epochMsIn(b));
      return (
        fieldsOf(a.localMs)
          .map((field, index) => field - fieldsOf(b.localMs)[index]!)
          .find(Boolean) ?? 0
      );
    },
    methods: TEMPORAL_METHODS,
  },
);

interface Formatter {
  /** It may depend on the locale, and on whether there is a fraction of a second. */
  readonly pattern: (locale: string, ms: number) => string;
  readonly locale: string;
  readonly zone?: string;
  readonly isIso?: boolean;
}

function formatWith({ pattern, locale, zone, isIso }: Formatter, given: Temporal): string {
  const moves = zone !== undefined && isOnTimeLine(given.type);
  const moment = moves ? momentAt(epochMsIn(given), zone) : given;
  const lacks = moves ? undefined : LACKS[given.type];
  const text = writeDate(pattern(locale, floorMod(given.localMs, 1000)), {
    moment,
    locale,
    dialect: "modern",
    lacks,
  });
  // The ISO forms name only a region in brackets.
  return isIso ? text.replace(/\[(Z|[-+].*)\]$/, "") : text;
}

const ISO_SYNTAX =
  /^(?:(\d{4})(?:-(\d\d)(?:-(\d\d))?)?)?(?:T?(\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?)?(Z|[-+]\d\d(?::\d\d)?)?(?:\[(.+)\])?$/;

function readIso(text: string): ReadDate {
  const [whole, year, month = 1, day, hour, minute = 0, second = 0, fraction = "", offset, zone] =
    ISO_SYNTAX.exec(text) ?? [];
  if (!whole) throw new JavaFault(`${quote(text)} cannot be read as an ISO date or time`);
  const localMs = strictLocalMs(
    [year ?? 1970, month, day ?? 1, hour ?? 0, minute, second, fraction.padEnd(3, "0").slice(0, 3)].map(
      Number,
    ),
  );
  return {
    localMs,
    offsetMs: offset ? offsetMsAt(offset, 0) : undefined,
    zone,
    hasDate: !!day,
    hasTime: !!hour,
  };
}

/** Without a type, the fullest that the text allows. */
export function parse(text: string, formatter: Formatter | undefined, wanted?: TemporalType): JavaValue {
  const read =
    !formatter || formatter.isIso
      ? readIso(text)
      : readDate(text, formatter.pattern(formatter.locale, 0), formatter.locale, "modern", false);
  const { localMs, offsetMs, hasDate, hasTime } = read;
  const zone = read.zone ?? (offsetMs === undefined ? formatter?.zone : offsetId(offsetMs));
  const type =
    wanted ?? (!hasTime ? "LocalDate" : !hasDate ? "LocalTime" : zone ? "ZonedDateTime" : "LocalDateTime");
  const needsTime = type === "Instant" || type.endsWith("Time");
  if ((isOnTimeLine(type) && !zone) || (needsTime && !hasTime) || (/Date|Instant/.test(type) && !hasDate))
    throw new JavaFault(`${quote(text)} does not say enough for a value of type ${type}`);
  if (!zone || !isOnTimeLine(type)) return temporal(type, { localMs });
  return temporal(type, offsetMs === undefined ? placed(localMs, zone) : momentAt(localMs - offsetMs, zone));
}

export const FORMATTER: Kind<Formatter> = new Kind<Formatter>(["DateTimeFormatter"], {
  methods: {
    format: (formatter, time) => formatWith(formatter, TEMPORAL.stateOf(time)),
    parse: (formatter, text) => parse(asString(text), formatter),
    withZone: (formatter, zone) =>
      FORMATTER.create({ ...formatter, zone: zone === null ? undefined : ZONE_ID.stateOf(zone) }),
    ...tableOf(
      ["withLocale", "localizedBy"],
      () => (formatter: Formatter, locale: JavaValue) =>
        FORMATTER.create({ ...formatter, locale: localeName(nonNull(locale)) }),
    ),
    getLocale: ({ locale }) => javaLocale(locale),
  },
});

export const javaInstant = (epochMs: number): JavaValue => temporal("Instant", { localMs: epochMs });
