// Calendar arithmetic on what a wall clock shows, counted in milliseconds as if it stood in UTC.
import { localeData } from "../../java-locales.js";
import { checkedTime, DAY_MS, offsetMsAt } from "./time-zones.js";

export interface Moment {
  readonly localMs: number;
  /** Absent from java.time's local types. */
  readonly zone?: string;
  readonly offsetMs?: number;
}

export function momentAt(epochMs: number, zone: string): Required<Moment> {
  const offsetMs = offsetMsAt(zone, epochMs);
  return { localMs: epochMs + offsetMs, zone, offsetMs };
}

export const floorMod = (value: number, divisor: number): number => ((value % divisor) + divisor) % divisor;

/** Year, month from 1, day, hour, minute, second and millisecond. */
export type Fields = [number, number, number, number, number, number, number];

export function fieldsOf(localMs: number): Fields {
  const date = new Date(localMs);
  return [
    date.getUTCFullYear(),
    date.getUTCMonth() + 1,
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds(),
    date.getUTCMilliseconds(),
  ];
}

/** A field beyond its range carries over. */
export function localMsOf([
  year = 1970,
  month = 1,
  day = 1,
  hour = 0,
  minute = 0,
  second = 0,
  ms = 0,
]: readonly number[]): number {
  return checkedTime(
    new Date(0).setUTCFullYear(year, month - 1, day) + ((hour * 60 + minute) * 60 + second) * 1000 + ms,
  );
}

export const startOfDay = (localMs: number): number => localMs - floorMod(localMs, DAY_MS);
export const daysInMonth = (year: number, month: number): number =>
  fieldsOf(localMsOf([year, month + 1, 0]))[2];
/** Monday is 1. */
export const weekday = (localMs: number): number => floorMod(Math.floor(localMs / DAY_MS) + 3, 7) + 1;
export const dayOfYear = (localMs: number): number =>
  Math.floor((localMs - localMsOf([fieldsOf(localMs)[0]])) / DAY_MS) + 1;

/** The 31st becomes the last day of a shorter month. */
export function plusMonths(localMs: number, months: number): number {
  const [year, month, day, ...time] = fieldsOf(localMs);
  return localMsOf([year, month + months, Math.min(day, daysInMonth(year, month + months)), ...time]);
}

/** Whole months, negative if `toMs` is earlier. */
export function monthsBetween(fromMs: number, toMs: number): number {
  const position = (localMs: number): number => {
    const [year, month, day] = fieldsOf(localMs);
    return ((year * 12 + month) * 32 + day) * DAY_MS + floorMod(localMs, DAY_MS);
  };
  return Math.trunc((position(toMs) - position(fromMs)) / (32 * DAY_MS));
}

export type WeekRule = readonly [firstWeekday: number, leastDaysInFirstWeek: number];
export const ISO_WEEKS: WeekRule = [1, 4];

export function weekRuleOf(locale: string): WeekRule {
  const [first, least] = localeData(locale)("week");
  return [Number(first), Number(least)];
}

/** The day that decides which year or month its week belongs to. */
function decidingDay(localMs: number, [first, least]: WeekRule): number {
  return startOfDay(localMs) + (7 - least - floorMod(weekday(localMs) - first, 7)) * DAY_MS;
}
export const weekYear = (localMs: number, rule: WeekRule): number => fieldsOf(decidingDay(localMs, rule))[0];
export const weekOfYear = (localMs: number, rule: WeekRule): number =>
  Math.ceil(dayOfYear(decidingDay(localMs, rule)) / 7);

export function weekOfMonth(localMs: number, rule: WeekRule): number {
  return (
    Math.floor((decidingDay(localMs, rule) - localMsOf(fieldsOf(localMs).slice(0, 2))) / (7 * DAY_MS)) + 1
  );
}
