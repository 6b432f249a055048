// String, StringBuilder and Character.
import { BYTES, decodeBytes, encodeText, javaBytes } from "./binary.js";
import { itemsOf, varargs } from "./collections.js";
import { Kind, tableOf, type JavaClass, type JavaClasses } from "./kinds.js";
import { DEFAULT_LOCALE, LOCALE, localeName, localeTag } from "./locale.js";
import { compareTexts } from "./ordering.js";
import { regexOf } from "./regex-search.js";
import { matches, replace, split } from "./regex.js";
import { formatString } from "./text-formats.js";
import {
  arrayOf,
  asIndex,
  asString,
  char,
  checkItemCount,
  checkTextLength,
  int,
  isArray,
  isInstance,
  JavaNumber,
  joinTexts,
  LONGEST_TEXT,
  nonNull,
  numberIn,
  toText,
} from "./values.js";
import type { JavaObject, JavaValue, ValueMethods } from "./values.js";

/** Unlike JavaScript's, it has no no-break spaces. */
const WHITESPACE = /(?![\xa0\u2007\u202f])[\t-\r\p{Z}]/u;
const isWhitespace = (character: string): boolean => WHITESPACE.test(character);
const isSpaceOrControl = (character: string): boolean => character <= " ";

export function trimmed(text: string, sides: "start" | "end" | "both", isBlank = isSpaceOrControl): string {
  let [start, end] = [0, text.length];
  while (sides !== "end" && start < end && isBlank(text[start]!)) start++;
  while (sides !== "start" && start < end && isBlank(text[end - 1]!)) end--;
  return text.slice(start, end);
}

export function repeated(text: string, count: JavaValue): string {
  checkTextLength(text.length * numberIn(count));
  return text.repeat(asIndex(count, LONGEST_TEXT));
}

export function replaced(text: string, target: string, replacement: string): string {
  let { length } = text;
  return text.replaceAll(target, () => {
    checkTextLength((length += replacement.length - target.length));
    return replacement;
  });
}

/** A text, or a character by its code. */
const piece = (value: JavaValue | undefined): string =>
  value instanceof JavaNumber ? String.fromCodePoint(asIndex(value, 0x10ffff)) : asString(value);
const folded = (text: string): string =>
  text.replace(/./gsu, (character) => caseOf(caseOf(character, "toUpperCase"), "toLowerCase"));
const charsText = (value: JavaValue): string =>
  isArray(value) && isInstance(value, "char[]") ? value.map(toText).join("") : toText(value);

/** One character stays one: ß has no upper case. */
function caseOf(character: string, change: "toUpperCase" | "toLowerCase"): string {
  return character[change]().length === character.length ? character[change]() : character;
}

const substring = (text: string, start: JavaValue, end: JavaValue = int(text.length)): string =>
  text.slice(asIndex(start, asIndex(end, text.length)), numberIn(end));

const SEQUENCE_METHODS: ValueMethods<string> = {
  length: (text: string) => text.length,
  isEmpty: (text) => text === "",
  charAt: (text, index) => char(text.charCodeAt(asIndex(index, text.length - 1))),
  indexOf: (text, other, from = int(0)) => text.indexOf(piece(other), numberIn(from)),
  lastIndexOf: (text, other, from = int(text.length)) =>
    numberIn(from) < 0 ? -1 : text.lastIndexOf(piece(other), numberIn(from)),
  substring,
  subSequence: substring,
};

export const STRING_METHODS: ValueMethods<string> = {
  ...SEQUENCE_METHODS,
  isBlank: (text) => trimmed(text, "start", isWhitespace) === "",
  trim: (text) => trimmed(text, "both"),
  strip: (text) => trimmed(text, "both", isWhitespace),
  stripLeading: (text) => trimmed(text, "start", isWhitespace),
  stripTrailing: (text) => trimmed(text, "end", isWhitespace),
  toUpperCase: (text, locale) => (locale ? text.toLocaleUpperCase(localeTag(locale)) : text.toUpperCase()),
  toLowerCase: (text, locale) => (locale ? text.toLocaleLowerCase(localeTag(locale)) : text.toLowerCase()),
  codePointAt: (text, index) => text.codePointAt(asIndex(index, text.length - 1)),
  concat: (text, other) => text + asString(other),
  contains: (text, other) => text.includes(asString(other)),
  contentEquals: (text, other) => text === asString(other),
  startsWith: (text, other, from = int(0)) =>
    numberIn(from) >= 0 && text.startsWith(asString(other), numberIn(from)),
  endsWith: (text, other) => text.endsWith(asString(other)),
  equalsIgnoreCase: (text, other) =>
    typeof other === "string" && text.length === other.length && folded(text) === folded(other),
  compareToIgnoreCase: (text, other) => compareTexts(folded(text), folded(asString(other))),
  replace: (text, target, replacement) => replaced(text, piece(target), piece(replacement)),
  replaceAll: (text, regex, by) => replace(regexOf(asString(regex)), text, asString(by), true),
  replaceFirst: (text, regex, by) => replace(regexOf(asString(regex)), text, asString(by), false),
  matches: (text, regex) => matches(regexOf(asString(regex)), text),
  split: (text, regex, limit = int(0)) => split(regexOf(asString(regex)), text, numberIn(limit)),
  repeat: repeated,
  intern: (text) => text,
  formatted: (text, ...args) => formatString(text, varargs(args), DEFAULT_LOCALE),
  getBytes: (text, charset) => javaBytes(encodeText(text, charset)),
  toCharArray(text) {
    checkItemCount(text.length);
    return arrayOf(
      "char",
      text.split("").map((unit) => char(unit.charCodeAt(0))),
    );
  },
};

