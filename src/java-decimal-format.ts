// java.text.DecimalFormat: its patterns, and the writing and reading of numbers by them.
import { Decimal, MOST_DIGITS, tooManyDigits, type Rounding } from "./java-decimal.js";
import { JavaFault } from "./java-fault.js";
import { localeData } from "./java-locales.js";
import { memoised } from "./memo.js";
import { quote } from "./quoting.js";

export interface NumberSymbols {
  decimal: string;
  grouping: string;
  minus?: string;
  percent?: string;
  zero?: string;
  exponent?: string;
  notANumber?: string;
  currencyCode?: string;
  currencySymbol?: string;
  moneyDecimal?: string;
  moneyGrouping?: string;
}

export const symbolsOf = memoised((localeName): Readonly<NumberSymbols> => {
  const data = localeData(localeName);
  const [
    decimal = ".",
    grouping = ",",
    minus,
    percent,
    zero,
    exponent,
    notANumber,
    moneyDecimal,
    moneyGrouping,
  ] = data("symbols");
  const [currencyCode, currencySymbol] = data("currency");
  return {
    decimal,
    grouping,
    minus,
    percent,
    zero,
    exponent,
    notANumber,
    currencyCode,
    currencySymbol,
    moneyDecimal,
    moneyGrouping,
  };
});

export interface NumberPattern {
  /** These four are still patterns, with their quotes. */
  prefix: string;
  suffix: string;
  minusPrefix: string;
  minusSuffix: string;
  leastWhole: number;
  mostWhole: number;
  leastDecimals: number;
  mostDecimals: number;
  /** 0 for no exponent. */
  exponentDigits: number;
  groupSize: number;
  isGrouped: boolean;
  alwaysShowsPoint: boolean;
  isMoney: boolean;
  multiplier: number;
  rounding: Rounding;
}

const PATTERN_PART = /'[^']*'?|[#0,.]+(?:E0*)?|[^]/g;

