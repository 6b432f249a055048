// java.time's units, and its amounts of time: Duration and Period.
import { monthsBetween, plusMonths, type Moment } from "./clock.js";
import { ENUM } from "./enums.js";
import { Kind } from "./kinds.js";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "./time-zones.js";
import { long, type JavaValue } from "./values.js";

export const UNIT_MS = {
  Nanos: 1e-6,
  Millis: 1,
  Seconds: 1000,
  Minutes: MINUTE_MS,
  Hours: HOUR_MS,
  Days: DAY_MS,
  Weeks: 7 * DAY_MS,
};
export const UNIT_MONTHS = { Months: 1, Years: 12 };
export type Unit = keyof typeof UNIT_MS | keyof typeof UNIT_MONTHS;
export const UNITS = [...Object.keys(UNIT_MS), ...Object.keys(UNIT_MONTHS)] as Unit[];
export const unitOf = (value: JavaValue): Unit => UNITS[ENUM.stateOf(value).ordinal]!;
export const isMonthly = (unit: Unit): unit is keyof typeof UNIT_MONTHS => unit in UNIT_MONTHS;

function amountText(amounts: number[], letters: string): string {
  return amounts.map((amount, index) => (amount ? amount + letters[index]! : "")).join("");
}

export const DURATION: Kind<number> = new Kind<number>(["Duration", "Comparable"], {
  text: (ms) =>
    `PT${amountText([Math.trunc(ms / HOUR_MS), Math.trunc(ms / MINUTE_MS) % 60, (ms % MINUTE_MS) / 1000], "HMS") || "0S"}`,
  key: (ms) => `Duration(${ms})`,
  compare: (a, b) => Math.sign(a - b),
  methods: {
    ...Object.fromEntries(
      Object.entries(UNIT_MS).map(([unit, unitMs]) => [`to${unit}`, (ms: number) => long(ms / unitMs)]),
    ),
    getSeconds: (ms) => long(Math.floor(ms / 1000)),
    toHoursPart: (ms) => (ms / HOUR_MS) % 24,
    toMinutesPart: (ms) => (ms / MINUTE_MS) % 60,
    toSecondsPart: (ms) => (ms / 1000) % 60,
    isNegative: (ms) => ms < 0,
    isZero: (ms) => ms === 0,
    abs: (ms) => DURATION.create(Math.abs(ms)),
  },
});

export const PERIOD = new Kind<{ readonly months: number; readonly days: number }>(["Period"], {
  text: ({ months, days }) => `P${amountText([Math.trunc(months / 12), months % 12, days], "YMD") || "0D"}`,
  key: ({ months, days }) => `Period(${months},${days})`,
  methods: {
    getYears: ({ months }) => months / 12,
    getMonths: ({ months }) => months % 12,
    getDays: ({ days }) => days,
    toTotalMonths: ({ months }) => long(months),
  },
});

export function periodBetween(from: Moment, to: Moment): JavaValue {
  const months = monthsBetween(from.localMs, to.localMs);
  return PERIOD.create({ months, days: (to.localMs - plusMonths(from.localMs, months)) / DAY_MS });
}
