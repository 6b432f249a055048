// Numbers, dates and booleans as typed cells.
import type { PrintedText } from "../../../drawing/printed.js";
import { remembered } from "../../../remembered.js";
import type { Warnings } from "../../../warnings.js";
import { plainText } from "../text.js";
import { dateFormat, numberFormat } from "./patterns.js";

export interface TypedValue {
  readonly type: "n" | "b";
  readonly value: number;
  /** Default: General. */
  readonly format?: string;
}

const MS_PER_DAY = 86_400_000;
const SERIAL_OF_1970 = 25_569;
/** Spreadsheets disagree on days before March 1900, and end with the year 9999. */
const [FIRST_SERIAL, END_SERIAL] = [61, 2_958_466];
const MOST_DIGITS = 15;
const PLAIN_DATE_FORMAT = "yyyy-mm-dd hh:mm";

export class Values {
  readonly #clocks = new Map<string | undefined, Intl.DateTimeFormat | false>();
  readonly #dateFormats = new Map<string, string | false>();

  constructor(private readonly warnings: Warnings) {}

  /** Undefined for what is text, or must stay text to lose nothing. */
  of(element: PrintedText): TypedValue | undefined {
    const { value, place } = element;
    const asText = (what: string): undefined =>
      void this.warnings.add(place, `a sheet cannot hold ${what}, so it stays text`);
    const replaced = (pattern: string, format?: string): string | undefined => {
      this.warnings.add(
        place,
        `a sheet has no format like ${JSON.stringify(pattern)}, so the value has a plain one`,
      );
      return format;
    };
    switch (value?.kind) {
      case undefined:
        return undefined;
      case "boolean":
        return { type: "b", value: Number(value.value) };
      case "number": {
        if (!Number.isFinite(value.value)) return asText("NaN or infinity");
        if (/^-?\d+$/.test(value.javaText) && value.javaText.replace(/^-|0+$/g, "").length > MOST_DIGITS) {
          return asText(`a whole number of more than ${MOST_DIGITS} digits`);
        }
        const { pattern } = value;
        const format = pattern
          ? (numberFormat(pattern, value.value) ?? replaced(pattern))
          : formatLike(plainText(element));
        return { type: "n", value: value.value, format };
      }
      case "date": {
        const offsetMs = this.#offsetMs(value.epochMs, value.timeZone);
        if (offsetMs === undefined) return asText(`a date in the time zone ${value.timeZone}`);
        const serial = (value.epochMs + offsetMs) / MS_PER_DAY + SERIAL_OF_1970;
        if (!(serial >= FIRST_SERIAL && serial < END_SERIAL))
          return asText("a date before March 1900 or after 9999");
        const { pattern } = value;
        if (!pattern) return { type: "n", value: serial, format: PLAIN_DATE_FORMAT };
        const format = remembered(this.#dateFormats, pattern, () => dateFormat(pattern) ?? false);
        return { type: "n", value: serial, format: format || replaced(pattern, PLAIN_DATE_FORMAT) };
      }
    }
  }

  /** A sheet has no time zones, so it gets the time on the zone's clocks. */
  #offsetMs(epochMs: number, timeZone: string | undefined): number | undefined {
    const clock = remembered(this.#clocks, timeZone, () => clockIn(timeZone));
    const name = clock && !Number.isNaN(new Date(epochMs).getTime()) ? clock.format(epochMs) : timeZone;
    const found = /(?:GMT|UTC|^)(?:([+-])(\d\d?):?(\d\d)?(?::(\d\d))?)?$/.exec(name ?? "");
    if (!found) return undefined;
    const [, sign, hours = 0, minutes = 0, seconds = 0] = found;
    return (sign === "-" ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  }
}

/** False for a name that only Java knows, such as GMT+02:00. */
function clockIn(timeZone: string | undefined): Intl.DateTimeFormat | false {
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return false;
  }
}

/** Keeps the digits that were printed: General would show 2.50 as 2.5, and a long number with an exponent. */
function formatLike(printed: string): string | undefined {
  const [isPlain, decimals] = /^-?\d+(?:\.(\d+))?$/.exec(printed) ?? [];
  return isPlain && (decimals ? `0.${"0".repeat(decimals.length)}` : "0");
}
