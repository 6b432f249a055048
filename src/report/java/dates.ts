import { formatDate } from "./date-format.js";
import { Kind } from "./kinds.js";
import { localeTag } from "./locale.js";
import { JavaObject, long, simpleClassName, type JavaValue } from "./values.js";

const DATE = new Kind<Date>(["Date", "Comparable", "Serializable"], {
  text: (date) => formatDate(date, "EEE MMM dd HH:mm:ss zzz yyyy", "en-US"),
  key: (date) => `Date(${date.getTime()})`,
  compare: (a, b) => Math.sign(a.getTime() - b.getTime()),
  methods: { getTime: (date) => long(date.getTime()) },
});

/** A java.util.Date, or a java.sql.Date, Time or Timestamp. */
export function javaDate(epochMs: number, className = "java.util.Date"): JavaObject<Date> {
  return DATE.create(new Date(epochMs), simpleClassName(className));
}

/** The locale and the zone are Java objects or their names. */
export function simpleDateFormat(pattern: string, locale?: JavaValue, timeZone?: JavaValue): JavaObject {
  const format = (date: JavaValue): string => formatDate(DATE.stateOf(date), pattern, localeTag(locale));
  return new JavaObject(["SimpleDateFormat", "DateFormat", "Format"], { format }, timeZone);
}
