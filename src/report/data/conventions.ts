// How text and clock times in a data source are to be read.
import { epochMsOf, javaTimeZone, offsetMsAt, zoneOf } from "../java/time-zones.js";
import type { JavaValue } from "../java/values.js";

export interface Conventions {
  readonly locale?: JavaValue;
  /** Times that name no zone are in this one. */
  readonly timeZone: string;
  readonly datePattern?: string;
  readonly numberPattern?: string;
}

export function conventionsOf(parameters: ReadonlyMap<string, JavaValue>): Conventions {
  return { locale: parameters.get("REPORT_LOCALE"), timeZone: zoneOf(parameters.get("REPORT_TIME_ZONE")) };
}

/** Undefined for an unknown name, which Java would take for GMT. */
export function knownTimeZone(name: string): JavaValue | undefined {
  const zone = javaTimeZone(name);
  return zoneOf(zone) === "GMT" && name !== "GMT" ? undefined : zone;
}

/** Such as `2024-05-17 09:30:00`, with milliseconds if there are any. */
export function clockText(epochMs: number, timeZone: string): string {
  const local = new Date(epochMs + offsetMsAt(timeZone, epochMs));
  return local
    .toISOString()
    .replace("T", " ")
    .replace(/(\.000)?Z$/, "");
}

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)?[T ]?(?:(\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|([+-]\d\d):?(\d\d)?(?::\d\d)?)?)?$/;

/** Reads an ISO 8601 date, time or both. NaN if it is none. */
export function isoEpochMs(text: string, timeZone: string): number {
  const [whole, date = "1970-01-01", time = "00:00", zone, hours, minutes = "00"] = ISO_TIME.exec(text) ?? [];
  if (!whole) return NaN;
  // Date.parse would take 30 February for a day in March.
  if (new Date(date).getUTCDate() !== Number(date.slice(8))) return NaN;
  const asUtcMs = Date.parse(`${date}T${time}${hours ? `${hours}:${minutes}` : "Z"}`);
  return zone || Number.isNaN(asUtcMs) ? asUtcMs : epochMsOf(asUtcMs, timeZone, "later");
}
