// How Java writes numbers: DecimalFormat, String.format and Double.toString. Reports and grid labels use them.
import { JavaFault } from "./java-fault.js";
import { quote } from "./quoting.js";

export { JavaFault };

export interface FormatArgument {
  /** What %s shows. */
  readonly text: string;
  /** What %d and %f show; null shows as its text. Throws a JavaFault if the argument is no number. */
  asNumber(): { readonly value: number; readonly isWhole: boolean; readonly type: string } | null;
}

export interface NumberSymbols {
  readonly decimal: string;
  readonly grouping: string;
}

export function symbolsOf(localeTag: string): NumberSymbols {
  const parts = new Intl.NumberFormat(localeTag).formatToParts(1234567.5);
  const part = (type: string): string | undefined =>
    parts.find((candidate) => candidate.type === type)?.value;
  return { decimal: part("decimal") ?? ".", grouping: part("group") ?? "," };
}

interface Digits {
  readonly leastWhole: number;
  readonly leastDecimals: number;
  readonly mostDecimals: number;
  /** 0 for none. */
  readonly groupSize: number;
  readonly rounding: "halfEven" | "halfExpand";
}

const MOST_DECIMALS = 20;
const WIDEST_FIELD = 1000;

function digitsText(magnitude: number, digits: Digits, symbols: NumberSymbols): string {
  if (!Number.isFinite(magnitude)) return String(magnitude);
  const format = new Intl.NumberFormat("en-US", {
    useGrouping: false,
    minimumFractionDigits: Math.min(digits.leastDecimals, MOST_DECIMALS),
    maximumFractionDigits: Math.min(digits.mostDecimals, MOST_DECIMALS),
    roundingMode: digits.rounding,
  });
  // DecimalFormat rounds the exact binary value, String.format its shortest decimal: 0.15 gives 0.1 and 0.2.
  const source = digits.rounding === "halfEven" ? (magnitude.toFixed(100) as `${number}`) : magnitude;
  const [whole = "", decimals] = format.format(source).split(".");
  const padded = (whole === "0" && decimals ? "" : whole).padStart(digits.leastWhole, "0");
  const grouped = digits.groupSize
    ? padded.replace(new RegExp(`\\B(?=(\\d{${digits.groupSize}})+$)`, "g"), symbols.grouping)
    : padded;
  return decimals ? grouped + symbols.decimal + decimals : grouped;
}

const SUBPATTERN = /^((?:'[^']*'|[^#0,.;'])*)([#0,]*)(?:\.([#0]*))?((?:'[^']*'|[^#0,.;'])*)(?:;(.*))?$/s;

export function formatDecimal(value: number, pattern: string, symbols: NumberSymbols): string {
  const [, prefix = "", whole = "", decimals = "", suffix = "", negative] = SUBPATTERN.exec(pattern) ?? [];
  if (!whole && !decimals) throw new JavaFault(`the number pattern ${quote(pattern)} is not supported`);
  const leastDecimals = decimals.replaceAll("#", "").length;
  const zeros = whole.replace(/[#,]/g, "").length;
  const digits: Digits = {
    // A pattern with no 0 at all, such as #.#, still shows one before the point.
    leastWhole: zeros === 0 && leastDecimals === 0 && whole ? 1 : zeros,
    leastDecimals,
    mostDecimals: decimals.length,
    groupSize: whole.includes(",") ? whole.length - whole.lastIndexOf(",") - 1 : 0,
    rounding: "halfEven",
  };
  const isPercent = (prefix + suffix).replace(/'[^']*'/g, "").includes("%");
  const number = digitsText(Math.abs(value) * (isPercent ? 100 : 1), digits, symbols);
  const [, minusPrefix = `-${prefix}`, , , minusSuffix = suffix] =
    (negative && SUBPATTERN.exec(negative)) || [];
  return value < 0
    ? unquoted(minusPrefix) + number + unquoted(minusSuffix)
    : unquoted(prefix) + number + unquoted(suffix);
}

/** In Java's patterns, quotes guard literal text, and two stand for one. */
export function unquoted(text: string): string {
  return text.replace(/''?/g, (quotes) => quotes.slice(1));
}

export function printf(format: string, args: readonly FormatArgument[], localeTag: string): string {
  let nextIndex = 0;
  const specifier = /%(?:(\d+)\$)?([-+ 0,]*)(\d+)?(?:\.(\d+))?(.?)/gs;
  return format.replace(
    specifier,
    (
      whole,
      position?: string,
      flags: string = "",
      width?: string,
      precision?: string,
      conversion?: string,
    ) => {
      if (conversion === "%" || conversion === "n") return conversion === "n" ? "\n" : "%";
      if (!conversion || !"sSdf".includes(conversion))
        throw new JavaFault(`the format ${quote(whole)} is not supported`);
      const argument = args[position ? Number(position) - 1 : nextIndex++];
      if (argument === undefined) throw new JavaFault(`the format ${quote(whole)} has no argument`);
      const widthChars = Math.min(Number(width ?? 0), WIDEST_FIELD);
      const pad = (text: string): string =>
        flags.includes("-") ? text.padEnd(widthChars) : text.padStart(widthChars);
      const given = /s/i.test(conversion) ? null : argument.asNumber();
      if (!given) {
        const text = argument.text.slice(0, precision ? Number(precision) : undefined);
        return pad(conversion === "S" ? text.toUpperCase() : text);
      }

      const { value, isWhole, type } = given;
      if (isWhole !== (conversion === "d"))
        throw new JavaFault(`the format ${quote(whole)} cannot take a value of type ${type}`);
      const decimals = isWhole ? 0 : Number(precision ?? 6);
      const digits = {
        leastWhole: 1,
        leastDecimals: decimals,
        mostDecimals: decimals,
        groupSize: flags.includes(",") ? 3 : 0,
      };
      const number = digitsText(Math.abs(value), { ...digits, rounding: "halfExpand" }, symbolsOf(localeTag));
      const sign = value < 0 ? "-" : (/[+ ]/.exec(flags)?.[0] ?? "");
      return pad(sign + (flags.includes("0") ? number.padStart(widthChars - sign.length, "0") : number));
    },
  );
}

export function doubleText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const withPoint = (digits: string): string => (digits.includes(".") ? digits : `${digits}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return withPoint(String(value));
  const [mantissa = "", exponent] = value.toExponential().split("e");
  return `${withPoint(mantissa)}E${Number(exponent)}`;
}
