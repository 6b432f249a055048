// A variable's calculation, as a step from one total to the next.
import { addAs, convertTo, divideAs, javaCompare, javaKey } from "../java/aggregates.js";
import { double, int, type JavaValue } from "../java/values.js";
import type { Calculation } from "../jrxml/template.js";

/** A step leaves the total that it starts from as it is, so a record can be tried out before it counts. */
export interface Total {
  readonly value: JavaValue;
  readonly count?: number;
  readonly sum?: JavaValue;
  /** The distinct values before `newest`. All totals since a reset share it. */
  readonly seen?: Set<unknown>;
  readonly newest?: JavaValue;
}

/** `total` is undefined after a reset: the initial value is shown, but never added to. */
export function accumulate(
  calculation: Exclude<Calculation, "System">,
  className: string,
  total: Total | undefined,
  next: JavaValue,
): Total {
  if (calculation === "Nothing") return { value: next };
  if (calculation === "First") return total ?? { value: next };
  if (calculation === "DistinctCount") return countDistinct(className, total, next);
  const count = (total?.count ?? 0) + (next === null ? 0 : 1);
  if (calculation === "Count") return { value: convertTo(className, int(count)), count };
  if (next === null) return total ?? { value: null };

  const previous = total?.value ?? null;
  if (calculation === "Lowest" || calculation === "Highest") {
    const sign = calculation === "Lowest" ? -1 : 1;
    return previous === null || sign * javaCompare(next, previous) > 0 ? { value: next } : total!;
  }
  if (calculation === "Sum") return { value: addAs(className, previous, next) };
  const sum = addAs(className, total?.sum ?? null, next);
  if (calculation === "Average") return { value: divideAs(className, sum, count), count, sum };
  return spread(calculation, className, total, { count, sum, next });
}

/** The population's variance, updated from the one before and kept in `newest`. */
function spread(
  calculation: "Variance" | "StandardDeviation",
  className: string,
  total: Total | undefined,
  { count, sum, next }: { count: number; sum: JavaValue; next: JavaValue },
): Total {
  const toDouble = (value: JavaValue): number => addAs("java.lang.Double", null, value).value;
  const gap = toDouble(sum) / count - toDouble(next);
  const variance =
    count === 1 ? 0 : ((count - 1) * toDouble(total!.newest!)) / count + gap ** 2 / (count - 1);
  const value = double(calculation === "Variance" ? variance : Math.sqrt(variance));
  return { value: addAs(className, int(0), value), count, sum, newest: double(variance) };
}

function countDistinct(className: string, total: Total | undefined, next: JavaValue): Total {
  const seen = total?.seen ?? new Set();
  // Only a total that is stepped from has come to count.
  if (total?.newest !== undefined) seen.add(javaKey(total.newest));
  const count = (total?.count ?? 0) + (next === null || seen.has(javaKey(next)) ? 0 : 1);
  return { value: convertTo(className, int(count)), count, seen, newest: next };
}
