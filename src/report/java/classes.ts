// The allow-list: every class that an expression may name.
import { quote } from "../../quoting.js";
import { emptyDataSource } from "../records.js";
import { javaDate } from "./dates.js";
import { formatDate } from "./date-format.js";
import { javaLocale, localeTag } from "./locale.js";
import { formatDecimal, formatString, symbolsOf, type NumberSymbols } from "./number-format.js";
import { convert, promoted } from "./operators.js";
import {
  asNumber,
  asString,
  double,
  int,
  isArray,
  isObjectOf,
  JavaFault,
  JavaNumber,
  JavaObject,
  stateOf,
  toText,
} from "./values.js";
import type { JavaValue, Members, Method, NumberType } from "./values.js";

/** Static members by name, and the constructor as `new`. */
export type JavaClass = Members;

function numberBox(type: NumberType, parserName: string): JavaClass {
  const syntax =
    type === "int" || type === "long" ? /^[-+]?\d+$/ : /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
  const valueOf: Method = (value) => {
    if (typeof value !== "string") return convert(asNumber(value), type);
    const number = syntax.test(value) ? new JavaNumber(type, Number(value)) : undefined;
    if (number && (!number.isWhole || number.value === Number(value))) return number;
    throw new JavaFault(`${quote(value)} cannot be read as a number of type ${type}`);
  };
  return {
    new: valueOf,
    valueOf,
    [parserName]: valueOf,
    toString: (value: JavaValue) => toText(convert(asNumber(value), type)),
  };
}

const toBoolean: Method = (value) =>
  value === true || (typeof value === "string" && value.toLowerCase() === "true");

const onDoubles =
  (calculate: (...values: number[]) => number): Method =>
  (...args) =>
    double(calculate(...args.map((value) => asNumber(value).value)));

const keepingType =
  (calculate: (...values: number[]) => number): Method =>
  (...args) => {
    const numbers = args.map(asNumber);
    return new JavaNumber(
      promoted(numbers[0]!.type, numbers[1]?.type),
      calculate(...numbers.map(({ value }) => value)),
    );
  };

const LOCALE_CONSTANTS = {
  ROOT: "",
  ENGLISH: "en",
  US: "en_US",
  UK: "en_GB",
  FRENCH: "fr",
  FRANCE: "fr_FR",
  GERMAN: "de",
  GERMANY: "de_DE",
  ITALIAN: "it",
  ITALY: "it_IT",
};

const symbolsFor: Method = (locale) =>
  new JavaObject(["DecimalFormatSymbols"], {}, symbolsOf(localeTag(locale)));

/** A spreadsheet's name for a column, counted from 0: A to Z, then AA. */
function columnLetters(index: number): string {
  const last = String.fromCharCode("A".charCodeAt(0) + (index % 26));
  return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}

/** Blank for −1, which stands for no page, and as in MapFish Print for page 0 too. */
const HUMAN_ALPHA_SERIE: JavaClass = {
  toString(number: JavaValue) {
    const index = convert(asNumber(number), "int").value;
    return index > 0 ? columnLetters(index) : "";
  },
};

const CLASSES: Readonly<Record<string, JavaClass>> = {
  "java.lang.String": {
    new: (text = "") => asString(text),
    valueOf: (value: JavaValue = null) => toText(value),
    join: (separator, ...parts) =>
      parts
        .flatMap((part) => (isArray(part) ? part : [part]))
        .map(toText)
        .join(asString(separator)),
    format(...args) {
      const locale = isObjectOf(args[0], "Locale") ? args.shift() : undefined;
      return formatString(asString(args[0]), args.slice(1), localeTag(locale));
    },
  },
  "java.lang.Boolean": {
    new: toBoolean,
    valueOf: toBoolean,
    parseBoolean: toBoolean,
    TRUE: true,
    FALSE: false,
  },
  "java.lang.Integer": numberBox("int", "parseInt"),
  "java.lang.Long": numberBox("long", "parseLong"),
  "java.lang.Float": numberBox("float", "parseFloat"),
  "java.lang.Double": numberBox("double", "parseDouble"),
  "java.lang.Math": {
    PI: double(Math.PI),
    abs: keepingType(Math.abs),
    min: keepingType(Math.min),
    max: keepingType(Math.max),
    round: (value) =>
      new JavaNumber(asNumber(value).type === "float" ? "int" : "long", Math.round(asNumber(value).value)),
    floor: onDoubles(Math.floor),
    ceil: onDoubles(Math.ceil),
    sqrt: onDoubles(Math.sqrt),
    pow: onDoubles(Math.pow),
    log10: onDoubles(Math.log10),
    sin: onDoubles(Math.sin),
    cos: onDoubles(Math.cos),
    toDegrees: onDoubles((radians) => radians * (180 / Math.PI)),
    toRadians: onDoubles((degrees) => degrees * (Math.PI / 180)),
  },
  "java.util.Locale": {
    new: (...parts) => javaLocale(parts.map(asString).join("_")),
    ...Object.fromEntries(
      Object.entries(LOCALE_CONSTANTS).map(([constant, name]) => [constant, javaLocale(name)]),
    ),
  },
  "java.util.Date": {
    new(...args) {
      const [first, month = 0, day = 1, ...time] = args.map((value) => asNumber(value).value);
      return javaDate(
        args.length > 1 ? new Date(first! + 1900, month, day, ...time).getTime() : (first ?? Date.now()),
      );
    },
  },
  "java.text.SimpleDateFormat": {
    new(pattern = "M/d/yy, h:mm a", locale) {
      const format: Method = (date) =>
        formatDate(stateOf<Date>(date, "Date"), asString(pattern), localeTag(locale));
      return new JavaObject(["SimpleDateFormat", "DateFormat", "Format"], { format });
    },
  },
  "java.text.DecimalFormatSymbols": { new: symbolsFor, getInstance: symbolsFor },
  "java.text.DecimalFormat": {
    new(pattern = "#,##0.###", symbols = symbolsFor()) {
      const chosen = stateOf<NumberSymbols>(symbols, "DecimalFormatSymbols");
      const format: Method = (value) => formatDecimal(asNumber(value).value, asString(pattern), chosen);
      return new JavaObject(["DecimalFormat", "NumberFormat", "Format"], { format });
    },
  },
  "net.sf.jasperreports.engine.JREmptyDataSource": {
    new: (count = int(1)) => emptyDataSource(asNumber(count).value),
  },
  "org.mapfish.print.jasperreports.HumanAlphaSerie": HUMAN_ALPHA_SERIE,
  // Its package before MapFish Print 3.31.
  "org.mapfish.print.HumanAlphaSerie": HUMAN_ALPHA_SERIE,
};

/** By its full name or, since templates import these packages implicitly, its simple one. */
export function findClass(name: string): JavaClass | undefined {
  const isNamed = (fullName: string): boolean =>
    fullName === name || fullName.slice(fullName.lastIndexOf(".") + 1) === name;
  return Object.entries(CLASSES).find(([fullName]) => isNamed(fullName))?.[1];
}
