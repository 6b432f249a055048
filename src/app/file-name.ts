import { formatDate } from "../report/java/date-format.js";
import { JavaFault } from "../report/java/values.js";

const DEFAULT_NAME = "mapfish-print-report";
const LONGEST_NAME = 200;
const PATTERNS_BY_NAME = new Map(
  Object.entries({ date: "MMM d, yyyy", time: "h:mm:ss a", datetime: "MMM d, yyyy, h:mm:ss a" }),
);

/** An outputFilename with its ${…} dates filled in, reduced to characters that are safe in a header. */
export function downloadName(outputFilename: string | undefined, format: string, date: Date): string {
  const name = (outputFilename || DEFAULT_NAME)
    .slice(0, LONGEST_NAME)
    .replace(/\$\{([^\s}]+)\}/g, (whole, pattern: string) => {
      try {
        return formatDate(date, PATTERNS_BY_NAME.get(pattern.toLowerCase()) ?? pattern, "en-US");
      } catch (thrown) {
        if (thrown instanceof JavaFault) return whole;
        throw thrown;
      }
    });
  return `${name.replaceAll(",", "").replace(/\s+|[^\w.:+-]/g, "_")}.${format}`;
}
