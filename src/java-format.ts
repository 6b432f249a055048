// How Java writes numbers: String.format and Double.toString. Reports and grid labels use them.
import {
  formatNumber,
  inGroups,
  inLocalDigits,
  numberPattern,
  symbolsOf,
  type NumberSymbols,
} from "./java-decimal-format.js";
import { Decimal } from "./java-decimal.js";
import { JavaFault } from "./java-fault.js";
import { quote } from "./quoting.js";

export { JavaFault, symbolsOf, type NumberSymbols };

interface FormatNumber {
  readonly value: number;
  readonly isWhole: boolean;
  readonly type: string;
  readonly exact?: Decimal | undefined;
}

export interface FormatArgument {
  /** What %s shows. */
  readonly text: string;
  /** What %d and %f show; null shows as its text. Throws a JavaFault if the argument is no number. */
  asNumber(): FormatNumber | null;
  /** For the conversions that only a Java value has: b, c, h and t with its letter. */
  convert?(conversion: string): string;
}

interface Specifier {
  readonly source: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** In lower case. */
  readonly conversion: string;
}

const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([tT].|.?)/gs;
const WIDEST_FIELD = 1000;
const LONGEST_RESULT = 16_000_000;
const BIT_WIDTHS: Readonly<Record<string, number>> = { byte: 8, short: 16, int: 32, long: 64 };

/** Refuses a pattern with no digits, which Java would print in front of the number. */
export function formatDecimal(value: number | Decimal, pattern: string, symbols: NumberSymbols): string {
  if (!/[#0]/.test(pattern)) throw new JavaFault(`the number pattern ${quote(pattern)} is not supported`);
  return formatNumber(value, numberPattern(pattern), symbols);
}

/** In Java's patterns, quotes guard literal text, and two stand for one. */
export function unquoted(text: string): string {
  return text.replace(/''?/g, (quotes) => quotes.slice(1));
}

export function printf(format: string, args: readonly FormatArgument[], localeName: string): string {
  let nextIndex = 0;
  let argument: FormatArgument | undefined;
  let length = 0;
  return format.replace(
    SPECIFIER,
    (
      source,
      position?: string,
      flags: string = "",
      width = "0",
      precision?: string,
      letters: string = "",
    ) => {
      if (letters === "n") return "\n";
      const specifier = {
        source,
        flags,
        width: Math.min(Number(width), WIDEST_FIELD),
        precision: precision === undefined ? undefined : Number(precision),
        conversion: letters.charAt(0).toLowerCase() + letters.slice(1),
      };
      if (!/^([%sSdfeEgGxXobBcChH]|[tT].)$/.test(letters) || (/[-0]/.test(flags) && !specifier.width))
        throw new JavaFault(`the format ${quote(source)} is not supported`);
      let text = "%";
      if (letters !== "%") {
        if (!flags.includes("<")) argument = args[position ? Number(position) - 1 : nextIndex++];
        if (argument === undefined) throw new JavaFault(`the format ${quote(source)} has no argument`);
        text = converted(argument, specifier, localeName);
      }
      if (/^[A-Z]/.test(letters)) text = text.toUpperCase();
      length += Math.max(text.length, specifier.width);
      if (length > LONGEST_RESULT) throw new JavaFault(`a text would have over ${LONGEST_RESULT} characters`);
      return flags.includes("-") ? text.padEnd(specifier.width) : text.padStart(specifier.width);
    },
  );
}

function converted(argument: FormatArgument, specifier: Specifier, localeName: string): string {
  const { source, conversion, precision } = specifier;
  if (/^[bcht]/.test(conversion)) {
    if (!argument.convert) throw new JavaFault(`the format ${quote(source)} is not supported`);
    return argument.convert(conversion).slice(0, precision);
  }
  if (specifier.flags.includes(",") && !"dfg".includes(conversion))
    throw new JavaFault(`the format ${quote(source)} cannot group digits`);
  const number = conversion === "s" ? null : argument.asNumber();
  if (!number) return argument.text.slice(0, precision);
  if (number.isWhole !== "dxo".includes(conversion) || number.type === "char")
    throw new JavaFault(`the format ${quote(source)} cannot take a value of type ${number.type}`);
  if (number.isWhole && precision !== undefined)
    throw new JavaFault(`the format ${quote(source)} cannot have decimals`);
  return "xo".includes(conversion)
    ? radixText(number, specifier)
    : decimalText(number, specifier, symbolsOf(localeName));
}

function radixText({ value, exact, type }: FormatNumber, { conversion, flags, width }: Specifier): string {
  const whole = exact?.unscaled ?? BigInt(value);
  const bits = BIT_WIDTHS[type];
  const digits = (bits ? BigInt.asUintN(bits, whole) : whole).toString(conversion === "x" ? 16 : 8);
  const prefix = flags.includes("#") ? (conversion === "x" ? "0x" : "0") : "";
  return prefix + digits.padStart(flags.includes("0") ? width - prefix.length : 0, "0");
}

function decimalText({ value, exact }: FormatNumber, specifier: Specifier, symbols: NumberSymbols): string {
  const { flags, width } = specifier;
  if (Number.isNaN(value)) return "NaN";
  const isNegative = value < 0 || Object.is(value, -0);
  const closing = isNegative && flags.includes("(") ? ")" : "";
  const sign = isNegative ? (closing ? "(" : "-") : (/[+ ]/.exec(flags)?.[0] ?? "");
  if (!exact && !Number.isFinite(value)) return `${sign}Infinity${closing}`;

  const [mantissa, exponent] = plainDigits(exact ?? Decimal.parse(String(value)), specifier);
  const [whole = "", decimals] = mantissa.replace("-", "").split(".");
  const grouped = flags.includes(",") ? inGroups(whole, 3, symbols.grouping) : whole;
  const digits =
    grouped + (decimals || flags.includes("#") ? symbols.decimal + (decimals ?? "") : "") + exponent;
  const padded = digits.padStart(flags.includes("0") ? width - sign.length - closing.length : 0, "0");
  return sign + inLocalDigits(padded, symbols) + closing;
}

/** Unlike DecimalFormat, this rounds a double's shortest digits half up: 0.15 gives 0.2. */
function plainDigits(
  number: Decimal,
  { conversion, precision = 6 }: Specifier,
): [mantissa: string, exponent: string] {
  const fixed = (value: Decimal, scale: number): string => value.withScale(scale, "HALF_UP").toPlainString();
  if (conversion === "d" || conversion === "f")
    return [fixed(number, conversion === "d" ? 0 : precision), ""];
  const digitCount = conversion === "e" ? precision + 1 : precision || 1;
  const short = number.withPrecision(digitCount, "HALF_UP");
  const exponent = short.sign && short.exponent;
  if (conversion === "g" && exponent >= -4 && exponent < digitCount)
    return [fixed(short, digitCount - 1 - exponent), ""];
  return [
    fixed(short.timesTenTo(-exponent), digitCount - 1),
    `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`,
  ];
}

export function doubleText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const withPoint = (digits: string): string => (digits.includes(".") ? digits : `${digits}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return withPoint(String(value));
  const [mantissa = "", exponent] = value
    .toExponential(Math.abs(value) === Number.MIN_VALUE ? 1 : undefined)
    .split("e");
  return `${withPoint(mantissa)}E${Number(exponent)}`;
}
