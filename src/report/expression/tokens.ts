import { JavaNumber, type JavaValue } from "../java/values.js";

const TOKEN = new RegExp(
  [
    /\/\/.*|\/\*[^]*?\*\//, // comments
    /\$[A-Z]\{[^}]*\}/,
    /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'/,
    /0x[\da-f_]+l?|(?:\d[\d_]*\.?\d*|\.\d+)(?:e[-+]?\d+)?[lfd]?/,
    /[\p{L}_][\p{L}\p{N}_]*/u,
    /[=!<>]=|&&|\|\||->|::|\S/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "giu",
);

const KEYWORDS = new Map<string, JavaValue>([
  ["null", null],
  ["true", true],
  ["false", false],
]);
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", s: " " };

export function tokenize(source: string): string[] {
  return (source.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
}

export function isName(token: string | undefined): token is string {
  return /^[\p{L}_]/u.test(token ?? "");
}

/** Undefined if the token is no literal. */
export function literalValue(token: string): JavaValue | undefined {
  if (/^["']./s.test(token)) {
    const text = token
      .slice(1, -1)
      .replace(/\\(?:u+([\da-f]{4})|(.))/gi, (_, hex?: string, letter: string = "") =>
        hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[letter] ?? letter),
      );
    if (token.startsWith('"')) return text;
    return text.length === 1 ? new JavaNumber("char", text.charCodeAt(0)) : undefined;
  }
  if (!/^\.?\d/.test(token)) return KEYWORDS.get(token);

  const digits = token.toLowerCase().replaceAll("_", "");
  if (/^(0x[\da-f]+|\d+)l?$/.test(digits)) {
    return new JavaNumber(
      digits.endsWith("l") ? "long" : "int",
      Number(digits.replace("l", "").replace(/^0(?=\d)/, "0o")),
    );
  }
  return new JavaNumber(digits.endsWith("f") ? "float" : "double", parseFloat(digits));
}
