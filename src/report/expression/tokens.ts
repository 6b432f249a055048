import { Decimal } from "../../java-decimal.js";
import { JavaNumber, type JavaValue } from "../java/values.js";

const TOKEN = new RegExp(
  [
    /\/\/.*|\/\*[^]*?\*\//, // comments
    /\$[A-Z]\{[^}]*\}/,
    /"""[ \t]*\r?\n(?:[^\\]|\\[^])*?"""/,
    /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'/,
    /0x[\da-f_]+l?|0b[01_]+l?|(?:\d[\d_]*\.?[\d_]*|\.\d+)(?:e[-+]?\d+)?[lfd]?/,
    /[\p{L}_][\p{L}\p{N}_]*/u,
    /[=!<>]=|<<|&&|\|\||->|::|\S/,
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
const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  t: "\t",
  r: "\r",
  b: "\b",
  f: "\f",
  s: " ",
  "\n": "",
};

export function tokenize(source: string): string[] {
  return (source.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
}

export function isName(token: string | undefined): token is string {
  return /^[\p{L}_]/u.test(token ?? "");
}

/** Undefined if the token is no literal. */
export function literalValue(token: string): JavaValue | undefined {
  if (/^["']./s.test(token)) {
    const text = (token.startsWith('"""') ? textBlock(token) : token.slice(1, -1)).replace(
      /\\(?:u+([\da-fA-F]{4})|([0-3]?[0-7]{1,2})|(.))/gs,
      (_, hex?: string, octal?: string, letter: string = "") =>
        letter
          ? (ESCAPES[letter] ?? letter)
          : String.fromCharCode(hex ? parseInt(hex, 16) : parseInt(octal!, 8)),
    );
    if (token.startsWith('"')) return text;
    return text.length === 1 ? new JavaNumber("char", text.charCodeAt(0)) : undefined;
  }
  if (!/^\.?\d/.test(token)) return KEYWORDS.get(token);

  const digits = token.toLowerCase().replaceAll("_", "");
  if (/^(0x[\da-f]+|0b[01]+|\d+)l?$/.test(digits)) {
    return new JavaNumber(
      digits.endsWith("l") ? "long" : "int",
      new Decimal(BigInt(digits.replace("l", "").replace(/^0(?=[0-7]+$)/, "0o"))),
    );
  }
  return new JavaNumber(digits.endsWith("f") ? "float" : "double", parseFloat(digits));
}

/** Loses the indentation that its lines have in common. */
function textBlock(token: string): string {
  const lines = token.slice(3, -3).split(/\r?\n/).slice(1);
  const indents = lines
    .filter((line, index) => line.trim() || index === lines.length - 1)
    .map((line) => line.length - line.trimStart().length);
  return lines.map((line) => line.slice(Math.min(...indents)).trimEnd()).join("\n");
}
