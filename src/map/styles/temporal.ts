// Instants and periods, and how they lie to one another.
import { toTime, type Expression } from "./expression.js";
import type { Feature } from "../vector/feature.js";

/** Milliseconds since 1970. An instant begins when it ends. */
export type Period = readonly [begin: number, end: number];
export type PeriodOf = (feature: Feature) => Period;

/** By the names of OGC's filters. As there, a period holds neither of its ends. */
export const TEMPORAL_RELATIONS = new Map<string, (a: Period, b: Period) => boolean>([
  ["Before", (a, b) => a[1] < b[0]],
  ["After", (a, b) => a[0] > b[1]],
  ["During", (a, b) => a[0] > b[0] && a[1] < b[1]],
  ["TEquals", (a, b) => a[0] === b[0] && a[1] === b[1]],
  ["Begins", (a, b) => a[0] === b[0] && a[1] < b[1]],
  ["Ends", (a, b) => a[0] > b[0] && a[1] === b[1]],
  ["AnyInteracts", (a, b) => a[0] <= b[1] && a[1] >= b[0]],
  ["BeforeOrDuring", (a, b) => a[1] < b[1]],
  ["DuringOrAfter", (a, b) => a[0] > b[0]],
]);

export function instantOf(expression: Expression): PeriodOf {
  return (feature) => {
    const time = toTime(expression(feature));
    return [time, time];
  };
}

export function temporal(relation: string, subject: PeriodOf, other: PeriodOf): Expression {
  const holds = TEMPORAL_RELATIONS.get(relation)!;
  return (feature) => holds(subject(feature), other(feature));
}

/** Two times, or a time and an ISO 8601 duration in either order. Undefined if it is neither. */
export function parsePeriod(first: string, second: string): Period | undefined {
  const [begin, end] = [toTime(first), toTime(second)];
  const period = [
    Number.isNaN(begin) ? moved(end, first, -1) : begin,
    Number.isNaN(end) ? moved(begin, second, 1) : end,
  ] as const;
  return period[0] <= period[1] ? period : undefined;
}

function moved(time: number, duration: string, sign: 1 | -1): number {
  const match =
    /^P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/i.exec(duration);
  if (!match) return NaN;
  const amount = (group: number): number => sign * Number(match[group] ?? 0);
  const date = new Date(time);
  date.setUTCMonth(
    date.getUTCMonth() + 12 * amount(1) + amount(2),
    date.getUTCDate() + 7 * amount(3) + amount(4),
  );
  return date.getTime() + 1000 * (3600 * amount(5) + 60 * amount(6) + amount(7));
}
