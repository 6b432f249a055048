import { createRequire } from "node:module";
import type { RE2JS } from "re2js";
import { toNumber } from "../../to-number.js";
import type { Feature } from "../../vector/feature.js";
import { concatenation, isTrue, toText, type Expression, type Value } from "../expression.js";
import {
  ArgumentFault,
  defined,
  ofValues,
  type FunctionDefinition,
  type FunctionTable,
} from "./definition.js";

/** Replacements inside replacements would otherwise fill the memory. */
const LONGEST_REPLACED_TEXT = 1_000_000;
const LONGEST_PATTERN = 2000;

/** A missing first argument gives a missing result. */
function ofText(count: number, compute: (text: string, ...others: string[]) => Value): FunctionDefinition {
  return ofValues(count, count, (text, ...others) =>
    text === null ? null : compute(toText(text), ...others.map(toText)),
  );
}

const matching = defined(2, 2, ([subject, pattern]) => {
  const regexOf = regexFrom(pattern!);
  return (feature) => {
    const text = subject!(feature);
    return text !== null && regexOf(feature).matches(toText(text));
  };
});

export const TEXT_FUNCTIONS: FunctionTable = {
  Concatenate: defined(1, Infinity, concatenation),
  strConcat: defined(2, 2, concatenation),
  strLength: ofValues(1, 1, (text) => toText(text).length),
  length: ofValues(1, 1, (text) => toText(text).length),
  strToLowerCase: ofText(1, (text) => text.toLowerCase()),
  strToUpperCase: ofText(1, (text) => text.toUpperCase()),
  strCapitalize: ofText(1, (text) =>
    text.toLowerCase().replace(/(?<!\S)\S/gu, (first) => first.toUpperCase()),
  ),
  strTrim: ofText(1, (text) => text.trim()),
  strStripAccents: ofText(1, (text) => text.normalize("NFD").replace(/\p{Mn}/gu, "")),
  strURLEncode: ofText(1, encodeURIComponent),
  strStartsWith: ofText(2, (text, start) => text.startsWith(start)),
  strEndsWith: ofText(2, (text, end) => text.endsWith(end)),
  strEqualsIgnoreCase: ofText(2, (a, b) => a.toLowerCase() === b.toLowerCase()),
  strIndexOf: ofText(2, (text, part) => text.indexOf(part)),
  strLastIndexOf: ofText(2, (text, part) => text.lastIndexOf(part)),
  strSubstring: ofText(3, (text, begin, end) => text.slice(toNumber(begin), toNumber(end))),
  strSubstringStart: ofText(2, (text, begin) => text.slice(toNumber(begin))),
  strDefaultIfBlank: ofValues(2, 2, (text, fallback) => (toText(text).trim() ? text : fallback)),
  strAbbreviate: ofText(4, (text, least, most, ending) => {
    const space = text.indexOf(" ", toNumber(least));
    const end = Math.min(space < 0 ? Infinity : space, toNumber(most) < 0 ? Infinity : toNumber(most));
    return end < text.length ? text.slice(0, end) + ending : text;
  }),
  strMatches: matching,
  isLike: matching,
  strReplace: defined(4, 4, ([subject, pattern, replacement, isEvery]) => {
    const regexOf = regexFrom(pattern!);
    return (feature) => {
      const value = subject!(feature);
      if (value === null) return null;
      const [text, by] = [toText(value), toText(replacement!(feature))];
      if (text.length * by.length > LONGEST_REPLACED_TEXT) throw new ArgumentFault("the text grows too long");
      const matcher = regexOf(feature).matcher(text);
      return isTrue(isEvery!(feature)) ? matcher.replaceAll(by, true) : matcher.replaceFirst(by, true);
    };
  }),
};

/** RE2 takes linear time whatever the pattern, where JavaScript's own engine can take for ever. */
function regexFrom(pattern: Expression): (feature: Feature) => RE2JS {
  const library = createRequire(import.meta.url)("re2js") as { RE2JS: typeof RE2JS };
  const compile = (source: string): { source: string; regex: RE2JS } => {
    if (source.length > LONGEST_PATTERN)
      throw new ArgumentFault(`a pattern may have ${LONGEST_PATTERN} characters at most`);
    return { source, regex: library.RE2JS.compile(source) };
  };
  let latest = compile(toText(pattern.literal ?? null));
  return (feature) => {
    const source = toText(pattern(feature));
    if (source !== latest.source) latest = compile(source);
    return latest.regex;
  };
}
