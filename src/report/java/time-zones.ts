// Time zones, by their ids. The rules are Node's and the names are Java's.
import { localeData, zoneNamesKey } from "../../java-locales.js";
import { memoised } from "../../memo.js";
import { quote } from "../../quoting.js";
import { Kind, type JavaClasses } from "./kinds.js";
import { localeName } from "./locale.js";
import { asString, JavaFault, JavaNumber, JavaObject, numberIn, stateOf, type JavaValue } from "./values.js";

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;
/** Some 250,000 years, within which a JavaScript Date has room for any offset. */
const FARTHEST_MS = 8e15;

const FIXED_ZONE = /^(?:Z|(UTC|GMT|UT)|(UTC|GMT|UT)?([-+])(\d\d?)(?::?(\d\d))?)$/;
const THREE_LETTER_IDS = new Map([
  ["PST", "America/Los_Angeles"],
  ["CST", "America/Chicago"],
  ["ECT", "Europe/Paris"],
  ["JST", "Asia/Tokyo"],
]);

let serverZone: { readonly setting: string | undefined; readonly id: string } | undefined;

export function defaultZone(): string {
  if (!serverZone || serverZone.setting !== process.env.TZ)
    serverZone = {
      setting: process.env.TZ,
      id: new Intl.DateTimeFormat().resolvedOptions().timeZone || "UTC",
    };
  return serverZone.id;
}

export function checkedTime(ms: number): number {
  if (Math.abs(ms) <= FARTHEST_MS) return ms;
  throw new JavaFault("the date is too far from today");
}

/** False for an unknown zone. */
const rulesOf = memoised((id): ((epochMs: number) => number) | false => {
  const [fixed, , , sign, hours = 0, minutes = 0] = FIXED_ZONE.exec(id) ?? [];
  if (fixed)
    return () => (sign === "-" ? -1 : 1) * (Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS) || 0;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", {
      timeZone: THREE_LETTER_IDS.get(id) ?? id,
      timeZoneName: "longOffset",
    });
  } catch {
    return false;
  }
  const ask = (epochMs: number): number => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([-+])(\d+):(\d+)(?::(\d+))?/.exec(format.format(epochMs)) ?? [];
    return (
      (sign === "-" ? -1 : 1) *
      (Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS + Number(seconds) * 1000)
    );
  };
  // Intl is slow, and offsets seldom change: it is asked for a moment only in a week where they do.
  const weekMs = 7 * DAY_MS;
  const atWeekStart = memoised((week) => ask(Number(week) * weekMs));
  return (epochMs) => {
    const week = Math.floor(epochMs / weekMs);
    const offsetMs = atWeekStart(String(week));
    return offsetMs === atWeekStart(String(week + 1)) ? offsetMs : ask(epochMs);
  };
});

export function offsetMsAt(zone: string, epochMs: number): number {
  const rules = rulesOf(zone);
  if (!rules) throw new JavaFault(`the time zone ${quote(zone)} is unknown`);
  return rules(checkedTime(epochMs));
}

/** A time that clocks skip moves forward. Of one that they repeat, java.time takes the earlier and Calendar the later. */
export function epochMsOf(localMs: number, zone: string, repeated: "earlier" | "later"): number {
  const before = offsetMsAt(zone, localMs - DAY_MS);
  const after = offsetMsAt(zone, localMs + DAY_MS);
  const fits = (offsetMs: number): boolean => offsetMsAt(zone, localMs - offsetMs) === offsetMs;
  return localMs - (fits(after) && (repeated === "later" || !fits(before)) ? after : before);
}

function seasonOffsetsMs(zone: string, epochMs: number): number[] {
  const year = new Date(epochMs).getUTCFullYear();
  return [0, 6].map((month) => offsetMsAt(zone, Date.UTC(year, month)));
}
const standardOffsetMs = (zone: string, epochMs: number): number =>
  Math.min(...seasonOffsetsMs(zone, epochMs));
export const isSummerTime = (zone: string, epochMs: number): boolean =>
  offsetMsAt(zone, epochMs) > standardOffsetMs(zone, epochMs);

