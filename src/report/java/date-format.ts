// SimpleDateFormat, in the server's time zone.
import { quote } from "../../quoting.js";
import { unquoted } from "./number-format.js";
import { JavaFault } from "./values.js";

/** Runs of a letter, quoted text, or any other character. */
const PATTERN_PART = /([a-zA-Z])\1*|''|'(?:[^']|'')*'|./gs;

export function formatDate(date: Date, pattern: string, localeTag: string): string {
  const named = (type: Intl.DateTimeFormatPartTypes, options: Intl.DateTimeFormatOptions): string =>
    new Intl.DateTimeFormat(localeTag, options).formatToParts(date).find((part) => part.type === type)
      ?.value ?? "";

  return pattern.replace(PATTERN_PART, (part, letter?: string) => {
    const padded = (value: number): string => String(value).padStart(part.length, "0");
    const length = part.length >= 4 ? "long" : "short";
    switch (letter) {
      case undefined:
        return unquoted(part);
      case "y":
        return padded(part.length === 2 ? date.getFullYear() % 100 : date.getFullYear());
      // With a day beside it, the month takes the form that it has within a date.
      case "M":
        return part.length < 3
          ? padded(date.getMonth() + 1)
          : named("month", { month: length, day: "numeric" });
      case "d":
        return padded(date.getDate());
      case "E":
        return named("weekday", { weekday: length, day: "numeric" });
      case "H":
        return padded(date.getHours());
      case "h":
        return padded(date.getHours() % 12 || 12);
      case "m":
        return padded(date.getMinutes());
      case "s":
        return padded(date.getSeconds());
      case "S":
        return padded(date.getMilliseconds());
      case "a":
        return named("dayPeriod", { hour: "numeric", hour12: true });
      case "z":
        return named("timeZoneName", { timeZoneName: length });
      default:
        throw new JavaFault(`${quote(part)} in the date pattern ${quote(pattern)} is not supported`);
    }
  });
}
