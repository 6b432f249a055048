// A config's regular expressions, which are Java's and must match the whole text.
import { messageOf } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { errorAt, type Reading } from "../../schema-reading.js";

const POSIX_CLASSES: Readonly<Partial<Record<string, string>>> = {
  Alpha: "a-zA-Z",
  Digit: "0-9",
  Alnum: "a-zA-Z0-9",
  Lower: "a-z",
  Upper: "A-Z",
  XDigit: "0-9a-fA-F",
  Space: "\\s",
};
const ANCHORS: Readonly<Partial<Record<string, string>>> = { "\\A": "^", "\\z": "$", "\\Z": "$" };
const TOKEN = /\\Q.*?(?:\\E|$)|\\p\{\w+\}|\\.|&&|./gs;

export function wholeTextPattern(java: string, reading: Reading): RegExp {
  const [, flags = "", body = ""] = /^(?:\(\?([is]+)\))?(.*)$/s.exec(java)!;
  try {
    // Compiled alone first, so that a stray parenthesis cannot pair with ours.
    const { source } = new RegExp(translated(body), "u");
    return new RegExp(`^(?:${source})$`, `${flags}u`);
  } catch (thrown) {
    throw errorAt(
      reading,
      `the pattern ${quote(java)} cannot be used (${messageOf(thrown).replace(/^.*: /, "")})`,
      "Correct it, and do without possessive quantifiers, atomic groups, nested classes and flags after the start",
    );
  }
}

function translated(java: string): string {
  const literal = (text: string): string =>
    text.replace(/\W/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
  let isInClass = false;
  return java
    .replace(TOKEN, (token) => {
      // JavaScript would read these as plain characters, and so match something else.
      if (isInClass && (token === "[" || token === "&&")) throw new Error("a class within a class");
      if (token === "]" && !isInClass) return "\\]";
      if (token === "[" || token === "]") isInClass = token === "[";
      if (token.startsWith("\\Q")) return literal(token.slice(2).replace(/\\E$/, ""));
      if (/^\\\W$/.test(token)) return literal(token.slice(1));
      if (token === "\\_") return "_";
      const posix = token.startsWith("\\p{") ? POSIX_CLASSES[token.slice(3, -1)] : undefined;
      if (posix) return isInClass ? posix : `[${posix}]`;
      return ANCHORS[token] ?? token;
    })
    .replace(/(?<=\[(?:\\.|[^\]\\])*\\[wds])-/g, "\\-");
}

/** Fills `$1` and `${name}` from a match of the pattern. A backslash makes the next character plain. */
export function replacementFor(
  pattern: RegExp,
  template: string,
  reading: Reading,
): (match: RegExpExecArray) => string {
  const fill = (match: RegExpExecArray): string =>
    template.replace(
      /\\(.)|\$(\d+)|\$\{(\w+)\}/gs,
      (reference, plain?: string, digits?: string, name?: string) => {
        if (plain !== undefined) return plain;
        if (name !== undefined && match.groups && name in match.groups) return match.groups[name] ?? "";
        // As many digits as still name a group; the rest are text.
        for (let length = digits?.length ?? 0; length > 0; length--) {
          const group = Number(digits!.slice(0, length));
          if (group < match.length) return (match[group] ?? "") + digits!.slice(length);
        }
        throw errorAt(
          reading,
          `the pattern has no group ${reference}`,
          "Add the group, or write \\$ for a plain $",
        );
      },
    );
  // A match of nothing has all the groups, and so shows a wrong reference when the app loads.
  fill(new RegExp(`${pattern.source}|`, pattern.flags).exec("")!);
  return fill;
}