export function offsetText(offsetMs: number, separator = ":"): string {
  const minutes = Math.trunc(Math.abs(offsetMs) / MINUTE_MS);
  const two = (value: number): string => String(value).padStart(2, "0");
  return (offsetMs < 0 ? "-" : "+") + two(Math.trunc(minutes / 60)) + separator + two(minutes % 60);
}
export const offsetId = (offsetMs: number): string => (offsetMs ? offsetText(offsetMs) : "Z");

export function zoneName(zone: string, isSummer: boolean, isLong: boolean, locale: string): string {
  const key = zoneNamesKey(THREE_LETTER_IDS.get(zone) ?? zone);
  return (key && localeData(locale)(key)[Number(isLong) * 2 + Number(isSummer)]) || zone;
}

function normalised(id: string): string {
  const [, , prefix = "", sign] = FIXED_ZONE.exec(id) ?? [];
  const offsetMs = offsetMsAt(id, 0);
  if (!sign) return id;
  return prefix ? prefix + (offsetMs ? offsetText(offsetMs) : "") : offsetId(offsetMs);
}

export const ZONE_ID: Kind<string> = new Kind<string>(["ZoneId", "Serializable"], {
  text: String,
  key: (id) => `ZoneId(${id})`,
  methods: { getId: (id) => id, getTotalSeconds: (id) => offsetMsAt(id, 0) / 1000 },
});

export const javaZoneId = (id: string): JavaObject<string> =>
  ZONE_ID.create(id, /^(Z$|[-+])/.test(id) ? "ZoneOffset" : "ZoneRegion");

const TIME_ZONE = new Kind<string>(["TimeZone", "Serializable"], {
  text: String,
  key: (id) => `TimeZone(${id})`,
  methods: {
    getID: (id) => id,
    toZoneId: (id) => javaZoneId(id),
    getOffset: (id, epochMs) => offsetMsAt(id, numberIn(epochMs)),
    getRawOffset: (id) => standardOffsetMs(id, Date.now()),
    useDaylightTime: (id) => new Set(seasonOffsetsMs(id, Date.now())).size > 1,
    inDaylightTime: (id, date) => isSummerTime(id, stateOf<Date>(date, "Date").getTime()),
    getDisplayName: (id, ...args) =>
      zoneName(
        id,
        args[0] === true,
        !(args[1] instanceof JavaNumber) || args[1].value === 1,
        localeName(args[args.length > 1 ? 2 : 0]),
      ),
  },
});

/** An unknown id gives GMT, as in Java. */
export function javaTimeZone(id = defaultZone()): JavaObject<string> {
  return TIME_ZONE.create(rulesOf(id) && !/^(UTC?)?[-+]/.test(id) ? normalised(id) : "GMT");
}

/** Of a TimeZone, a ZoneId or a text; the server's if there is none. */
export function zoneOf(zone: JavaValue | undefined): string {
  if (zone === undefined || zone === null) return defaultZone();
  return typeof zone === "string"
    ? zone
    : ZONE_ID.has(zone)
      ? ZONE_ID.stateOf(zone)
      : stateOf<string>(zone, "TimeZone");
}

const zoneFromId = (id: JavaValue): JavaValue => javaZoneId(normalised(asString(id)));

export const ZONE_CLASSES: JavaClasses = {
  "java.util.TimeZone": {
    SHORT: 0,
    LONG: 1,
    getDefault: () => javaTimeZone(),
    getTimeZone: (id) =>
      javaTimeZone(
        ZONE_ID.has(id)
          ? zoneOf(id)
              .replace(/^Z$/, "UTC")
              .replace(/^(UTC?)?(?=[-+])/, "GMT")
          : asString(id),
      ),
  },
  "java.time.ZoneId": { of: zoneFromId, systemDefault: () => javaZoneId(defaultZone()) },
  "java.time.ZoneOffset": {
    UTC: javaZoneId("Z"),
    of: zoneFromId,
    ofHours: (hours) => javaZoneId(offsetId(numberIn(hours) * HOUR_MS)),
    ofHoursMinutes: (hours, minutes) =>
      javaZoneId(offsetId(numberIn(hours) * HOUR_MS + numberIn(minutes) * MINUTE_MS)),
  },
};
