// How text and clock times in a data source are to be read.
import { memoised } from "../../memo.js";
import { toText, type JavaValue } from "../java/values.js";
import { callMethod, callStatic } from "./java-calls.js";

export interface Conventions {
  readonly locale?: JavaValue;
  /** An IANA name. Times that name no zone are in this one. */
  readonly timeZone: string;
  readonly datePattern?: string;
  readonly numberPattern?: string;
}

export function conventionsOf(parameters: ReadonlyMap<string, JavaValue>): Conventions {
  const zone = parameters.get("REPORT_TIME_ZONE");
  return {
    locale: parameters.get("REPORT_LOCALE"),
    timeZone: zone ? toText(callMethod(zone, "getID")) : defaultTimeZone(""),
  };
}

const defaultTimeZone = memoised(() => new Intl.DateTimeFormat().resolvedOptions().timeZone);

/** Undefined for an unknown name, which Java would take for GMT. */
export function javaTimeZone(name: string): JavaValue | undefined {
  try {
    clockIn(name);
  } catch {
    return undefined;
  }
  return callStatic("java.util.TimeZone", "getTimeZone", name);
}

const clockIn = memoised(
  (timeZone) => new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" }),
);

/** Such as `2024-05-17 09:30:00`, with milliseconds if there are any. */
export function clockText(epochMs: number, timeZone: string): string {
  const ms = ((epochMs % 1000) + 1000) % 1000;
  return clockIn(timeZone).format(epochMs) + (ms ? `.${String(ms).padStart(3, "0")}` : "");
}

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)?[T ]?(?:(\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|([+-]\d\d):?(\d\d)?(?::\d\d)?)?)?$/;

/** Reads an ISO 8601 date, time or both. NaN if it is none. */
export function epochMsOf(text: string, timeZone: string): number {
  const [whole, date = "1970-01-01", time = "00:00", zone, hours, minutes = "00"] = ISO_TIME.exec(text) ?? [];
  if (!whole) return NaN;
  const asUtcMs = Date.parse(`${date}T${time}${hours ? `${hours}:${minutes}` : "Z"}`);
  if (zone || Number.isNaN(asUtcMs)) return asUtcMs;
  const offsetMsAt = (ms: number): number => Date.parse(`${clockText(ms, timeZone)}Z`) - ms;
  return asUtcMs - offsetMsAt(asUtcMs - offsetMsAt(asUtcMs));
}