interface Builder {
  text: string;
}

function splice(object: JavaObject, start: JavaValue, end: number, inserted: string): JavaObject {
  const builder = object.state as Builder;
  const { text } = builder;
  checkTextLength(text.length + inserted.length);
  const index = asIndex(start, Math.min(end, text.length));
  builder.text = index === text.length ? text + inserted : text.slice(0, index) + inserted + text.slice(end);
  return object;
}

const BUILDER = new Kind<Builder>(["CharSequence", "Appendable"], {
  text: ({ text }) => text,
  methods: {
    ...tableOf(
      Object.keys(SEQUENCE_METHODS),
      (name) =>
        ({ text }: Builder, ...args: JavaValue[]) =>
          SEQUENCE_METHODS[name]!(text, ...args),
    ),
    append({ text }, value, start?: JavaValue, end?: JavaValue) {
      return splice(
        this,
        int(text.length),
        text.length,
        start ? substring(charsText(value), start, end) : charsText(value),
      );
    },
    insert(_, index, value) {
      return splice(this, index, numberIn(index), charsText(value));
    },
    replace(_, start, end, value) {
      return splice(this, start, numberIn(end), asString(value));
    },
    delete(_, start, end) {
      return splice(this, start, numberIn(end), "");
    },
    deleteCharAt({ text }, index) {
      return splice(this, index, asIndex(index, text.length - 1) + 1, "");
    },
    reverse(builder) {
      checkItemCount(builder.text.length);
      builder.text = [...builder.text].reverse().join("");
      return this;
    },
  },
});

const builderClass = (name: string): JavaClass => ({
  new: (start = "") => BUILDER.create({ text: start instanceof JavaNumber ? "" : asString(start) }, name),
});

const CHARACTER_TESTS = {
  isDigit: /\p{Nd}/u,
  isLetter: /\p{L}/u,
  isLetterOrDigit: /[\p{L}\p{Nd}]/u,
  isAlphabetic: /\p{Alpha}/u,
  isUpperCase: /\p{Upper}/u,
  isLowerCase: /\p{Lower}/u,
  isSpaceChar: /\p{Z}/u,
  isWhitespace: WHITESPACE,
};

export const STRING_CLASSES: JavaClasses = {
  "java.lang.String": {
    new: (value = "", charset?: JavaValue) =>
      BYTES.has(value) ? decodeBytes(value, charset) : charsText(nonNull(value)),
    valueOf: (value: JavaValue = null) => charsText(value),
    join: (separator, ...parts) =>
      joinTexts(
        parts.length === 1 && typeof parts[0] !== "string" ? itemsOf(parts[0]) : parts,
        asString(separator),
        toText,
      ),
    format(...args) {
      const locale =
        LOCALE.has(args[0]) || (args[0] === null && typeof args[1] === "string") ? args.shift() : undefined;
      return formatString(asString(args[0]), varargs(args.slice(1)), localeName(locale));
    },
  },
  "java.lang.StringBuilder": builderClass("StringBuilder"),
  "java.lang.StringBuffer": builderClass("StringBuffer"),
  "java.lang.Character": {
    ...Object.fromEntries(
      Object.entries(CHARACTER_TESTS).map(([name, test]) => [
        name,
        (code: JavaValue) => test.test(piece(code)),
      ]),
    ),
    ...tableOf(
      ["toUpperCase", "toLowerCase"] as const,
      (change) => (code: JavaValue) =>
        new JavaNumber((code as JavaNumber).type, caseOf(piece(code), change).codePointAt(0)!),
    ),
    ...tableOf(["new", "valueOf"], () => (code: JavaValue) => char(numberIn(code))),
    toString: piece,
    toChars: (code) => STRING_METHODS.toCharArray!(piece(code)),
    getNumericValue: (code) => (/^[a-z\d]$/i.test(piece(code)) ? parseInt(piece(code), 36) : -1),
  },
};
