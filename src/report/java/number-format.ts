// DecimalFormat, NumberFormat and their symbols, as objects.
import {
  formatNumber,
  numberPattern,
  parseNumber,
  symbolsOf,
  type NumberPattern,
  type NumberSymbols,
} from "../../java-decimal-format.js";
import { ROUNDINGS, type Decimal } from "../../java-decimal.js";
import { localeData } from "../../java-locales.js";
import { ENUM } from "./enums.js";
import { Kind, tableOf, type JavaClass, type JavaClasses } from "./kinds.js";
import { DEFAULT_LOCALE, localeName } from "./locale.js";
import {
  asBoolean,
  asNumber,
  asString,
  bigDecimal,
  char,
  decimalOf,
  double,
  JavaFault,
  long,
  nonNull,
  numberIn,
  toText,
} from "./values.js";
import type { JavaNumber, JavaValue, Methods } from "./values.js";

export { formatDecimal, symbolsOf, unquoted, type NumberSymbols } from "../../java-format.js";

/** Only floats and doubles are rounded as binary numbers. */
export const formattable = (number: JavaNumber): number | Decimal =>
  number.isWhole || number.exact ? decimalOf(number) : number.value;

const SYMBOL_NAMES = {
  DecimalSeparator: "decimal",
  GroupingSeparator: "grouping",
  MinusSign: "minus",
  Percent: "percent",
  ZeroDigit: "zero",
  MonetaryDecimalSeparator: "moneyDecimal",
} as const;

const SYMBOLS = new Kind<NumberSymbols>(["DecimalFormatSymbols"], {
  methods: {
    ...Object.fromEntries(
      Object.entries(SYMBOL_NAMES).map(([name, key]) => [
        `get${name}`,
        (symbols: NumberSymbols) => char(symbols[key]!.charCodeAt(0)),
      ]),
    ),
    ...Object.fromEntries(
      Object.entries(SYMBOL_NAMES).map(([name, key]) => [
        `set${name}`,
        (symbols: NumberSymbols, value: JavaValue) => void (symbols[key] = toText(value)),
      ]),
    ),
    getCurrencySymbol: ({ currencySymbol }) => currencySymbol,
    setCurrencySymbol: (symbols, text) => void (symbols.currencySymbol = asString(text)),
  },
});

interface NumberFormat {
  pattern: NumberPattern;
  symbols: NumberSymbols;
  readsBigDecimals?: boolean;
}

/** Raising the least count raises the most with it, and lowering the most lowers the least. */
function digitCounts(
  name: string,
  least: "leastWhole" | "leastDecimals",
  most: "mostWhole" | "mostDecimals",
): Methods<NumberFormat> {
  return {
    [`getMinimum${name}Digits`]: ({ pattern }) => pattern[least],
    [`getMaximum${name}Digits`]: ({ pattern }) => Math.min(pattern[most], 2 ** 31 - 1),
    [`setMinimum${name}Digits`]({ pattern }, count) {
      pattern[least] = Math.max(0, numberIn(count));
      pattern[most] = Math.max(pattern[least], pattern[most]);
    },
    [`setMaximum${name}Digits`]({ pattern }, count) {
      pattern[most] = Math.max(0, numberIn(count));
      pattern[least] = Math.min(pattern[least], pattern[most]);
    },
  };
}

function parse({ pattern, symbols, readsBigDecimals }: NumberFormat, text: JavaValue): JavaValue {
  const number = parseNumber(asString(text), pattern, symbols);
  if (readsBigDecimals) return bigDecimal(number);
  const whole = long(number.toBigInt());
  return decimalOf(whole).compare(number) === 0 ? whole : double(number.toNumber());
}

const NUMBER_FORMAT = new Kind<NumberFormat>(["DecimalFormat", "NumberFormat", "Format"], {
  methods: {
    format({ pattern, symbols }, value) {
      // Java throws an IllegalArgumentException here, not the NullPointerException that would give null.
      if (value === null) throw new JavaFault("null cannot be formatted as a number");
      return formatNumber(formattable(asNumber(value)), pattern, symbols);
    },
    parse,
    parseObject: parse,
    ...digitCounts("Integer", "leastWhole", "mostWhole"),
    ...digitCounts("Fraction", "leastDecimals", "mostDecimals"),
    applyPattern: (format, text) =>
      void (format.pattern = { ...numberPattern(asString(text)), rounding: format.pattern.rounding }),
    setGroupingUsed: ({ pattern }, isUsed) => void (pattern.isGrouped = asBoolean(isUsed)),
    setGroupingSize: ({ pattern }, size) => void (pattern.groupSize = Math.max(0, numberIn(size))),
    setRoundingMode: ({ pattern }, mode) => void (pattern.rounding = ROUNDINGS[ENUM.stateOf(mode).ordinal]!),
    setParseBigDecimal: (format, isOn) => void (format.readsBigDecimals = asBoolean(isOn)),
    getDecimalFormatSymbols: ({ symbols }) => SYMBOLS.create({ ...symbols }),
    setDecimalFormatSymbols: (format, symbols) => void (format.symbols = { ...SYMBOLS.stateOf(symbols) }),
  },
});

export type NumberStyle = "number" | "percent" | "currency" | "integer";

export function stylePatternOf(style: NumberStyle, locale: string): NumberPattern {
  const pattern = numberPattern(
    localeData(locale)("numberPatterns")[Math.max(0, ["number", "percent", "currency"].indexOf(style))]!,
  );
  return style === "integer" ? { ...pattern, leastDecimals: 0, mostDecimals: 0 } : { ...pattern };
}

const inStyle =
  (style: NumberStyle) =>
  (locale: JavaValue = DEFAULT_LOCALE): JavaValue =>
    NUMBER_FORMAT.create({
      pattern: stylePatternOf(style, localeName(nonNull(locale))),
      symbols: symbolsOf(localeName(locale)),
    });

const NUMBER_FORMAT_CLASS: JavaClass = {
  getInstance: inStyle("number"),
  getNumberInstance: inStyle("number"),
  getIntegerInstance: inStyle("integer"),
  getPercentInstance: inStyle("percent"),
  getCurrencyInstance: inStyle("currency"),
};

export const NUMBER_FORMAT_CLASSES: JavaClasses = {
  "java.text.NumberFormat": NUMBER_FORMAT_CLASS,
  "java.text.DecimalFormat": {
    ...NUMBER_FORMAT_CLASS,
    new: (pattern = "#,##0.###", symbols?: JavaValue) =>
      NUMBER_FORMAT.create({
        pattern: { ...numberPattern(asString(pattern)) },
        symbols: symbols === undefined ? symbolsOf(DEFAULT_LOCALE) : { ...SYMBOLS.stateOf(symbols) },
      }),
  },
  "java.text.DecimalFormatSymbols": tableOf(
    ["new", "getInstance"],
    () =>
      (locale: JavaValue = DEFAULT_LOCALE) =>
        SYMBOLS.create({ ...symbolsOf(localeName(nonNull(locale))) }),
  ),
};