export const numberPattern = memoised((pattern): Readonly<NumberPattern> => {
  const fault = (): JavaFault => new JavaFault(`the number pattern ${quote(pattern)} is malformed`);
  const halves = [{ prefix: "", digits: "", suffix: "" }];
  for (const part of pattern.match(PATTERN_PART) ?? []) {
    const half = halves.at(-1)!;
    if (part.startsWith("'") && !/.'$/s.test(part)) throw fault();
    if (part === ";" && (!half.digits || halves.length > 1)) throw fault();
    if (part === ";") halves.push({ prefix: "", digits: "", suffix: "" });
    else half[/^[#0,.]/.test(part) ? "digits" : half.digits ? "suffix" : "prefix"] += part;
  }
  const { prefix, digits, suffix } = halves[0]!;
  const [mantissa = "", exponent] = digits.split("E");
  const places = mantissa.replace(/[,.]/g, "");
  if (!/^[#0,]*(\.[#0]*)?$/.test(mantissa) || /,(\.|$)/.test(mantissa) || !/^#*(0+#*)?$/.test(places))
    throw fault();
  if (exponent !== undefined && !/^0+$/.test(exponent)) throw fault();

  const [grouped = "", afterPoint] = mantissa.split(".");
  let whole = grouped.replaceAll(",", "");
  let decimals = afterPoint ?? "";
  // With a point but no 0 at all, the digit next to the point counts as one: #.# is 0.#
  if (afterPoint !== undefined && places && !places.includes("0")) {
    if (whole) whole = `${whole.slice(1)}0`;
    else decimals = `0${decimals.slice(1)}`;
  }
  if (whole.includes("0#") || decimals.includes("#0") || (whole.endsWith("#") && whole.includes("0")))
    throw fault();

  const signs = (prefix + suffix).replace(/'[^']*'/g, "");
  if (/[%‰].*[%‰]/s.test(signs)) throw fault();
  const negative = halves[1];
  const hasOwnMinus =
    negative &&
    negative.prefix + negative.digits &&
    (negative.prefix !== prefix || negative.suffix !== suffix);
  return {
    prefix,
    suffix,
    minusPrefix: hasOwnMinus ? negative.prefix : `-${prefix}`,
    minusSuffix: hasOwnMinus ? negative.suffix : suffix,
    leastWhole: whole.replaceAll("#", "").length,
    mostWhole: exponent ? whole.length : Infinity,
    leastDecimals: decimals.replaceAll("#", "").length,
    mostDecimals: pattern ? decimals.length : MOST_DIGITS,
    exponentDigits: exponent?.length ?? 0,
    groupSize: grouped.includes(",") ? grouped.length - grouped.lastIndexOf(",") - 1 : pattern ? 0 : 3,
    isGrouped: grouped.includes(",") || !pattern,
    alwaysShowsPoint: afterPoint !== undefined && (!whole || !decimals),
    isMoney: signs.includes("¤"),
    multiplier: signs.includes("%") ? 100 : signs.includes("‰") ? 1000 : 1,
    rounding: "HALF_EVEN",
  };
});

function affixText(affix: string, symbols: NumberSymbols): string {
  if (!affix) return affix;
  return affix.replace(/''|'((?:[^']|'')*)'|¤¤?|[-%]/g, (part, quoted?: string) => {
    if (part.startsWith("'")) return quoted?.replaceAll("''", "'") ?? "'";
    if (part === "-" || part === "%") return (part === "-" ? symbols.minus : symbols.percent) ?? part;
    return (part === "¤" ? symbols.currencySymbol : symbols.currencyCode) ?? "¤";
  });
}

export function inGroups(digits: string, size: number, separator: string): string {
  let text = digits.slice(0, digits.length % size || size);
  for (let start = text.length; start < digits.length; start += size)
    text += separator + digits.slice(start, start + size);
  return text;
}

export function inLocalDigits(text: string, { zero = "0" }: NumberSymbols): string {
  return zero === "0"
    ? text
    : text.replace(/\d/g, (digit) => String.fromCharCode(zero.charCodeAt(0) + Number(digit)));
}

/** A double counts with its shortest digits, but a tie among those is settled by its exact binary value. */
function rounded(
  value: number | Decimal,
  scaleFor: (shortest: Decimal) => number,
  rounding: Rounding,
): Decimal {
  const shortest = typeof value === "number" ? Decimal.parse(String(value)) : value;
  const scale = scaleFor(shortest);
  if (shortest.scale <= scale) return shortest;
  const isTie =
    typeof value === "number" &&
    rounding.startsWith("HALF") &&
    shortest.scale === scale + 1 &&
    shortest.digits.endsWith("5");
  return (isTie ? Decimal.exactly(value) : shortest).withScale(scale, rounding);
}

function withoutEndZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

function fixedText(value: number | Decimal, pattern: NumberPattern, point: string, grouping: string): string {
  const number = rounded(value, () => pattern.mostDecimals, pattern.rounding);
  const [all = "", given = ""] = number.toPlainString().replace("-", "").split(".");
  const decimals = withoutEndZeros(given).padEnd(pattern.leastDecimals, "0");
  const padded = (all === "0" ? "" : all).padStart(pattern.leastWhole, "0");
  const whole = padded.slice(Math.max(0, padded.length - pattern.mostWhole)) || (decimals ? "" : "0");
  const grouped =
    pattern.isGrouped && pattern.groupSize ? inGroups(whole, pattern.groupSize, grouping) : whole;
  return decimals || pattern.alwaysShowsPoint ? grouped + point + decimals : grouped;
}

function scientificText(
  value: number | Decimal,
  pattern: NumberPattern,
  point: string,
  symbols: NumberSymbols,
): string {
  const { leastWhole, mostWhole } = pattern;
  const number = rounded(
    value,
    ({ exponent }) => mostWhole + pattern.mostDecimals - 1 - exponent,
    pattern.rounding,
  );
  // With optional whole digits, the exponent is a multiple of their count.
  const isStepped = mostWhole > 1 && mostWhole > leastWhole;
  const wholeCount = isStepped
    ? 1 + (number.sign && ((number.exponent % mostWhole) + mostWhole) % mostWhole)
    : leastWhole;
  const exponent = number.sign && number.exponent + 1 - wholeCount;
  const digits = withoutEndZeros(number.digits).padEnd(
    Math.max(wholeCount, leastWhole + pattern.leastDecimals),
    "0",
  );
  const decimals = digits.slice(wholeCount);
  const power =
    (exponent < 0 ? (symbols.minus ?? "-") : "") +
    String(Math.abs(exponent)).padStart(pattern.exponentDigits, "0");
  return (
    digits.slice(0, wholeCount) +
    (decimals || pattern.alwaysShowsPoint ? point : "") +
    decimals +
    (symbols.exponent ?? "E") +
    power
  );
}

function separatorsFor(
  { isMoney }: NumberPattern,
  symbols: NumberSymbols,
): [point: string, grouping: string] {
  return [
    (isMoney && symbols.moneyDecimal) || symbols.decimal,
    (isMoney && symbols.moneyGrouping) || symbols.grouping,
  ];
}

export function formatNumber(
  given: number | Decimal,
  pattern: NumberPattern,
  symbols: NumberSymbols,
): string {
  if (Number.isNaN(given)) return symbols.notANumber ?? "NaN";
  if (pattern.leastWhole + pattern.leastDecimals > MOST_DIGITS) throw tooManyDigits();
  const value =
    typeof given === "number"
      ? given * pattern.multiplier
      : given.times(new Decimal(BigInt(pattern.multiplier)));
  const isNegative = typeof value === "number" ? value < 0 || Object.is(value, -0) : value.sign < 0;
  const [point, grouping] = separatorsFor(pattern, symbols);
  let digits = "∞";
  if (typeof value !== "number" || Number.isFinite(value))
    digits = pattern.exponentDigits
      ? scientificText(value, pattern, point, symbols)
      : fixedText(value, pattern, point, grouping);
  const [prefix, suffix] = isNegative
    ? [pattern.minusPrefix, pattern.minusSuffix]
    : [pattern.prefix, pattern.suffix];
  return affixText(prefix, symbols) + inLocalDigits(digits, symbols) + affixText(suffix, symbols);
}

/** Reads the number that the text starts with, and ignores the rest, as Java does. */
export function parseNumber(text: string, pattern: NumberPattern, symbols: NumberSymbols): Decimal {
  const [point, grouping] = separatorsFor(pattern, symbols);
  const literal = (symbol: string): string => symbol.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  const groups = pattern.isGrouped ? `(?:${literal(grouping)}\\d+)*` : "";
  const read = (prefix: string, suffix: string): RegExpExecArray | null =>
    new RegExp(
      `^${literal(affixText(prefix, symbols))}(?=(?:${literal(point)})?\\d)(\\d*)(?!\\d)(${groups})(?:${literal(point)}(\\d*))?(?:E(-?\\d+))?${literal(affixText(suffix, symbols))}`,
    ).exec(text);
  const plus = read(pattern.prefix, pattern.suffix);
  const minus = read(pattern.minusPrefix, pattern.minusSuffix);
  const match = minus && minus[0].length > (plus?.[0].length ?? 0) ? minus : plus;
  if (!match) throw new JavaFault(`${quote(text)} cannot be read as a number`);
  const [, first, rest = "", decimals = "", exponent = "0"] = match;
  const number = Decimal.parse(
    `${match === minus ? "-" : ""}${first}${rest.replaceAll(grouping, "")}.${decimals}e${exponent}`,
  );
  return number.dividedToPrecision(new Decimal(BigInt(pattern.multiplier)), 34, "HALF_EVEN");
}
