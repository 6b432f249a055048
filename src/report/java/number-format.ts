// DecimalFormat and String.format, for the values of expressions.
import { printf } from "../../java-format.js";
import { asNumber, toText, type JavaValue } from "./values.js";

export { formatDecimal, symbolsOf, unquoted, type NumberSymbols } from "../../java-format.js";

export function formatString(format: string, args: readonly JavaValue[], localeTag: string): string {
  const formatArguments = args.map((value) => ({
    text: toText(value),
    asNumber: () => (value === null ? null : asNumber(value)),
  }));
  return printf(format, formatArguments, localeTag);
}
